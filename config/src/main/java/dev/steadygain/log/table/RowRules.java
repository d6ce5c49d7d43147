package dev.steadygain.log.table;

import dev.steadygain.log.text.Cells;

/** What a {@link RowParser} asks about a row's time and series. By default a log has neither. */
public interface RowRules {
  /** The time's column, or -1. */
  default int timeColumn() {
    return -1;
  }

  /** Sets the row's time, and returns false if it has none that will do. */
  default boolean readTime(Cells cells, LogRow row) {
    return true;
  }

  /** Whether the row is of any wanted series. */
  default boolean takes(Cells cells) {
    return true;
  }

  /** Whether it is of the series of this signal or reference. */
  default boolean holds(Cells cells, int signal) {
    return true;
  }

  /** Whether a row whose values have been read is of the same series as those before. */
  default boolean admits(Cells cells, LogRow row) {
    return true;
  }

  /** Whether a line that has passed these tests is a row, though it has only words for values. */
  default boolean vouchesForRows() {
    return false;
  }

  /** Fills in the row's status and date. */
  default void annotate(Cells cells, LogRow row) {}
}
