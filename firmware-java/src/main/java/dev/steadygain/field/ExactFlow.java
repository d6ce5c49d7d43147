package dev.steadygain.field;

import dev.steadygain.expression.Elementary;
import dev.steadygain.model.Model;

/**
 * The exact motion of linear fields, at a cost that does not grow with the time. One Euler step
 * gives Δ times the rate of change, and a mode with the rate μ takes φ(μ)/Δ of its part in that.
 */
final class ExactFlow implements FieldFlow {
  private final FieldValues values;
  private final Stencil euler;
  private final GridModes[] modes;
  private final double[][][] shares;
  private final double[][][] changes;

  ExactFlow(Model model, FieldValues values, Stencil euler, double[] slopes, double seconds) {
    this.values = values;
    this.euler = euler;
    modes = new GridModes[slopes.length];
    shares = new double[slopes.length][][];
    changes = new double[slopes.length][][];
    for (int f = 0; f < modes.length; f++) {
      modes[f] = new GridModes(model.fields().get(f));
      changes[f] = modes[f].newArray();
      shares[f] = modes[f].newArray();
      for (int q = 0; q < shares[f].length; q++) {
        for (int p = 0; p < shares[f][q].length; p++) {
          shares[f][q][p] =
              Elementary.growthIntegral(slopes[f] + modes[f].rate(p, q), seconds) / seconds;
        }
      }
    }
  }

  @Override
  public void advance(double[] point) {
    euler.advance(point);
    for (int f = 0; f < modes.length; f++) {
      double[] cells = values.cells[f];
      double[] before = euler.before[f];
      double[][] change = changes[f];
      for (int j = 0; j < change.length; j++) {
        for (int i = 0, cell = values.freeRow(f, j); i < change[j].length; i++, cell++) {
          change[j][i] = cells[cell] - before[cell];
          cells[cell] = before[cell];
        }
      }
      modes[f].toModes(change);
      for (int q = 0; q < change.length; q++) {
        for (int p = 0; p < change[q].length; p++) {
          change[q][p] *= shares[f][q][p];
        }
      }
      values.addModes(f, modes[f], change);
    }
  }

  @Override
  public long cost() {
    long perNode = 4L * (values.grid.columns() + values.grid.rows()) + 3;
    return euler.cost() + modes.length * perNode * values.grid.nodes();
  }
}
