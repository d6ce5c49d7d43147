package dev.steadygain.simulate;

import dev.steadygain.design.Designer;
import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.LowerCurves;
import dev.steadygain.montecarlo.MonteCarlo;
import dev.steadygain.montecarlo.PlantCost;
import dev.steadygain.montecarlo.Score;
import dev.steadygain.progress.Progress;
import dev.steadygain.wiring.WiredDesigner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Filters tried on the same paths, beside their bounds.
 *
 * @param plant how the truth was simulated
 * @param lower the least possible error of each of the {@link #scored}
 * @param fields null for a model of states
 */
public record Comparison(
    Scenario scenario,
    List<PlantBlock> plant,
    Horizon horizon,
    int paths,
    List<FilterResult> results,
    List<BinnedMean> lower,
    @Nullable FieldComparison fields) {

  /** If more of the paths than this leave a range, the upper bounds say nothing about the run. */
  static final double MAX_STRAYED = 0.05;

  private static final int USUAL_PATHS = 1000;
  private static final int MIN_PATHS = 64;

  /** One filter's score, and its upper bound for each state and output. */
  public record FilterResult(ComparedFilter entrant, Score score, List<BinnedMean> upper) {}

  public static Comparison run(Scenario scenario, Progress progress) {
    if (scenario.model().hasFields()) {
      return FieldComparison.run(scenario, progress);
    }
    Designer designer = WiredDesigner.of(scenario.model());
    Horizon horizon = scenario.horizon(designer.plant());
    List<ComparedFilter> field = FilterSelection.of(scenario, designer, horizon, progress);
    // A filter that auto chose, and that is in the field by name too, runs only once.
    List<String> kinds = field.stream().map(ComparedFilter::kind).distinct().toList();
    List<ComparedFilter> runners =
        kinds.stream()
            .map(
                kind ->
                    field.stream()
                        .filter(each -> each.kind().equals(kind))
                        .findFirst()
                        .orElseThrow())
            .toList();
    Model truth = scenario.truth();
    List<PlantBlock> plant = scenario.isModelTrue() ? designer.plant() : PlantDesign.of(truth);
    int paths =
        scenario.paths() == null
            ? affordablePaths(
                runners, horizon, PlantCost.of(truth, plant) + PlantCost.ofExtras(truth))
            : scenario.paths();
    progress.stage("Simulating " + paths + " paths");
    List<Score> scores =
        new MonteCarlo(truth, plant, horizon, paths, scenario.seed())
            .run(
                runners.stream().map(ComparedFilter::estimators).toList(),
                kinds.indexOf(FilterKind.OPTIMAL.word()),
                progress::share);
    boolean bounded = scores.get(0).strayed() <= MAX_STRAYED;
    List<BinnedMean> unknown =
        Collections.nCopies(truth.quantities().size(), BinnedMean.unknown(horizon));
    List<FilterResult> results = new ArrayList<>();
    for (ComparedFilter entrant : field) {
      results.add(
          new FilterResult(
              entrant,
              scores.get(kinds.indexOf(entrant.kind())),
              bounded ? UpperCurves.of(scenario, entrant.design(), horizon) : unknown));
    }
    return new Comparison(
        scenario,
        plant,
        horizon,
        paths,
        results,
        LowerCurves.of(truth, plant, horizon, scenario.seed()),
        null);
  }

  private static int affordablePaths(
      List<ComparedFilter> runners, Horizon horizon, double plantCost) {
    double cost = plantCost + runners.stream().mapToDouble(runner -> runner.cost() + 10).sum();
    double paths = FilterSelection.USUAL_WORK / cost / (double) horizon.ticks();
    return paths < 100 ? MIN_PATHS : (int) Math.min(USUAL_PATHS, Math.floor(paths / 50) * 50);
  }

  public Model model() {
    return scenario.model();
  }

  /** Returns what has a score: the fields or the states, and then the outputs. */
  List<Quantity> scored() {
    List<Quantity> scored = new ArrayList<>(model().fields());
    scored.addAll(model().quantities());
    return scored;
  }

  /** Returns the place of the first output among the {@link #scored}. */
  int firstOutput() {
    return model().fields().size() + model().states().size();
  }

  public Optional<FilterResult> result(FilterKind kind) {
    return results.stream().filter(result -> result.entrant().is(kind)).findFirst();
  }

  /** Returns the results with each filter once, from the least error to the most. */
  List<FilterResult> ranked(int quantity) {
    return results.stream()
        .filter(
            result ->
                quantity < model().states().size() || !result.entrant().is(FilterKind.OPTIMAL))
        .filter(
            result ->
                !result.entrant().is(FilterKind.AUTO)
                    || results.stream()
                        .noneMatch(other -> other.entrant().name().equals(result.entrant().kind())))
        .sorted(Comparator.comparingDouble(result -> result.score().mse()[quantity]))
        .toList();
  }

  /**
   * Returns a few filters that span the field, the featured one last. Each one added is the one
   * whose error differs most from those already taken.
   */
  List<FilterResult> sampler(int most) {
    List<FilterResult> rest = new ArrayList<>(ranked(0));
    List<FilterResult> taken = new ArrayList<>();
    ToDoubleFunction<FilterResult> level = result -> Math.log(result.score().mse()[0]);
    ToDoubleFunction<FilterResult> novelty =
        result ->
            result.entrant().kind().equals(featured().entrant().kind())
                ? Double.POSITIVE_INFINITY
                : taken.stream()
                    .mapToDouble(
                        each -> Math.abs(level.applyAsDouble(each) - level.applyAsDouble(result)))
                    .min()
                    .orElse(0);
    while (taken.size() < most && !rest.isEmpty()) {
      FilterResult next = Collections.max(rest, Comparator.comparingDouble(novelty));
      rest.remove(next);
      taken.add(0, next);
    }
    return taken;
  }

  boolean isChosen(FilterResult result) {
    return result(FilterKind.AUTO)
        .filter(auto -> auto.entrant().kind().equals(result.entrant().kind()))
        .isPresent();
  }

  /** Returns the filter that a report follows: auto's choice, or else the first. */
  FilterResult featured() {
    return result(FilterKind.AUTO).orElse(results.get(0));
  }
}
