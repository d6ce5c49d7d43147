package dev.steadygain.field;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** A square root of a covariance that is nearly singular, with no more rows than it needs. */
public final class PivotedCholesky {
  private PivotedCholesky() {}

  /**
   * Returns R with RᵀR near the covariance: what is left out is at most a share of the sum of the
   * variances, each with its weight.
   *
   * @param rows gives a row of the covariance, in an array that may be changed
   */
  public static double[][] of(
      double[] variances, IntFunction<double[]> rows, double[] weights, double share) {
    double[] left = variances.clone();
    double negligible = share * RowMatrices.dot(left, weights);
    List<double[]> root = new ArrayList<>();
    while (root.size() < left.length && RowMatrices.dot(left, weights) > negligible) {
      int pivot = 0;
      for (int i = 1; i < left.length; i++) {
        pivot = left[i] * weights[i] > left[pivot] * weights[pivot] ? i : pivot;
      }
      double[] row = rows.apply(pivot);
      for (double[] earlier : root) {
        RowMatrices.addScaled(-earlier[pivot], earlier, row, row.length);
      }
      double scale = 1 / Math.sqrt(left[pivot]);
      for (int i = 0; i < row.length; i++) {
        row[i] *= scale;
        left[i] = i == pivot ? 0 : Math.max(0, left[i] - row[i] * row[i]);
      }
      root.add(row);
    }
    return root.toArray(new double[0][]);
  }
}
