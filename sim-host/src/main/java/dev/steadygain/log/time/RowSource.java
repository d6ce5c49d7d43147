package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import java.io.IOException;

/** Rows one after another. Each stage between a log's lines and its ticks is one, and reads one. */
@FunctionalInterface
public interface RowSource {
  /**
   * Fills in the next row, and returns false if there is none.
   *
   * @param onlyIfAtHand whether to give up on a live source after a moment
   */
  boolean next(LogRow into, boolean onlyIfAtHand) throws IOException;
}
