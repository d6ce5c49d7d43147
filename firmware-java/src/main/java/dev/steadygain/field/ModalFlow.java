package dev.steadygain.field;

import dev.steadygain.expression.Elementary;
import dev.steadygain.model.Model;

/**
 * Exponential Euler steps, which are exact for linear fields at a cost that does not grow with the
 * time. A plain step gives h times the rate of change, and a mode with the rate μ takes φ(μ)/h of
 * its part in that.
 *
 * <p>What depends on the time is taken as the line through its values at ¼ and ¾ of the step. With
 * one value, the fast modes would lag half a step behind a moving edge.
 */
final class ModalFlow implements FieldFlow {
  private final FieldValues values;
  private final Stencil euler;
  private final GridModes[] modes;

  /** The times at which the rate of change is taken, in steps from the middle of one. */
  private final double[] offsets;

  // By that time, by field, and by mode.
  private final double[][][][] shares;
  private final double[][][][] changes;
  private final int steps;
  private final double step;

  ModalFlow(Model model, FieldValues values, double[] slopes, double seconds, int steps) {
    this.values = values;
    this.steps = steps;
    step = seconds / steps;
    euler = new Stencil(model, values, slopes, step, 1);
    offsets = FieldDrift.usesTime(model) ? new double[] {-0.25, 0.25} : new double[] {0};
    modes = new GridModes[slopes.length];
    shares = new double[offsets.length][slopes.length][][];
    changes = new double[offsets.length][slopes.length][][];
    for (int f = 0; f < modes.length; f++) {
      modes[f] = new GridModes(model.fields().get(f));
      for (int k = 0; k < offsets.length; k++) {
        changes[k][f] = modes[f].newArray();
        shares[k][f] = modes[f].newArray();
        for (int q = 0; q < shares[k][f].length; q++) {
          for (int p = 0; p < shares[k][f][q].length; p++) {
            shares[k][f][q][p] = share(slopes[f] + modes[f].rate(p, q), offsets[k]);
          }
        }
      }
    }
  }

  private double share(double rate, double offset) {
    double whole = Elementary.growthIntegral(rate, step) / step;
    if (offset == 0) {
      return whole;
    }
    // What the mode takes of a change that rises from 0 to 1 over the step.
    double ramp = Math.abs(rate * step) < 1e-6 ? 0.5 : (whole - 1) / (rate * step);
    return whole / 2 + (ramp - whole / 2) / (2 * offset);
  }

  @Override
  public void advance(double[] point) {
    int time = point.length - 1;
    double start = point[time];
    for (int i = 0; i < steps; i++) {
      for (int k = 0; k < offsets.length; k++) {
        point[time] = start + (i + offsets[k]) * step;
        euler.advance(point);
        for (int f = 0; f < modes.length; f++) {
          takeBack(f, changes[k][f]);
        }
      }
      for (int f = 0; f < modes.length; f++) {
        reshare(f);
      }
    }
    point[time] = start;
  }

  /** Undoes Euler's step, and gives its modes. */
  private void takeBack(int field, double[][] change) {
    double[] cells = values.cells[field];
    double[] before = euler.before[field];
    for (int j = 0; j < change.length; j++) {
      for (int i = 0, cell = values.freeRow(field, j); i < change[j].length; i++, cell++) {
        change[j][i] = cells[cell] - before[cell];
        cells[cell] = before[cell];
      }
    }
    modes[field].toModes(change);
  }

  private void reshare(int field) {
    double[][] sum = changes[0][field];
    for (int q = 0; q < sum.length; q++) {
      for (int p = 0; p < sum[q].length; p++) {
        sum[q][p] *= shares[0][field][q][p];
      }
      for (int p = 0; offsets.length > 1 && p < sum[q].length; p++) {
        sum[q][p] += shares[1][field][q][p] * changes[1][field][q][p];
      }
    }
    values.addModes(field, modes[field], sum);
  }

  @Override
  public long cost() {
    long perNode = 2L * (offsets.length + 1) * (values.grid.columns() + values.grid.rows()) + 3;
    return steps * (offsets.length * euler.cost() + modes.length * perNode * values.grid.nodes());
  }
}
