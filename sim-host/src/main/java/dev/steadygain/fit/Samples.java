package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.log.LogReader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The rows that a fit is made from. Of a long log they are a few long stretches, evenly spread, so
 * that memory and time stay bounded.
 *
 * @param ticks each row's tick, or its number if it is stamped
 * @param values a row after another: the channels, the references, and the time if it is stamped
 * @param stamped whether each row has its own time, and is on no grid
 * @param total the rows in the whole log
 */
record Samples(
    long[] ticks, double[] values, int channels, int references, boolean stamped, long total) {
  static final int MAX_ROWS = 1 << 18;

  /** Eight bytes each, so 16 MiB. */
  private static final int MAX_NUMBERS = 1 << 21;

  private static final int SPARE = 4;
  private static final int STRETCHES = 8;
  private static final int PART_STRETCHES = 4;
  private static final int PREVIEW_ROWS = 8192;

  /** Makes rows of channels alone, on a grid. */
  Samples(long[] ticks, double[] values, int channels, long total) {
    this(ticks, values, channels, 0, false, total);
  }

  /** Reads the whole log, and runs an action at each row, kept or not. */
  static Samples read(LogReader log, int references, Runnable eachRow) {
    int channels = log.columns().size();
    boolean stamped = log.isStamped();
    int width = channels + references + (stamped ? 1 : 0);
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
      System.arraycopy(log.values(), 0, values, rows * width, channels);
      System.arraycopy(log.references(), 0, values, rows * width + channels, references);
      if (stamped) {
        values[(rows + 1) * width - 1] = log.time();
      }
      ticks[rows++] = first + log.tick();
    }
    return new Samples(
        Arrays.copyOf(ticks, rows),
        Arrays.copyOf(values, rows * width),
        channels,
        references,
        stamped,
        total);
  }

  int rows() {
    return ticks.length;
  }

  boolean isWhole() {
    return rows() == total;
  }

  private int width() {
    return channels + references + (stamped ? 1 : 0);
  }

  double value(int row, int channel) {
    return values[row * width() + channel];
  }

  double reference(int row, int reference) {
    return value(row, channels + reference);
  }

  void blankReference(int row, int reference) {
    values[row * width() + channels + reference] = Double.NaN;
  }

  double seconds(int row, double rate) {
    return stamped ? value(row, width() - 1) : (double) ticks[row] / rate;
  }

  /** Copies a row's channels. */
  void copyRow(int row, double[] into) {
    int start = row * width();
    for (int i = 0; i < channels; i++) {
      into[i] = values[start + i];
    }
  }

  /** Refuses a log in which the last so many channels hold too few values for these unknowns. */
  void requireEnough(int sensors, int unknowns) {
    long present =
        IntStream.range(0, rows() * sensors)
            .filter(i -> Double.isFinite(value(i / sensors, channels - 1 - i % sensors)))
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

  /** Returns these rows only. */
  Samples select(int[] rows) {
    int width = width();
    double[] chosen = new double[rows.length * width];
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(values, rows[k] * width, chosen, k * width, width);
    }
    return new Samples(
        Arrays.stream(rows).mapToLong(row -> ticks[row]).toArray(),
        chosen,
        channels,
        references,
        stamped,
        total);
  }

  /** Returns the rows with each gap of over so many ticks made longer by so many more. */
  Samples widened(int longerThan, int by) {
    long[] moved = ticks.clone();
    for (int k = 1; k < moved.length; k++) {
      long gap = ticks[k] - ticks[k - 1];
      moved[k] = moved[k - 1] + gap + (gap > longerThan ? by : 0);
    }
    return new Samples(moved, values, channels, references, stamped, total);
  }

  /** Returns a part that is quick to search on, or this itself if it is short. */
  Samples preview() {
    return part(PREVIEW_ROWS, row -> 0);
  }

  /**
   * Returns up to so many rows, or this itself if it has under twice as many. For each measure of
   * interest they hold a stretch from each quarter, about its first row of the greatest.
   */
  Samples part(int rows, IntToDoubleFunction... interests) {
    if (rows() <= 2 * rows) {
      return this;
    }
    int length = rows / PART_STRETCHES / interests.length;
    int quarter = rows() / PART_STRETCHES;
    BitSet chosen = new BitSet();
    for (IntToDoubleFunction interest : interests) {
      for (int k = 0; k < PART_STRETCHES; k++) {
        int centre = k * quarter;
        for (int row = centre; row < (k + 1) * quarter; row++) {
          centre = interest.applyAsDouble(row) > interest.applyAsDouble(centre) ? row : centre;
        }
        int from = Math.max(k * quarter, Math.min(centre - length / 2, (k + 1) * quarter - length));
        chosen.set(from, from + length);
      }
    }
    return select(chosen.stream().toArray());
  }
}
