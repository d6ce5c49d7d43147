package dev.steadygain.design.schedule;

import dev.steadygain.gains.GainRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Gathers ticks into rows. A row's variances are the largest of all its ticks'. */
final class RowTable {
  private final List<GainRow> rows = new ArrayList<>();
  private final GainRow steady;
  private final int n;
  private final double spread;
  private final double[] smallest;
  private final double[] largestEver;
  private double excessAtRowStart;

  /** Takes the row in which the table ends, and how far a variance may move within one row. */
  RowTable(GainRow steady, double spread) {
    this.steady = steady;
    this.spread = spread;
    n = steady.gain().length / steady.innovationVariance().length;
    smallest = new double[n];
    largestEver = new double[n];
  }

  int rowSize() {
    return steady.size();
  }

  int numbers() {
    return (rows.size() + 1) * rowSize();
  }

  List<GainRow> rows() {
    return List.copyOf(rows);
  }

  /** Returns how far a covariance is from the steady one, relative to the variances. */
  double excess(double[] covariance) {
    double[] target = steady.covariance();
    double worst = 0;
    for (int i = 0; i < n; i++) {
      largestEver[i] = Math.max(largestEver[i], covariance[i * n + i]);
      for (int j = 0; j <= i; j++) {
        double difference = Math.abs(covariance[i * n + j] - target[i * n + j]);
        worst =
            difference == 0 ? worst : Math.max(worst, difference / Math.sqrt(scale(i) * scale(j)));
      }
    }
    return worst;
  }

  /** A variance that dwindles to zero is measured against the largest that it has been. */
  private double scale(int state) {
    return steady.covariance()[state * n + state] + 1e-12 * largestEver[state] + 1e-150;
  }

  /** Adds a tick. A gain counts as unchanged only if it is the very same array. */
  @SuppressWarnings("ReferenceEquality")
  void add(long tick, double[] gain, double[] innovation, double[] covariance, double excess) {
    GainRow open = rows.isEmpty() ? null : rows.get(rows.size() - 1);
    boolean closingIn = excess < spread && excess < excessAtRowStart / 2;
    if (open == null
        || open.gain() != gain
        || closingIn
        || !fits(open, covariance)
        || !keepsGates(open, innovation)) {
      rows.add(new GainRow(tick, gain, innovation, Arrays.copyOf(covariance, n * n)));
      Arrays.setAll(smallest, i -> covariance[i * n + i]);
      excessAtRowStart = excess;
      return;
    }
    for (int i = 0; i < n; i++) {
      smallest[i] = Math.min(smallest[i], covariance[i * n + i]);
      open.covariance()[i * n + i] = Math.max(open.covariance()[i * n + i], covariance[i * n + i]);
    }
    for (int j = 0; j < innovation.length; j++) {
      open.innovationVariance()[j] = Math.max(open.innovationVariance()[j], innovation[j]);
    }
  }

  private boolean fits(GainRow open, double[] covariance) {
    for (int i = 0; i < n; i++) {
      double now = covariance[i * n + i];
      double least = Math.max(Math.min(smallest[i], now), 1e-12 * largestEver[i]);
      if (Math.max(open.covariance()[i * n + i], now) > (1 + spread) * least) {
        return false;
      }
    }
    return true;
  }

  /**
   * A row's gates are as wide as its widest tick needs, which must not be too wide for this one.
   */
  private static boolean keepsGates(GainRow open, double[] innovation) {
    return IntStream.range(0, innovation.length)
        .allMatch(j -> open.innovationVariance()[j] <= 1.25 * innovation[j]);
  }

  /** Ends the table with the steady row. */
  void finish(long tick) {
    rows.add(new GainRow(tick, steady.gain(), steady.innovationVariance(), steady.covariance()));
  }
}
