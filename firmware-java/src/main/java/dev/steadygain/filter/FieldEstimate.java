package dev.steadygain.filter;

import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import java.util.Objects;

/**
 * One field of a running {@link Filter}, node by node. It shows the estimate after the filter's
 * last step, allocates nothing, and belongs to the filter's thread.
 *
 * <pre>{@code
 * FieldEstimate plate = filter.field("T");
 * filter.step(samples);
 * double centre = plate.value(10, 10);
 * }</pre>
 */
public final class FieldEstimate {
  private final FieldRecursion recursion;
  private final Field field;
  private final FieldGrid grid;
  private final int place;

  FieldEstimate(FieldRecursion recursion, Field field, int place) {
    this.recursion = recursion;
    this.field = field;
    this.place = place;
    grid = field.grid();
  }

  /** Returns the number of nodes along x, edges included. */
  public int columns() {
    return grid.columns();
  }

  /** Returns the number of nodes along y, which is 1 for a rod. */
  public int rows() {
    return grid.rows();
  }

  /** Returns the x of a column of nodes, in the unit of the field's size. */
  public double x(int column) {
    return grid.coordinate(node(column, 0), 0);
  }

  /** Returns the y of a row of nodes. */
  public double y(int row) {
    return grid.coordinate(node(0, row), 1);
  }

  /** Returns the estimate at a node. Columns and rows count from 0, at x = 0 and y = 0. */
  public double value(int column, int row) {
    int cell =
        recursion.values.cell(
            Objects.checkIndex(column, columns()), Objects.checkIndex(row, rows()));
    return field.range().clamp(recursion.values.cells(place)[cell]);
  }

  /**
   * Returns the root mean square error at a node, once settled and with every probe heard. It is
   * the certificate's bound where there is one.
   */
  public double settledSd(int column, int row) {
    return recursion.gains.sd()[place * grid.nodes() + node(column, row)];
  }

  private int node(int column, int row) {
    return Objects.checkIndex(row, rows()) * columns() + Objects.checkIndex(column, columns());
  }
}
