package dev.steadygain.simulate;

import dev.steadygain.analysis.Blocks;
import dev.steadygain.bounds.LowerBound;
import dev.steadygain.design.Designer;
import dev.steadygain.ensemble.Horizon;
import dev.steadygain.error.InputException;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Decides which filters a simulation compares. */
final class Field {
  /** The operations that take a few seconds. */
  static final double USUAL_WORK = 8e9;

  private static final int FEWEST_PATHS_WITH_OPTIMAL = 100;
  private static final List<FilterKind> FOR_LINEAR_MODELS =
      List.of(FilterKind.SSKF, FilterKind.KF, FilterKind.LINEAR, FilterKind.CGBOF);

  private Field() {}

  static List<Entrant> of(
      Scenario scenario, Designer designer, Horizon horizon, Progress progress) {
    Model model = scenario.model();
    Function<FilterKind, Entrant> enter =
        kind -> {
          progress.stage("Designing the filters");
          return Entrant.of(kind, model, designer);
        };
    if (!scenario.kinds().isEmpty()) {
      return scenario.kinds().stream().distinct().map(enter).toList();
    }
    Entrant own = enter.apply(model.filter().kind());
    if (!own.is(FilterKind.AUTO)) {
      return List.of(own);
    }
    List<Entrant> field = new ArrayList<>(List.of(own));
    int paths = scenario.paths() == null ? FEWEST_PATHS_WITH_OPTIMAL : scenario.paths();
    for (FilterKind kind : candidates(model)) {
      try {
        Entrant entrant = enter.apply(kind);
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

  /** Feedback needs a circuit of its own, and on a plain linear model most kinds are the same. */
  private static List<FilterKind> candidates(Model model) {
    boolean plain =
        Blocks.of(model).stream()
            .allMatch(block -> block.isLinear() && LowerBound.appliesTo(block));
    return plain
        ? FOR_LINEAR_MODELS
        : Arrays.stream(FilterKind.values())
            .filter(kind -> kind != FilterKind.AUTO && kind != FilterKind.FEEDBACK)
            .toList();
  }
}
