package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import java.io.IOException;

/** Gives each row its place in the model's time. */
public sealed interface Placement permits CountedRows, TickGrid, StampedRows, HeldRows {
  /** Fills in the next row, and returns false at the end. */
  boolean next(LogRow row) throws IOException;

  /** The row's tick or, at time stamps, its number; from 0. */
  long tick();

  /** The seconds since the first row. */
  double seconds();

  /** The mean length of a tick by the log's clock, in ticks; NaN if that is not known. */
  default double measuredStep() {
    return Double.NaN;
  }

  /** Whether the row only repeats the last readings. */
  default boolean isRepeat() {
    return false;
  }

  /** Whether the row is the first of a later run in a recording. */
  default boolean startsRun() {
    return false;
  }
}
