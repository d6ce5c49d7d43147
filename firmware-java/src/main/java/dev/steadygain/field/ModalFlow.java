package dev.steadygain.field;

import dev.steadygain.expression.Elementary;
import dev.steadygain.model.Model;

/**
 * Exponential Euler steps, which are exact for linear fields at a cost that does not grow with the
 * time. A plain step gives h times the rate of change, and a mode with the rate μ takes φ(μ)/h of
 * its part in that.
 */
final class ModalFlow implements FieldFlow {
  private final FieldValues values;
  private final Stencil euler;
  private final GridModes[] modes;
  private final double[][][] shares;
  private final double[][][] changes;

  private final int steps;
  private final double step;

  ModalFlow(Model model, FieldValues values, double[] slopes, double seconds, int steps) {
    this.values = values;
    this.steps = steps;
    step = seconds / steps;
    euler = new Stencil(model, values, slopes, step, 1);
    modes = new GridModes[slopes.length];
    shares = new double[slopes.length][][];
    changes = new double[slopes.length][][];
    for (int f = 0; f < modes.length; f++) {
      modes[f] = new GridModes(model.fields().get(f));
      changes[f] = modes[f].newArray();
      shares[f] = modes[f].newArray();
      for (int q = 0; q < shares[f].length; q++) {
        for (int p = 0; p < shares[f][q].length; p++) {
          shares[f][q][p] = Elementary.growthIntegral(slopes[f] + modes[f].rate(p, q), step) / step;
        }
      }
    }
  }

  @Override
  public void advance(double[] point) {
    int time = point.length - 1;
    double start = point[time];
    for (int i = 0; i < steps; i++) {
      point[time] = start + i * step;
      euler.advance(point);
      reshare();
    }
    point[time] = start;
  }

  private void reshare() {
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
    return steps * (euler.cost() + modes.length * perNode * values.grid.nodes());
  }
}
