package dev.steadygain.log.table;

/** One parsed row, reused for the next. */
public final class LogRow {
  /** The signals, then any references; NaN where there is none. */
  public final double[] values;

  /** Whether each value's cell held anything at all, if only a word such as "unavailable". */
  public final boolean[] given;

  public final int signals;

  /** In the time column's own unit; NaN for a bad date that has yet to be placed. */
  public double time;

  /** A recording's date, in milliseconds since 1970, or NaN. */
  public double wallClock = Double.NaN;

  public String status = "";
  public long line;

  /** Whether lines of text, as from a board's reset, came just before. */
  public boolean afterHeader;

  /** The damaged rows just before, each of which stood for a sample. */
  public int lostBefore;

  public LogRow(int signals, int width) {
    this.signals = signals;
    values = new double[width];
    given = new boolean[width];
  }

  /** Returns a new row of the same shape. */
  public LogRow blank() {
    return new LogRow(signals, values.length);
  }

  public void copyFrom(LogRow other) {
    for (int i = 0; i < values.length; i++) {
      values[i] = other.values[i];
      given[i] = other.given[i];
    }
    time = other.time;
    wallClock = other.wallClock;
    status = other.status;
    line = other.line;
    afterHeader = other.afterHeader;
    lostBefore = other.lostBefore;
  }

  /** Whether no signal has a value. */
  public boolean isEmpty() {
    for (int i = 0; i < signals; i++) {
      if (!Double.isNaN(values[i])) {
        return false;
      }
    }
    return true;
  }
}
