package dev.steadygain.replay;

import dev.steadygain.report.Decimator;
import java.util.Arrays;

/** Several columns over a stretch of a log, shrunk to what a chart can show. */
final class Trace {
  private final Decimator[] columns;
  private int rows;

  Trace(int width) {
    columns = new Decimator[width];
    Arrays.setAll(columns, i -> new Decimator());
  }

  void add(double time, double[] values) {
    rows += rows < Integer.MAX_VALUE ? 1 : 0;
    for (int i = 0; i < columns.length; i++) {
      columns[i].add(time, values[i]);
    }
  }

  int rows() {
    return rows;
  }

  Decimator column(int index) {
    return columns[index];
  }
}
