package dev.steadygain.fit;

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
 * <p>Samples that are spent on starting a state with no initial value add no term.
 *
 * @param fixed values that replace the file's in every model
 * @param substeps Runge-Kutta steps a tick, where the drift is nonlinear
 */
record Likelihood(ModelFile file, Map<String, Double> fixed, Samples samples, int substeps) {
  /** After a longer gap the filter starts again, which costs a sample or two and no time. */
  private static final int MAX_GAP = 2000;

  Likelihood on(Samples others) {
    return new Likelihood(file, fixed, others, substeps);
  }

  Likelihood withSubsteps(int count) {
    return new Likelihood(file, fixed, samples, count);
  }

  Model model(Map<String, Double> values) {
    Map<String, Double> all = new HashMap<>(fixed);
    all.putAll(values);
    return file.model(all);
  }

  KalmanPass filter(Map<String, Double> values) {
    return KalmanPass.withSubsteps(ColouredNoise.asStates(model(values)), substeps);
  }

  /** Returns ℓ, or −∞ for values that make no model or one that overflows. */
  double at(Map<String, Double> values) {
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
    int sensors = filter.sensors();
    double[] row = new double[samples.width()];
    // A settled filter repeats its variances, which saves their logarithms.
    double[] variances = new double[sensors];
    double[] logarithms = new double[sensors];
    double sum = 0;
    int seen = 0;
    for (int k = 0; k < samples.rows(); k++) {
      seen = moveTo(samples.ticks()[k], filter) ? seen : 0;
      samples.copyRow(k, row);
      filter.step(row);
      for (int j = 0; j < sensors && seen >= given; j++) {
        double innovation = filter.innovation(j);
        if (!Double.isNaN(innovation)) {
          if (filter.innovationVariance(j) != variances[j]) {
            variances[j] = filter.innovationVariance(j);
            logarithms[j] = StrictMath.log(2 * Math.PI * variances[j]);
          }
          sum += logarithms[j] + innovation * innovation / variances[j];
        }
      }
      seen += Double.isNaN(row[row.length - sensors]) ? 0 : 1;
    }
    return Double.isFinite(sum) && filter.restarts() == 0 ? -sum / 2 : Double.NEGATIVE_INFINITY;
  }

  /** Brings a filter up to a row's tick. Returns false if it had to start again. */
  static boolean moveTo(long tick, KalmanPass filter) {
    long gap = tick - filter.ticks();
    if (gap > MAX_GAP) {
      filter.forget(gap);
    } else {
      filter.skip(gap);
    }
    return gap <= MAX_GAP;
  }
}
