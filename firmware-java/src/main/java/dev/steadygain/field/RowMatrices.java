package dev.steadygain.field;

import java.util.Arrays;

/**
 * Arithmetic on matrices held as an array a row. It allocates nothing, and every inner loop runs
 * along whole rows, which is the form that the JIT turns into vector instructions.
 */
public final class RowMatrices {
  private RowMatrices() {}

  /** Adds Σ weights[k] · rows[first + k], for k below count, to the first so many sums. */
  public static void addRows(
      double[] weights, int count, double[][] rows, int first, double[] sums, int length) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      addFour(weights, k, rows, first + k, sums, length);
    }
    for (; k < count; k++) {
      addScaled(weights[k], rows[first + k], sums, length);
    }
  }

  private static void addFour(
      double[] weights, int k, double[][] rows, int first, double[] sums, int length) {
    double w0 = weights[k];
    double w1 = weights[k + 1];
    double w2 = weights[k + 2];
    double w3 = weights[k + 3];
    double[] r0 = rows[first];
    double[] r1 = rows[first + 1];
    double[] r2 = rows[first + 2];
    double[] r3 = rows[first + 3];
    for (int i = 0; i < length; i++) {
      sums[i] += (w0 * r0[i] + w1 * r1[i]) + (w2 * r2[i] + w3 * r3[i]);
    }
  }

  public static void addScaled(double weight, double[] row, double[] sums, int length) {
    for (int i = 0; i < length; i++) {
      sums[i] += weight * row[i];
    }
  }

  /** Sets the product to A·B. The rows of A may be longer than B has rows. */
  public static void multiply(double[][] a, double[][] b, double[][] product) {
    for (int i = 0; i < product.length; i++) {
      Arrays.fill(product[i], 0);
      addRows(a[i], b.length, b, 0, product[i], product[i].length);
    }
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Sets the second matrix to the transpose of the first, in tiles that fit the cache. */
  public static void transpose(double[][] matrix, double[][] transposed) {
    for (int tile = 0; tile < matrix.length; tile += 32) {
      for (int j = 0; j < transposed.length; j++) {
        double[] row = transposed[j];
        for (int i = tile, end = Math.min(tile + 32, matrix.length); i < end; i++) {
          row[i] = matrix[i][j];
        }
      }
    }
  }

  /** Returns the transpose in a new matrix. There must be a row. */
  public static double[][] transposed(double[][] matrix) {
    double[][] transposed = new double[matrix[0].length][matrix.length];
    transpose(matrix, transposed);
    return transposed;
  }
}
