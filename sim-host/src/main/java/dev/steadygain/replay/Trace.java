package dev.steadygain.replay;

import dev.steadygain.report.Decimator;
import java.util.Arrays;

/** Several columns over a stretch of a log, shrunk to what a chart can show. */
final class Trace {
  private final Decimator[] columns;
  private int rows;
  private double lastTime;
  private double lastStep;
  private double shift;

  Trace(int width) {
    columns = new Decimator[width];
    Arrays.setAll(columns, i -> new Decimator());
  }

  /**
   * Returns the time at which to draw a row, so that a later run follows on from the one before.
   */
  double runningOn(double seconds, double period) {
    shift = rows > 0 && seconds + shift < lastTime ? lastTime + period - seconds : shift;
    return seconds + shift;
  }

  double lastTime() {
    return lastTime;
  }

  double lastStep() {
    return lastStep;
  }

  void add(double time, double[] values) {
    lastStep = rows == 0 ? 0 : time - lastTime;
    lastTime = time;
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
