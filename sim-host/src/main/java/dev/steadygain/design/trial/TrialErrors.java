package dev.steadygain.design.trial;

import java.util.Arrays;

/**
 * How one filter did in a {@link Trial}: mean squares for each state and then each output. One that
 * could not be measured is NaN.
 *
 * @param overall with the inputs moving over their ranges
 * @param reported the mean of the filter's own sd², on the same paths
 * @param cases in each of the circumstances that were tried
 * @param undetermined the first quantity that the samples never determined, or -1
 */
public record TrialErrors(double[] overall, double[] reported, double[][] cases, int undetermined) {
  /** Returns the most by which any error exceeds another filter's, in each case. */
  public double[] ratiosTo(double[][] others) {
    double[] ratios = new double[cases.length];
    Arrays.setAll(ratios, k -> worstRatio(cases[k], others[k]));
    return ratios;
  }

  /** Returns the largest ratio; infinite if an error is unknown and its yardstick is not. */
  public static double worstRatio(double[] errors, double[] yardsticks) {
    double worst = 0;
    for (int i = 0; i < yardsticks.length; i++) {
      if (Double.isFinite(yardsticks[i]) && errors[i] != 0) {
        worst =
            Math.max(
                worst,
                Double.isNaN(errors[i]) ? Double.POSITIVE_INFINITY : errors[i] / yardsticks[i]);
      }
    }
    return worst;
  }
}
