package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.Designer;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.error.InputException;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.progress.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Decides which filters a simulation compares. */
final class FilterSelection {
  /** The operations that take a few seconds. */
  static final double USUAL_WORK = 8e9;

  private static final int MIN_PATHS_WITH_OPTIMAL = 100;
  private static final List<FilterKind> FOR_LINEAR_MODELS =
      List.of(FilterKind.SSKF, FilterKind.KF, FilterKind.LINEAR, FilterKind.CGBOF);

  private static final List<FilterKind> NEVER_UNASKED =
      List.of(FilterKind.AUTO, FilterKind.FEEDBACK, FilterKind.IMM, FilterKind.REDUCED);

  private FilterSelection() {}

  static List<ComparedFilter> of(
      Scenario scenario, Designer designer, Horizon horizon, Progress progress) {
    Model model = scenario.model();
    Function<FilterKind, ComparedFilter> enter =
        kind -> {
          progress.stage("Designing the filters");
          return ComparedFilter.of(kind, model, designer);
        };
    if (!scenario.kinds().isEmpty()) {
      return scenario.kinds().stream().distinct().map(enter).toList();
    }
    ComparedFilter own = enter.apply(model.filter().kind());
    if (!own.is(FilterKind.AUTO)) {
      return List.of(own);
    }
    List<ComparedFilter> field = new ArrayList<>(List.of(own));
    int paths = scenario.paths() == null ? MIN_PATHS_WITH_OPTIMAL : scenario.paths();
    for (FilterKind kind : hasMovingGain(own) ? List.of(FilterKind.SSKF) : candidates(model)) {
      try {
        ComparedFilter entrant = enter.apply(kind);
        double work = (double) entrant.cost() * (double) horizon.ticks() * paths;
        if (kind != FilterKind.OPTIMAL || work <= 2 * USUAL_WORK) {
          field.add(entrant);
        }
      } catch (InputException unsuited) {
        // Nobody asked for this kind by name, so it is just left out.
      }
    }
    return field;
  }

  /** Then auto has found the constant gains wanting, and one of them is enough to show it. */
  private static boolean hasMovingGain(ComparedFilter chosen) {
    Design design = chosen.design();
    return design != null
        && design.gains().blocks().stream()
            .anyMatch(
                block ->
                    block.kind() == FilterKind.IMM
                        || (block.kind() == FilterKind.EKF && block.states().length > 1));
  }

  /** Feedback needs a circuit of its own, and on a plain linear model most kinds are the same. */
  private static List<FilterKind> candidates(Model model) {
    boolean plain =
        BlockPartition.of(model).stream()
            .allMatch(block -> block.isLinear() && LowerBound.appliesTo(block));
    return plain
        ? FOR_LINEAR_MODELS
        : Arrays.stream(FilterKind.values()).filter(kind -> !NEVER_UNASKED.contains(kind)).toList();
  }
}
