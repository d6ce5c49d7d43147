package dev.steadygain.design.field;

import dev.steadygain.field.RowMatrices;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Matrices with hundreds of rows, an array to a row. EJML's flat arrays get no vector instructions,
 * which at this size is the difference between seconds and a minute.
 */
final class LargeMatrices {
  /** So many rows of the second factor stay in the cache while the first's go by. */
  private static final int PANEL = 32;

  private static final int BAND = 64;

  private LargeMatrices() {}

  static double[][] product(double[][] a, double[][] b) {
    int length = b[0].length;
    double[][] product = new double[a.length][length];
    eachBand(
        a.length,
        (long) b.length * length,
        band -> {
          double[] weights = new double[PANEL];
          for (int first = 0; first < b.length; first += PANEL) {
            int count = Math.min(PANEL, b.length - first);
            for (int i = band; i < Math.min(a.length, band + BAND); i++) {
              System.arraycopy(a[i], first, weights, 0, count);
              RowMatrices.addRows(weights, count, b, first, product[i], length);
            }
          }
        });
    return product;
  }

  /** Gives the first row of each band. Bands are independent, so threads change no result. */
  private static void eachBand(int rows, long workPerRow, IntConsumer action) {
    IntStream bands = IntStream.range(0, (rows + BAND - 1) / BAND).map(band -> band * BAND);
    (rows * workPerRow > 20_000_000 ? bands.parallel() : bands).forEach(action);
  }

  /** Returns A·Bᵀ. */
  static double[][] dots(double[][] a, double[][] b) {
    return product(a, RowMatrices.transposed(b));
  }

  /** Adds factor·Aᵀ·B, which must be symmetric, to a symmetric matrix. */
  static void addSymmetric(double[][] sum, double factor, double[][] a, double[][] b) {
    double[] weights = new double[a.length];
    for (int i = 0; i < sum.length; i++) {
      for (int k = 0; k < a.length; k++) {
        weights[k] = factor * a[k][i];
      }
      RowMatrices.addRows(weights, a.length, b, 0, sum[i], i + 1);
    }
    mirror(sum);
  }

  /** Copies the lower triangle over the upper. */
  static void mirror(double[][] matrix) {
    for (int tile = 0; tile < matrix.length; tile += PANEL) {
      int end = Math.min(tile + PANEL, matrix.length);
      for (int j = 0; j < end; j++) {
        double[] row = matrix[j];
        for (int i = Math.max(tile, j + 1); i < end; i++) {
          row[i] = matrix[i][j];
        }
      }
    }
  }

  /** Adds a multiple of the second matrix to the first, and returns the first. */
  static double[][] add(double[][] sum, double factor, double[][] term) {
    for (int i = 0; i < sum.length; i++) {
      RowMatrices.addScaled(factor, term[i], sum[i], sum[i].length);
    }
    return sum;
  }

  static double[][] scaled(double factor, double[][] matrix) {
    return add(new double[matrix.length][matrix[0].length], factor, matrix);
  }

  static double[][] copy(double[][] matrix) {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  /** Returns the rows of one matrix and then those of another, not copied. */
  static double[][] stacked(double[][] top, double[][] bottom) {
    double[][] both = Arrays.copyOf(top, top.length + bottom.length);
    System.arraycopy(bottom, 0, both, top.length, bottom.length);
    return both;
  }

  static double[][] part(double[][] matrix, int[] rows, int[] columns) {
    double[][] part = new double[rows.length][columns.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        part[i][j] = matrix[rows[i]][columns[j]];
      }
    }
    return part;
  }

  static double[][] identity(int size) {
    return SimpleMatrix.identity(size).toArray2();
  }

  static double[][] inverse(double[][] small) {
    return new SimpleMatrix(small).invert().toArray2();
  }

  static double[] diagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][i]).toArray();
  }

  /** Returns the largest size of an entry, or NaN if one is that. */
  static double largest(double[][] matrix) {
    double largest = 0;
    for (double[] row : matrix) {
      for (double entry : row) {
        largest = Math.max(largest, Math.abs(entry));
      }
    }
    return largest;
  }
}
