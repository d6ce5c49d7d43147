package dev.steadygain.field;

import dev.steadygain.model.Field;
import java.util.Arrays;

/**
 * Turns a field's free nodes into the weights of its modes V = Vx ⊗ Vy, and back, an axis at a
 * time. Both are arrays with a row for each place or mode along y. An instance serves one thread.
 */
public final class GridModes {
  private final Field field;
  private final AxisModes alongX;
  private final AxisModes alongY;
  private final double[][] inverseColumns;
  private final double[][] shapeColumns;
  private final double[][] half;

  public GridModes(Field field) {
    this.field = field;
    alongX = AxisModes.of(field, 0);
    alongY = AxisModes.of(field, 1);
    inverseColumns = RowMatrices.transposed(alongX.inverse());
    shapeColumns = RowMatrices.transposed(alongY.shapes());
    half = newArray();
  }

  public Field field() {
    return field;
  }

  public AxisModes axis(int axis) {
    return axis == 0 ? alongX : alongY;
  }

  public double[][] newArray() {
    return new double[alongY.count()][alongX.count()];
  }

  /** Returns the rate at which diffusion changes the p-th mode along x and q-th along y. */
  public double rate(int p, int q) {
    return field.diffusion() * (alongX.eigenvalues()[p] + alongY.eigenvalues()[q]);
  }

  /** Works in place. */
  public void toModes(double[][] values) {
    RowMatrices.multiply(values, inverseColumns, half);
    RowMatrices.multiply(alongY.inverse(), half, values);
  }

  /** Works in place, where only so many of the slowest modes along each axis have any weight. */
  public void toNodes(double[][] values, int columns, int rows) {
    for (int q = 0; q < rows; q++) {
      Arrays.fill(half[q], 0);
      RowMatrices.addRows(values[q], columns, alongX.shapes(), 0, half[q], half[q].length);
    }
    for (int j = 0; j < values.length; j++) {
      Arrays.fill(values[j], 0);
      RowMatrices.addRows(shapeColumns[j], rows, half, 0, values[j], values[j].length);
    }
  }
}
