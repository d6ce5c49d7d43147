package dev.steadygain.log;

/** One parsed row, reused for the next. */
final class LogRow {
  final double[] values;
  double time;
  String status = "";
  long line;

  /** Whether lines of text, as from a board's reset, came just before. */
  boolean afterHeader;

  /** The damaged rows just before, each of which stood for a sample. */
  int lostBefore;

  LogRow(int signals) {
    values = new double[signals];
  }
}
