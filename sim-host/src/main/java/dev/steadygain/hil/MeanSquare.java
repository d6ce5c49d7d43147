package dev.steadygain.hil;

import java.util.Arrays;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/**
 * The mean of one path's squared errors, with a tolerance that allows for their autocorrelation.
 *
 * <p>The mean is taken to be a scaled χ² with ν degrees of freedom, so its standard error is √(2/ν)
 * of itself. ν is the lesser of two estimates: that from the scatter of batch means, which sees
 * heavy tails, and that from the filter's slowest pole, which holds when the run is too short for
 * batches to be independent.
 */
final class MeanSquare {
  private static final int BATCHES = 32;

  /** Nominal: the true tail of a correlated sum is somewhat heavier than that of its χ². */
  private static final double FALSE_ALARMS = 1e-6;

  private final long expected;
  private final double pole;
  private final double[] sums;
  private final long[] counts;
  private long count;
  private double previous;
  private double products;

  /**
   * Starts with no errors.
   *
   * @param expected how many are to come
   * @param pole the share of an error that is left after a tick, at most; NaN to take it from the
   *     errors
   */
  MeanSquare(long expected, double pole) {
    this.expected = expected;
    this.pole = pole;
    sums = new double[(int) Math.min(BATCHES, expected)];
    counts = new long[sums.length];
  }

  void add(double error) {
    int batch = (int) ((double) count++ / expected * sums.length);
    sums[batch] += error * error;
    counts[batch]++;
    products += error * previous;
    previous = error;
  }

  double mean() {
    return Arrays.stream(sums).sum() / count;
  }

  double standardError() {
    return mean() * Math.sqrt(2 / freedom());
  }

  /** Returns how many times its expectation the mean can be by chance. */
  double tolerance() {
    double freedom = freedom();
    return new ChiSquaredDistribution(freedom).inverseCumulativeProbability(1 - FALSE_ALARMS)
        / freedom;
  }

  private double freedom() {
    double mean = mean();
    double scatter = 0;
    int batches = 0;
    for (; batches < sums.length && counts[batches] > 0; batches++) {
      scatter += Math.pow(sums[batches] / counts[batches] / mean - 1, 2);
    }
    double byBatches = 2.0 * batches * (batches - 1) / scatter;
    double decay = Double.isNaN(pole) ? products / Arrays.stream(sums).sum() : pole;
    // The squares of a Gaussian AR(1) error have the autocorrelation pole^(2·lag).
    double byPole = count * (1 - decay * decay) / (1 + decay * decay);
    double freedom = Double.isNaN(byBatches) ? byPole : Math.min(byBatches, byPole);
    return freedom > 1 ? freedom : 1;
  }
}
