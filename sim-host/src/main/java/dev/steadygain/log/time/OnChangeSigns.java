package dev.steadygain.log.time;

import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.LogRow;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tells whether a log looks as if a row was written only when the reading changed. */
final class OnChangeSigns {
  /** A change of so many usual ones is an event, and not noise. */
  static final double LEAP = 6;

  private static final int ENOUGH_ROWS = 20;

  private OnChangeSigns() {}

  /** Returns the sign, as a clause, or an empty text. */
  static String find(List<LogRow> rows, Heading time, Spacing spacing) {
    if (spacing.standsStill()) {
      return "";
    }
    double step = spacing.median();
    int[] gaps =
        IntStream.range(1, rows.size())
            .filter(i -> rows.get(i).time - rows.get(i - 1).time > 1.75 * step)
            .toArray();
    if (gaps.length == 0) {
      return "";
    }
    if (time.fit("last_changed") > 0 || time.fit("last_updated") > 0) {
      return "its time is that of the last change";
    }
    double[] changes = changes(rows, 0);
    if (changes.length < ENOUGH_ROWS || changes[0] == 0) {
      return "";
    }
    if (gaps.length > 2 && changes[changes.length / 4] < 1.01 * changes[0]) {
      return "no reading repeats the one before, though many differ by the least step";
    }
    double leap = LEAP * usualChange(rows, 0);
    return Arrays.stream(gaps)
            .anyMatch(
                i ->
                    i > 1
                        && rows.get(i).time - rows.get(i - 1).time > 8 * step
                        && Math.abs(rows.get(i - 1).values[0] - rows.get(i - 2).values[0]) > leap)
        ? "its rows stop just after a leap"
        : "";
  }

  /** The size of change from row to row that three in four stay within, or NaN. */
  static double usualChange(List<LogRow> rows, int signal) {
    double[] changes = changes(rows, signal);
    return changes.length == 0 ? Double.NaN : changes[3 * (changes.length - 1) / 4];
  }

  private static double[] changes(List<LogRow> rows, int signal) {
    return IntStream.range(1, rows.size())
        .mapToDouble(i -> Math.abs(rows.get(i).values[signal] - rows.get(i - 1).values[signal]))
        .filter(Double::isFinite)
        .sorted()
        .toArray();
  }
}
