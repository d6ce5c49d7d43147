package dev.steadygain.fit;

import dev.steadygain.document.Section;
import dev.steadygain.error.InputException;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.reference.ColouredNoise;
import dev.steadygain.reference.KalmanPass;
import java.util.HashMap;
import java.util.Map;

/**
 * The log-likelihood of samples, from the innovations v and their variances S:
 *
 * <pre>  ℓ = −½ Σ (log 2πS + v²/S)</pre>
 *
 * <p>With bursts or glitches, each term is that of the mixture of regimes. Samples that are spent
 * on starting a state with no initial value add no term.
 *
 * @param fixed values that replace the file's in every model
 * @param substeps Runge-Kutta steps a tick, where the drift is nonlinear
 */
record Likelihood(
    ModelFile file,
    Map<String, Double> fixed,
    Samples samples,
    int substeps,
    SearchProgress progress) {
  /** After a longer gap the filter starts again, which costs a sample or two and no time. */
  static final int MAX_GAP = 2000;

  Likelihood on(Samples others) {
    return new Likelihood(file, fixed, others, substeps, progress);
  }

  Likelihood withSubsteps(int count) {
    return new Likelihood(file, fixed, samples, count, progress);
  }

  /** Returns the likelihood with these values in every model too. */
  Likelihood given(Map<String, Double> values) {
    Map<String, Double> all = new HashMap<>(fixed);
    all.putAll(values);
    return new Likelihood(file, all, samples, substeps, progress);
  }

  Model model(Map<String, Double> values) {
    Map<String, Double> all = given(values).fixed;
    Map<String, Double> parameters = new HashMap<>(all);
    parameters.keySet().removeIf(NoiseFactors::isOne);
    return NoiseFactors.apply(file.model(parameters), all);
  }

  boolean hasRegimes() {
    Section root = file.root();
    return anyHas(root.section("state"), "bursts") || anyHas(root.section("sensor"), "glitches");
  }

  private static boolean anyHas(Section tables, String key) {
    return tables.keys().stream().anyMatch(name -> tables.section(name).has(key));
  }

  KalmanPass filter(Map<String, Double> values) {
    return filter(model(values), substeps, samples.stamped());
  }

  static KalmanPass filter(Model model, int substeps, boolean stamped) {
    Model whitened = ColouredNoise.asStates(model);
    return stamped
        ? KalmanPass.atStamps(whitened, substeps)
        : KalmanPass.withSubsteps(whitened, substeps);
  }

  /** Returns ℓ, or −∞ for values that make no model or one that overflows. */
  double at(Map<String, Double> values) {
    progress.countPass();
    return after(0, values);
  }

  /**
   * Returns ℓ given so many samples of the first sensor after each start, so that models which
   * spend different numbers on starting can be compared on the same samples.
   */
  double after(int given, Map<String, Double> values) {
    try {
      return sum(filter(values), given);
    } catch (InputException noSuchModel) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  private double sum(KalmanPass filter, int given) {
    double[] row = new double[samples.channels()];
    int firstSensor = Math.min(row.length - filter.sensors(), row.length - 1);
    double sum = 0;
    int seen = 0;
    for (int k = 0; k < samples.rows(); k++) {
      seen = step(filter, k, row) ? seen : 0;
      sum += seen >= given ? filter.logLikelihood(false) : 0;
      seen += Double.isNaN(row[firstSensor]) ? 0 : 1;
    }
    return Double.isFinite(sum) && filter.restarts() == 0 ? sum : Double.NEGATIVE_INFINITY;
  }

  /** Gives a filter a row, which is left in the array. Returns false if it had to start again. */
  boolean step(KalmanPass filter, int k, double[] row) {
    samples.copyRow(k, row);
    long gap = samples.ticks()[k] - (k == 0 ? -1 : samples.ticks()[k - 1]) - 1;
    return step(filter, gap, samples.stamped() ? samples.seconds(k, 1) : Double.NaN, row);
  }

  /**
   * Gives a filter a row. Returns false if it had to start again.
   *
   * @param gap the ticks, or the stamped rows, that were left out before it
   * @param seconds the row's own time, or NaN on a grid
   */
  static boolean step(KalmanPass filter, long gap, double seconds, double[] row) {
    if (gap > MAX_GAP) {
      filter.forget(gap);
    } else if (gap > 0 && Double.isNaN(seconds)) {
      filter.skip(gap);
    }
    if (Double.isNaN(seconds)) {
      filter.step(row);
    } else {
      filter.stepAt(seconds, row);
    }
    return gap <= MAX_GAP;
  }
}
