package dev.steadygain.replay;

import dev.steadygain.filter.Filter;
import java.io.IOException;

/** Turns a log's rows into estimates: at once, or when the whole run is known. */
sealed interface RowEstimator extends AutoCloseable permits ForwardEstimator, SmoothingEstimator {
  /** The filter as it goes forward. */
  Filter filter();

  /**
   * Takes the next tick's samples or, at time stamps, those at these seconds; and writes their row.
   */
  void step(double seconds, double[] samples, RowNotes notes) throws IOException;

  /** Passes over ticks that have no row. */
  void skip(long ticks);

  /** Passes over ticks for which the device was off. */
  void resumeAfter(long ticks) throws IOException;

  /** Writes any rows held back and, if more runs follow, returns to the state before any sample. */
  void endRun(boolean more) throws IOException;

  @Override
  default void close() {}
}
