package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.fit.CostSurface.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The parameters of greatest likelihood, rounded as they are written, and that likelihood. */
record Fit(
    Likelihood likelihood,
    List<FreeParameter> dials,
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
  static Fit of(
      Likelihood whole,
      List<FreeParameter> dials,
      List<Minimiser> searches,
      double[] start,
      Runnable beforeFinishing) {
    Minimiser search =
        searches.parallelStream()
            .map(Minimiser::explore)
            .min(Comparator.comparingDouble(s -> s.best().cost()))
            .orElseThrow();
    beforeFinishing.run();
    return finish(whole, dials, search, start);
  }

  /** Goes on from positions that were found on other samples, or for a like model. */
  static Fit from(Likelihood whole, List<FreeParameter> dials, double[] start) {
    return finish(whole, dials, new Minimiser(CostSurface.of(whole, dials), start), start);
  }

  private static Fit finish(
      Likelihood whole, List<FreeParameter> dials, Minimiser begun, double[] start) {
    Likelihood likelihood = whole;
    Minimiser search = begun;
    Point best = search.best();
    for (boolean finer = true; finer; ) {
      CostSurface surface = CostSurface.of(likelihood, dials);
      search = new Minimiser(surface, best.positions()).descend();
      best = search.best();
      int substeps = substepsFor(likelihood, surface.values(best.positions()), -best.cost());
      finer = substeps > likelihood.substeps();
      likelihood = likelihood.withSubsteps(substeps);
    }
    if (!Double.isFinite(best.cost())) {
      throw new InputException(
          "No values were found for which the model can follow this log: its arithmetic overflows"
              + " or leaves a function's domain. Check the columns and their units, give the states"
              + " ranges, or start nearer with --set NAME=VALUE.");
    }
    List<ParameterEstimate> estimates =
        Uncertainty.estimates(CostSurface.of(likelihood, dials), best, start);
    return new Fit(
        likelihood, dials, estimates, likelihood.at(values(estimates)), search.hasConverged());
  }

  /** Where the likelihood is rough, looks past its bumps for the values and for their errors. */
  Fit pastBumps() {
    List<FreeParameter> turned =
        dials.stream().filter(dial -> !estimate(dial.name()).isOnPlateau()).toList();
    CostSurface surface = CostSurface.of(likelihood.given(values()), turned);
    Point found = surface.at(surface.positions(values()));
    double bumps = likelihood.hasRegimes() ? 0 : ResponseSurface.bumps(surface, found);
    if (bumps == 0) {
      return this;
    }
    likelihood.progress().stage("Smoothing the likelihood", ResponseSurface.passes(turned.size()));
    Iterator<ParameterEstimate> smoothed =
        ResponseSurface.estimates(surface, found, bumps).iterator();
    List<ParameterEstimate> all = new ArrayList<>();
    estimates.forEach(estimate -> all.add(estimate.isOnPlateau() ? estimate : smoothed.next()));
    return new Fit(likelihood, dials, all, likelihood.at(values(all)), true);
  }

  private static int substepsFor(
      Likelihood likelihood, Map<String, Double> values, double logLikelihood) {
    int substeps = likelihood.substeps();
    for (double coarse = logLikelihood; substeps < MAX_SUBSTEPS; substeps *= 2) {
      double fine = likelihood.withSubsteps(2 * substeps).at(values);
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

  static Map<String, Double> values(List<ParameterEstimate> estimates) {
    Map<String, Double> values = new LinkedHashMap<>();
    estimates.forEach(estimate -> values.put(estimate.name(), estimate.value()));
    return values;
  }

  ParameterEstimate estimate(String name) {
    return estimates.stream()
        .filter(estimate -> estimate.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  double value(String name) {
    return estimate(name).value();
  }

  List<String> warnings() {
    return warnings(Set.of());
  }

  /** Returns the warnings, but for those of parameters that are explained elsewhere. */
  List<String> warnings(Set<String> explained) {
    List<String> warnings = new ArrayList<>();
    for (ParameterEstimate estimate : estimates) {
      if (estimate.doubt() != null && !explained.contains(estimate.name())) {
        warnings.add(estimate.warning());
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
