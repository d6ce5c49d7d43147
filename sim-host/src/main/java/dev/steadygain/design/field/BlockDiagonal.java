package dev.steadygain.design.field;

import dev.steadygain.field.RowMatrices;
import java.util.stream.IntStream;

/**
 * A square matrix with equal blocks along its diagonal. Blocks are 1 wide for a lone field, as wide
 * as there are fields where those share their modes, and otherwise there is just one.
 *
 * @param rows of each row, the part inside its block
 */
record BlockDiagonal(double[][] rows) {
  /** Powers of a stable matrix are cut off here, before their products turn subnormal and slow. */
  private static final double NEGLIGIBLE = 1e-60;

  static BlockDiagonal identity(int size, int width) {
    double[][] rows = new double[size][width];
    for (int i = 0; i < size; i++) {
      rows[i][i % width] = 1;
    }
    return new BlockDiagonal(rows);
  }

  int size() {
    return rows.length;
  }

  int width() {
    return rows[0].length;
  }

  double[][] times(double[][] matrix) {
    if (width() == size()) {
      return LargeMatrices.product(rows, matrix);
    }
    double[][] product = new double[size()][matrix[0].length];
    for (int i = 0; i < product.length; i++) {
      RowMatrices.addRows(rows[i], width(), matrix, i - i % width(), product[i], product[i].length);
    }
    return product;
  }

  /** Returns this times a vector. */
  double[] times(double[] vector) {
    int width = width();
    double[] product = new double[vector.length];
    for (int first = 0; first < product.length; first += width) {
      for (int i = first; i < first + width; i++) {
        double sum = 0;
        for (int j = 0; j < width; j++) {
          sum += rows[i][j] * vector[first + j];
        }
        product[i] = sum;
      }
    }
    return product;
  }

  BlockDiagonal times(BlockDiagonal other) {
    double[][] product = times(other.rows);
    for (double[] row : product) {
      for (int j = 0; j < row.length; j++) {
        row[j] = Math.abs(row[j]) < NEGLIGIBLE ? 0 : row[j];
      }
    }
    return new BlockDiagonal(product);
  }

  /** Returns F·X·Fᵀ for a symmetric X. */
  double[][] sandwich(double[][] symmetric) {
    if (width() == size()) {
      return times(RowMatrices.transposed(times(symmetric)));
    }
    double[][] product = times(symmetric);
    double[] diagonal = width() == 1 ? RowMatrices.transposed(rows)[0] : null;
    for (int i = 0; i < product.length; i++) {
      double[] row = product[i];
      if (diagonal == null) {
        product[i] = times(row);
      }
      for (int j = 0; diagonal != null && j < row.length; j++) {
        row[j] *= diagonal[j];
      }
    }
    return product;
  }

  double[][] dense() {
    double[][] dense = new double[size()][size()];
    for (int i = 0; i < dense.length; i++) {
      System.arraycopy(rows[i], 0, dense[i], i - i % width(), width());
    }
    return dense;
  }

  /** Keeps these rows and columns, which must be whole blocks unless there is only one. */
  BlockDiagonal part(int[] kept) {
    int[] columns = width() == size() ? kept : IntStream.range(0, width()).toArray();
    return new BlockDiagonal(LargeMatrices.part(rows, kept, columns));
  }
}
