package dev.steadygain.simulation;

import dev.steadygain.expression.Elementary;
import dev.steadygain.field.FieldValues;
import dev.steadygain.field.GridModes;
import dev.steadygain.field.PivotedCholesky;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.model.Field;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Draws what a field's noise adds over a stretch of time, with no matrix of all nodes. In modes its
 * covariance is gᵢⱼ·φ(μᵢ + μⱼ). The first factor is Gx ⊗ Gy, and the second is a short sum of
 * products aᵢ·aⱼ, so a draw is a short sum of a ∘ (√Gx ⊗ √Gy)·z.
 */
final class FieldNoise {
  /** The share of the variance that each square root may leave out. */
  private static final double NEGLIGIBLE = 3e-5;

  private final GridModes modes;
  private final double[][] rootX;
  private final double[][] rootY;
  private final double[][] factors;
  private final double[][] draws;
  private final double[][] half;
  private final double[][] term;
  private final double[][] kick;

  FieldNoise(Field field, double slope, double seconds) {
    modes = new GridModes(field);
    double[][] alongX = modes.axis(0).noise();
    double[][] alongY = modes.axis(1).noise();
    rootX = root(alongX);
    rootY = RowMatrices.transposed(root(alongY));
    int columns = alongX.length;
    double[] rates = new double[field.freeNodes()];
    double[] weights = new double[rates.length];
    Arrays.setAll(rates, i -> slope + modes.rate(i % columns, i / columns));
    Arrays.setAll(
        weights, i -> alongX[i % columns][i % columns] * alongY[i / columns][i / columns]);
    double intensity = field.noise() * field.noise();
    double[] variances = new double[rates.length];
    Arrays.setAll(variances, i -> intensity * Elementary.growthIntegral(2 * rates[i], seconds));
    factors =
        PivotedCholesky.of(
            variances,
            i ->
                Arrays.stream(rates)
                    .map(rate -> intensity * Elementary.growthIntegral(rate + rates[i], seconds))
                    .toArray(),
            weights,
            NEGLIGIBLE);
    draws = new double[rootY[0].length][rootX.length];
    half = new double[draws.length][columns];
    term = modes.newArray();
    kick = modes.newArray();
  }

  private static double[][] root(double[][] covariance) {
    double[] variances = new double[covariance.length];
    double[] weights = new double[covariance.length];
    Arrays.setAll(variances, i -> covariance[i][i]);
    Arrays.fill(weights, 1);
    return PivotedCholesky.of(variances, i -> covariance[i].clone(), weights, NEGLIGIBLE);
  }

  void add(SplittableRandom random, FieldValues values, int field) {
    for (double[] row : kick) {
      Arrays.fill(row, 0);
    }
    for (double[] factor : factors) {
      for (double[] row : draws) {
        Normal.fill(random, row, 0);
      }
      RowMatrices.multiply(draws, rootX, half);
      RowMatrices.multiply(rootY, half, term);
      for (int q = 0, mode = 0; q < kick.length; q++) {
        for (int p = 0; p < kick[q].length; p++, mode++) {
          kick[q][p] += factor[mode] * term[q][p];
        }
      }
    }
    values.addModes(field, modes, kick);
  }

  /** Returns the additions and multiplications of one draw. */
  long cost() {
    long columns = kick[0].length;
    long each = draws.length * (rootX.length * (columns + 5) + kick.length * columns);
    return 2 * (factors.length * each + kick.length * columns * (kick.length + columns));
  }
}
