package dev.steadygain.gains;

/**
 * What holds from one tick until the next row begins.
 *
 * @param gain a row a state
 * @param innovationVariance for each sensor's gate
 * @param covariance of the error after the sample, or a bound on it, over all of the row's ticks
 */
public record GainRow(long from, double[] gain, double[] innovationVariance, double[] covariance) {
  /** Returns how many numbers the row takes in a file. */
  public int size() {
    return 1 + gain.length + innovationVariance.length + covariance.length;
  }
}
