package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.fit.CostSurface.Point;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.Sensor;
import dev.steadygain.reference.KalmanPass;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits chosen parameters of a user's own model, starting from the values in its file. */
final class ModelFit {
  private static final int MAX_FIRST_SUBSTEPS = 64;

  /** The gain in log-likelihood, for each row, of mending noises that are out by a quarter. */
  private static final double WRONG_NOISE = 0.05;

  private static final double CHANCE = 15;

  private final Samples samples;
  private final Likelihood preview;
  private final Map<String, Double> first;
  private final List<FreeParameter> dials;
  private final Map<String, Double> guesses = new HashMap<>();

  /**
   * Prepares the search.
   *
   * @param steps in which each sensor's readings come, or 0
   */
  ModelFit(
      ModelFile file,
      Map<String, Double> overrides,
      List<String> free,
      Samples samples,
      double[] steps,
      SearchProgress progress) {
    this.samples = samples;
    first = new HashMap<>(file.parameters(overrides));
    first.keySet().retainAll(free);
    preview = stable(new Likelihood(file, overrides, samples.preview(), 1, progress));
    Model model = preview.model(Map.of());
    if (!model.sensors().isEmpty()) {
      samples.requireEnough(model.sensors().size(), free.size() + model.states().size());
    }
    dials =
        free.stream()
            .map(name -> aboveRounding(dial(name, first.getOrDefault(name, 0.0)), steps))
            .toList();
    for (FreeParameter dial : dials) {
      double value = first.getOrDefault(dial.name(), 0.0);
      // A positive parameter cannot start at 0, and starts at its dial's own middle.
      guesses.put(dial.name(), dial.positive() && value == 0 ? dial.value(0) : value);
    }
  }

  List<FreeParameter> dials() {
    return dials;
  }

  Map<String, Double> guesses() {
    return guesses;
  }

  Likelihood likelihood() {
    return preview.on(samples);
  }

  /** Returns the values of greatest likelihood, and after them any {@link NoiseFactors}. */
  Fit likeliest() {
    return withNoisesIfWrong(search()).pastBumps();
  }

  /**
   * Noises that are far from true weigh the samples wrongly, and bend the other parameters to make
   * up for it. So where the user has freed none, factors on them are fitted too.
   */
  private Fit withNoisesIfWrong(Fit fit) {
    Likelihood likelihood = fit.likelihood();
    Model model = likelihood.model(fit.values());
    if (!NoiseFactors.noisesOf(model)
        .equals(NoiseFactors.noisesOf(likelihood.model(nudged(fit))))) {
      return fit;
    }
    List<FreeParameter> factors = NoiseFactors.dials(model);
    List<FreeParameter> all = Stream.concat(dials.stream(), factors.stream()).toList();
    likelihood
        .progress()
        .stage(
            "Testing the noises",
            SearchProgress.toRefine(factors.size()) + SearchProgress.toRefine(all.size()));
    Map<String, Double> values = fit.values();
    Samples few = preview.samples();
    CostSurface surface = CostSurface.of(likelihood.given(values).on(few), factors);
    factors.forEach(factor -> values.put(factor.name(), 1.0));
    Point given = surface.at(surface.positions(values));
    Point best = new Minimiser(surface, given.positions()).descend().best();
    if (!(given.cost() - best.cost() > CHANCE + WRONG_NOISE * few.rows())) {
      return fit;
    }
    values.putAll(surface.values(best.positions()));
    return Fit.from(likelihood, all, CostSurface.of(likelihood, all).positions(values));
  }

  /** Returns the values, each moved a little if the model allows that. */
  private Map<String, Double> nudged(Fit fit) {
    Map<String, Double> values = fit.values();
    for (FreeParameter dial : dials) {
      Map<String, Double> moved = new HashMap<>(values);
      moved.put(dial.name(), dial.value(dial.position(fit.value(dial.name())) + 1e-6));
      values = makesModel(moved) ? moved : values;
    }
    return values;
  }

  private Fit search() {
    SearchProgress progress = preview.progress();
    progress.stage(
        "Searching for the likeliest values", 2 * SearchProgress.toExplore(dials.size()));
    CostSurface surface = CostSurface.of(preview, dials);
    double[] start = surface.positions(guesses);
    // One search trusts the user's guesses but for the noises, and the other trusts none.
    List<Minimiser> searches =
        List.of(
            new Minimiser(surface, start).scan(i -> dials.get(i).positive()),
            new Minimiser(surface, start).scan(i -> true));
    boolean alike =
        Arrays.equals(searches.get(0).best().positions(), searches.get(1).best().positions());
    return Fit.of(
        likelihood(),
        dials,
        alike ? searches.subList(0, 1) : searches,
        start,
        () ->
            progress.stage(
                "Refining the values on all the rows", SearchProgress.toRefine(dials.size())));
  }

  /** Tells whether a sensor's noise is a multiple of this parameter. */
  boolean isNoiseOf(int sensor, String name) {
    return Math.abs(noise(sensor, name, 2) / noise(sensor, name, 1) - 2) < 1e-9;
  }

  /** Returns a sensor's noise before rounding at a parameter's value; NaN if that is no number. */
  private double noise(int sensor, String name, double value) {
    // The other free parameters will have values of their own, even if the file ties them to this.
    Map<String, Double> values = new HashMap<>(first);
    values.put(name, value);
    try {
      return preview.model(values).sensors().get(sensor).analogSd().evaluate(unused -> Double.NaN);
    } catch (InputException refused) {
      return Double.NaN;
    }
  }

  /** No sample is more exact than its rounding, so a sensor with no resolution has that floor. */
  private FreeParameter aboveRounding(FreeParameter dial, double[] steps) {
    List<Sensor> sensors = preview.model(Map.of()).sensors();
    FreeParameter raised = dial;
    for (int j = 0; j < steps.length; j++) {
      if (sensors.get(j).noise().resolution() == 0 && isNoiseOf(j, dial.name())) {
        raised = raised.atLeast(steps[j] / Math.sqrt(12) / noise(j, dial.name(), 1));
      }
    }
    return raised;
  }

  /** Returns the likelihood with the fewest sub-steps that do not overflow at the start. */
  private static Likelihood stable(Likelihood coarse) {
    // A fault in the file itself is reported here, before the search would pass over it.
    coarse.filter(Map.of());
    return Stream.iterate(1, substeps -> substeps <= MAX_FIRST_SUBSTEPS, substeps -> 2 * substeps)
        .map(coarse::withSubsteps)
        .filter(likelihood -> Double.isFinite(likelihood.at(Map.of())))
        .findFirst()
        .orElse(coarse);
  }

  /** A parameter stays positive if its sign makes no difference, or may not be negative. */
  private FreeParameter dial(String name, double start) {
    double size = start == 0 ? 1 : Math.abs(start);
    return start >= 0 && (!makesModel(Map.of(name, -1e-6 * size)) || isEven(name, size))
        ? FreeParameter.positive(name, size)
        : FreeParameter.signed(name, 0, size / 10);
  }

  private boolean isEven(String name, double size) {
    double plus = trace(name, size);
    return plus == trace(name, -size) && plus != trace(name, 2 * size);
  }

  /** Returns a number that changes with all that the filter does, even if it has no sensor. */
  private double trace(String name, double value) {
    KalmanPass filter;
    try {
      filter = preview.filter(Map.of(name, value));
    } catch (InputException refused) {
      return Double.NaN;
    }
    int states = preview.model(Map.of()).states().size();
    double[] row = new double[samples.channels()];
    double sum = 0;
    for (int k = 0; k < preview.samples().rows(); k++) {
      preview.step(filter, k, row);
      sum += filter.logLikelihood(true);
    }
    return sum
        + IntStream.range(0, states)
            .mapToDouble(i -> filter.estimate(i) + filter.sd(i))
            .filter(Double::isFinite)
            .sum();
  }

  private boolean makesModel(Map<String, Double> values) {
    try {
      preview.model(values);
      return true;
    } catch (InputException refused) {
      return false;
    }
  }
}
