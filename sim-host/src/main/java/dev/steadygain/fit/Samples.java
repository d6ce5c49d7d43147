package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.log.LogReader;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rows that a fit is made from. Of a long log they are a few long stretches, evenly spread, so
 * that memory and time stay bounded.
 *
 * @param values a row after another
 * @param total the rows in the whole log
 */
record Samples(long[] ticks, double[] values, int width, long total) {
  static final int MAX_ROWS = 1 << 18;

  /** Eight bytes each, so 16 MiB. */
  private static final int MAX_NUMBERS = 1 << 21;

  private static final int SPARE = 4;
  private static final int STRETCHES = 8;
  private static final int PREVIEW_STRETCHES = 4;
  private static final int PREVIEW_ROWS = 2048;

  /** Reads the whole log, and runs an action at each row, kept or not. */
  static Samples read(LogReader log, Runnable eachRow) {
    int width = log.columns().size();
    int stretch = Math.min(MAX_ROWS, MAX_NUMBERS / (width + 1)) / STRETCHES;
    long[] ticks = new long[stretch * STRETCHES];
    double[] values = new double[ticks.length * width];
    long first = log.firstTick();
    int rows = 0;
    long stride = 1;
    long total = 0;
    for (; log.next(); total++) {
      eachRow.run();
      if (total / stretch % stride != 0) {
        continue;
      }
      if (rows == ticks.length) {
        for (int kept = 1; kept < STRETCHES / 2; kept++) {
          System.arraycopy(ticks, 2 * kept * stretch, ticks, kept * stretch, stretch);
          System.arraycopy(
              values, 2 * kept * stretch * width, values, kept * stretch * width, stretch * width);
        }
        rows /= 2;
        stride *= 2;
      }
      ticks[rows] = first + log.tick();
      System.arraycopy(log.values(), 0, values, rows++ * width, width);
    }
    return new Samples(
        Arrays.copyOf(ticks, rows), Arrays.copyOf(values, rows * width), width, total);
  }

  int rows() {
    return ticks.length;
  }

  boolean isWhole() {
    return rows() == total;
  }

  void copyRow(int row, double[] into) {
    for (int i = 0; i < width; i++) {
      into[i] = values[row * width + i];
    }
  }

  /** Refuses a log in which the last so many columns hold too few values for these unknowns. */
  void requireEnough(int sensors, int unknowns) {
    long present =
        IntStream.range(0, values.length)
            .filter(i -> i % width >= width - sensors && Double.isFinite(values[i]))
            .count();
    if (present < unknowns + SPARE) {
      throw new InputException(
          "The log has "
              + present
              + " samples, and this fit needs at least "
              + (unknowns + SPARE)
              + ". Record for longer: a few hundred are better.");
    }
  }

  /** Returns a part that is quick to search on, or this itself if it is short. */
  Samples preview() {
    int rows = PREVIEW_STRETCHES * PREVIEW_ROWS;
    if (rows() <= 2 * rows) {
      return this;
    }
    Samples part = new Samples(new long[rows], new double[rows * width], width, total);
    for (int k = 0; k < PREVIEW_STRETCHES; k++) {
      int from = k * (rows() / PREVIEW_STRETCHES);
      System.arraycopy(ticks, from, part.ticks, k * PREVIEW_ROWS, PREVIEW_ROWS);
      System.arraycopy(
          values, from * width, part.values, k * PREVIEW_ROWS * width, PREVIEW_ROWS * width);
    }
    return part;
  }
}
