package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.Discretisation.Scheme;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** An integrator's scheme, with its number of sub-steps. */
record StepRule(Scheme scheme, int substeps) {
  /** Returns all rules from the cheapest on, with the higher order first among equals. */
  static List<StepRule> byCost() {
    List<StepRule> rules = new ArrayList<>();
    for (Scheme scheme : List.of(Scheme.RK4, Scheme.MIDPOINT, Scheme.EULER)) {
      for (int substeps = 1;
          substeps <= Discretisation.MAX_SUBSTEPS;
          substeps += Math.max(1, Integer.highestOneBit(substeps) / 2)) {
        rules.add(new StepRule(scheme, substeps));
      }
    }
    rules.sort(Comparator.comparingInt(StepRule::evaluations));
    return rules;
  }

  int evaluations() {
    return substeps * (scheme == Scheme.RK4 ? 4 : scheme == Scheme.MIDPOINT ? 2 : 1);
  }

  Discretisation over(double time, List<Expression> drifts) {
    return new Discretisation(scheme, substeps, time / substeps, drifts);
  }
}
