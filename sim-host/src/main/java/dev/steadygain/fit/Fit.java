package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.fit.NegativeLogLikelihood.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The parameters of greatest likelihood, rounded as they are written, and that likelihood. */
record Fit(
    Likelihood likelihood,
    List<ParameterEstimate> estimates,
    double logLikelihood,
    boolean converged) {
  private static final int MAX_SUBSTEPS = 256;

  /** The change in log-likelihood that a finer integration may still make. */
  private static final double INTEGRATION_ERROR = 0.02;

  /**
   * Follows each search to its end, and finishes the best on all the samples.
   *
   * @param searches under way on a preview of the samples
   * @param start the positions to which a parameter that has no effect returns
   */
  static Fit of(NegativeLogLikelihood whole, List<Minimiser> searches, double[] start) {
    Minimiser search =
        searches.parallelStream()
            .map(Minimiser::explore)
            .min(Comparator.comparingDouble(s -> s.best().cost()))
            .orElseThrow();
    NegativeLogLikelihood land = whole;
    Point best = search.best();
    for (boolean finer = true; finer; ) {
      search = new Minimiser(land, best.positions()).descend();
      best = search.best();
      int substeps = substepsFor(land, best);
      finer = substeps > land.likelihood().substeps();
      land = land.with(land.likelihood().withSubsteps(substeps));
    }
    if (!Double.isFinite(best.cost())) {
      throw new InputException(
          "No values were found for which the model can follow this log: its arithmetic overflows"
              + " or leaves a function's domain. Check the columns and their units, give the states"
              + " ranges, or start nearer with --set NAME=VALUE.");
    }
    List<ParameterEstimate> estimates = Uncertainty.estimates(land, best, start);
    return new Fit(
        land.likelihood(),
        estimates,
        land.likelihood().at(values(estimates)),
        search.hasConverged());
  }

  private static int substepsFor(NegativeLogLikelihood land, Point point) {
    Map<String, Double> values = land.values(point.positions());
    int substeps = land.likelihood().substeps();
    for (double coarse = -point.cost(); substeps < MAX_SUBSTEPS; substeps *= 2) {
      double fine = land.likelihood().withSubsteps(2 * substeps).at(values);
      if (Math.abs(fine - coarse) <= INTEGRATION_ERROR + 1e-6 * Math.abs(fine)) {
        break;
      }
      coarse = fine;
    }
    return substeps;
  }

  Map<String, Double> values() {
    return values(estimates);
  }

  private static Map<String, Double> values(List<ParameterEstimate> estimates) {
    Map<String, Double> values = new LinkedHashMap<>();
    estimates.forEach(estimate -> values.put(estimate.name(), estimate.value()));
    return values;
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (ParameterEstimate estimate : estimates) {
      if (estimate.doubt() != null) {
        warnings.add(estimate.name() + " is not determined by this log: " + estimate.doubt() + ".");
      }
    }
    if (!converged) {
      warnings.add(
          "The search stopped while the fit was still improving. Free fewer parameters, or fit"
              + " again from these values.");
    }
    return warnings;
  }
}
