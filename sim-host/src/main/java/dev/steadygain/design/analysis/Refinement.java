package dev.steadygain.design.analysis;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.Discretisation.Scheme;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tries a motion that is good near the start over the block's whole {@link Reach}, and refines it.
 */
final class Refinement {
  /**
   * A motion stays if its worst error anywhere is within so many times what likely points allow.
   */
  private static final double LENIENCE = 2;

  /** How far open variables are taken, in their own sizes: the first that is affordable counts. */
  private static final double[] DISTANCES = {1e4, 1e3, 100, 30, 10};

  private static final double NEAR = 3;

  /** The most evaluations of the drift that a known reach may ask for. */
  private static final int MAX_EVALUATIONS = 2048;

  /** The most that an open one may multiply the work by. */
  private static final int OPEN_COST = 4;

  private final Block block;
  private final int[] places;
  private final Discretisation given;
  private final StepRule first;
  private final double[] allowed;
  private final Reach reach;
  private final Map<StepRule, StatePropagator> flows = new HashMap<>();

  /** Takes the error allowed in each state over the motion; 0 where no noise sets a scale. */
  Refinement(Block block, Discretisation given, double[] allowed) {
    this.block = block;
    this.given = given;
    this.allowed = allowed;
    places = block.statePlaces();
    first = new StepRule(given.scheme(), given.substeps());
    reach = new Reach(block, given);
  }

  /** Returns how far from a value another may be, where rounding leaves a floor. */
  static double slack(double allowed, double value) {
    return allowed > 0 ? allowed + 1e-12 * Math.abs(value) : 1e-8 * (1e-4 + Math.abs(value));
  }

  Discretisation withinKnownReach() {
    return motion(cheapest(first, MAX_EVALUATIONS, reach.points(place -> NEAR)).orElse(first));
  }

  Integration everywhere() {
    List<double[]> near = reach.points(place -> NEAR);
    StepRule known = cheapest(first, MAX_EVALUATIONS, near).orElse(first);
    List<Integer> mattering =
        reach.open().stream()
            .filter(
                open ->
                    !isGood(known, reach.points(place -> place.equals(open) ? Reach.FAR : NEAR)))
            .toList();
    for (double distance : DISTANCES) {
      List<double[]> points =
          reach.points(place -> mattering.contains(place) ? distance : Reach.FAR);
      Optional<StepRule> rule =
          cheapest(known, Math.min(MAX_EVALUATIONS, OPEN_COST * known.evaluations()), points);
      if (rule.isPresent()) {
        return integration(rule.get(), points, mattering, distance);
      }
    }
    return integration(known, near, mattering, NEAR);
  }

  private Integration integration(
      StepRule rule, List<double[]> points, List<Integer> open, double distance) {
    List<String> variables = block.model().variables();
    Map<String, Interval> tried = new LinkedHashMap<>(reach.held());
    open.forEach(place -> tried.put(variables.get(place), reach.span(place, distance)));
    double[] errors = new double[places.length];
    for (double[] point : points) {
      double[] moved = moved(rule, point);
      double[] wanted = moved(finer(rule), point);
      for (int i = 0; i < places.length; i++) {
        double rounding = 1e-12 * Math.abs(wanted[places[i]]);
        errors[i] = Math.max(errors[i], Math.abs(moved[places[i]] - wanted[places[i]]) - rounding);
      }
    }
    return new Integration(
        motion(rule),
        errors,
        tried,
        open.stream().map(variables::get).toList(),
        distance == DISTANCES[0]);
  }

  /**
   * A motion that has to change takes the highest order, which also holds furthest beyond the
   * points.
   */
  private Optional<StepRule> cheapest(StepRule least, int most, List<double[]> points) {
    return StepRule.byCost().stream()
        .dropWhile(rule -> !rule.equals(least))
        .takeWhile(rule -> rule.evaluations() <= Math.max(least.evaluations(), most))
        .filter(rule -> rule.equals(least) || rule.scheme() == Scheme.RK4)
        .filter(rule -> isGood(rule, points))
        .findFirst();
  }

  private boolean isGood(StepRule rule, List<double[]> points) {
    for (double[] point : points) {
      double[] moved = moved(rule, point);
      double[] wanted = moved(finer(rule), point);
      for (int i = 0; i < places.length; i++) {
        double value = wanted[places[i]];
        if (!Double.isFinite(value)
            || !(Math.abs(moved[places[i]] - value) <= slack(LENIENCE * allowed[i], value))) {
          return false;
        }
      }
    }
    return true;
  }

  private static StepRule finer(StepRule rule) {
    return new StepRule(Scheme.RK4, 4 * rule.substeps());
  }

  private Discretisation motion(StepRule rule) {
    return rule.equals(first) ? given : rule.over(given.step() * given.substeps(), given.terms());
  }

  private double[] moved(StepRule rule, double[] point) {
    double[] moved = point.clone();
    flows
        .computeIfAbsent(
            rule, unused -> new StatePropagator(motion(rule), places, block.model().variables()))
        .advance(moved);
    return moved;
  }
}
