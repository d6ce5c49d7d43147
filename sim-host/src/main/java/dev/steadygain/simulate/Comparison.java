package dev.steadygain.simulate;

import dev.steadygain.analysis.Truth;
import dev.steadygain.design.Designer;
import dev.steadygain.ensemble.Curve;
import dev.steadygain.ensemble.Horizon;
import dev.steadygain.ensemble.LowerCurves;
import dev.steadygain.ensemble.MonteCarlo;
import dev.steadygain.ensemble.PlantCost;
import dev.steadygain.ensemble.Score;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Filters tried on the same paths, beside their bounds.
 *
 * @param plant how the truth was simulated
 * @param lower the least possible error of each state
 */
public record Comparison(
    Scenario scenario,
    List<PlantBlock> plant,
    Horizon horizon,
    int paths,
    List<Result> results,
    List<Curve> lower) {

  /** If more of the paths than this leave a range, the upper bounds say nothing about the run. */
  static final double MOST_STRAYED = 0.05;

  private static final int USUAL_PATHS = 1000;
  private static final int FEWEST_PATHS = 64;

  /** One filter's score, and its upper bound for each state. */
  public record Result(Entrant entrant, Score score, List<Curve> upper) {}

  public static Comparison run(Scenario scenario, Progress progress) {
    Designer designer = new Designer(scenario.model());
    Horizon horizon = scenario.horizon(designer.plant());
    List<Entrant> field = Field.of(scenario, designer, horizon, progress);
    // A filter that auto chose, and that is in the field by name too, runs only once.
    List<String> kinds = field.stream().map(Entrant::kind).distinct().toList();
    List<Entrant> runners =
        kinds.stream()
            .map(
                kind ->
                    field.stream()
                        .filter(each -> each.kind().equals(kind))
                        .findFirst()
                        .orElseThrow())
            .toList();
    Model truth = scenario.truth();
    List<PlantBlock> plant = scenario.isModelTrue() ? designer.plant() : Truth.of(truth);
    int paths =
        scenario.paths() == null
            ? affordablePaths(runners, horizon, PlantCost.of(truth, plant))
            : scenario.paths();
    progress.stage("Simulating " + paths + " paths");
    List<Score> scores =
        new MonteCarlo(truth, plant, horizon, paths, scenario.seed())
            .run(
                runners.stream().map(Entrant::estimators).toList(),
                kinds.indexOf(FilterKind.OPTIMAL.word()),
                progress::share);
    boolean bounded = scores.get(0).strayed() <= MOST_STRAYED;
    List<Curve> unknown = Collections.nCopies(truth.states().size(), Curve.unknown(horizon));
    List<Result> results = new ArrayList<>();
    for (Entrant entrant : field) {
      results.add(
          new Result(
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
        LowerCurves.of(truth, plant, horizon, scenario.seed()));
  }

  private static int affordablePaths(List<Entrant> runners, Horizon horizon, double plantCost) {
    double cost = plantCost + runners.stream().mapToDouble(runner -> runner.cost() + 10).sum();
    double paths = Field.USUAL_WORK / cost / (double) horizon.ticks();
    return paths < 100 ? FEWEST_PATHS : (int) Math.min(USUAL_PATHS, Math.floor(paths / 50) * 50);
  }

  public Model model() {
    return scenario.model();
  }

  public Optional<Result> result(FilterKind kind) {
    return results.stream().filter(result -> result.entrant().is(kind)).findFirst();
  }

  /** Returns the results with each filter once, from the least error in a state to the most. */
  List<Result> ranked(int state) {
    return results.stream()
        .filter(
            result ->
                !result.entrant().is(FilterKind.AUTO)
                    || results.stream()
                        .noneMatch(other -> other.entrant().name().equals(result.entrant().kind())))
        .sorted(Comparator.comparingDouble(result -> result.score().mse()[state]))
        .toList();
  }

  /**
   * Returns a few filters that span the field, the featured one last. Each one added is the one
   * whose error differs most from those already taken.
   */
  List<Result> sampler(int most) {
    List<Result> rest = new ArrayList<>(ranked(0));
    List<Result> taken = new ArrayList<>();
    ToDoubleFunction<Result> level = result -> Math.log(result.score().mse()[0]);
    ToDoubleFunction<Result> novelty =
        result ->
            result.entrant().kind().equals(featured().entrant().kind())
                ? Double.POSITIVE_INFINITY
                : taken.stream()
                    .mapToDouble(
                        each -> Math.abs(level.applyAsDouble(each) - level.applyAsDouble(result)))
                    .min()
                    .orElse(0);
    while (taken.size() < most && !rest.isEmpty()) {
      Result next = Collections.max(rest, Comparator.comparingDouble(novelty));
      rest.remove(next);
      taken.add(0, next);
    }
    return taken;
  }

  boolean isChosen(Result result) {
    return result(FilterKind.AUTO)
        .filter(auto -> auto.entrant().kind().equals(result.entrant().kind()))
        .isPresent();
  }

  /** Returns the filter that a report follows: auto's choice, or else the first. */
  Result featured() {
    return result(FilterKind.AUTO).orElse(results.get(0));
  }
}
