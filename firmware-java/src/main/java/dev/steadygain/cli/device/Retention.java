package dev.steadygain.cli.device;

import dev.steadygain.output.Rotation;
import dev.steadygain.output.RowFormat;
import java.nio.file.Path;

/**
 * How far back a rotated recording reaches. Just after a rotation the newest file is empty, so only
 * the earlier ones count.
 */
record Retention(Rotation rotation, RowFormat format, double rate) {
  private static final int[] ROUND_STEPS = {1, 2, 5};
  private static final int MAX_EVERY = 1_000_000_000;

  /** Returns the seconds that are kept when only one row in so many is written. */
  double seconds(int every) {
    double rows = (double) (rotation.maxBytes() - format.header().length) / format.usualBytes();
    return rotation.keep() * Math.max(1, Math.floor(rows)) * every / rate;
  }

  /** Returns the least of 1, 2, 5, 10, 20 … that keeps so many seconds. */
  int everyFor(double wanted) {
    for (int decade = 1; decade < MAX_EVERY; decade *= 10) {
      for (int step : ROUND_STEPS) {
        if (seconds(step * decade) >= wanted) {
          return step * decade;
        }
      }
    }
    return MAX_EVERY;
  }

  String describe(Path file, int every) {
    return file
        + (every == 1 ? " takes every row" : " takes one row in " + every)
        + ". Its "
        + (rotation.keep() + 1)
        + " files keep at least "
        + TimeSpan.words(seconds(every))
        + ", and older rows are deleted: --max-size, --keep and --keep-for change that.";
  }
}
