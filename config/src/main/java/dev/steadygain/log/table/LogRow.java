package dev.steadygain.log.table;

/** One parsed row, reused for the next. */
public final class LogRow {
  public final double[] values;
  public double time;
  public String status = "";
  public long line;

  /** Whether lines of text, as from a board's reset, came just before. */
  public boolean afterHeader;

  /** The damaged rows just before, each of which stood for a sample. */
  public int lostBefore;

  public LogRow(int signals) {
    values = new double[signals];
  }
}
