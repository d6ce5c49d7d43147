package dev.steadygain.log.time;

import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Mends a time whose milliseconds were printed without their leading zeros, so that 10:00:00.20 is
 * 20 ms past the second and comes before 10:00:00.100.
 */
final class UnpaddedFraction {
  private UnpaddedFraction() {}

  /** Returns the digits that the fraction should have, or 0 if it is a decimal as it stands. */
  static int digits(TableExtent table, int column, ToDoubleFunction<Cells> time) {
    int[] most = new int[1];
    boolean[] padded = new boolean[1];
    table.forEachRow(
        row -> {
          int from = start(row, column);
          int length = length(row, column, from);
          most[0] = Math.max(most[0], length);
          padded[0] |= length > 1 && row.bytes[from] == '0';
        });
    if (padded[0] || most[0] < 2 || most[0] > 9) {
      return 0;
    }
    List<double[]> rows = new ArrayList<>();
    table.forEachRow(
        row -> rows.add(new double[] {time.applyAsDouble(row), correction(row, column, most[0])}));
    rows.removeIf(row -> Double.isNaN(row[0]));
    double size = rows.stream().mapToDouble(row -> Math.abs(row[1])).sum();
    boolean smoother = roughness(rows, 0) - roughness(rows, 1) > 0.25 * size;
    return smoother && rows.stream().filter(row -> row[1] != 0).count() > 2 ? most[0] : 0;
  }

  /** What to add to the time as it was read with a decimal fraction. */
  static double correction(Cells row, int column, int digits) {
    int from = start(row, column);
    int length = length(row, column, from);
    double count = 0;
    for (int i = from; i < from + length; i++) {
      count = 10 * count + (row.bytes[i] - '0');
    }
    return length >= digits ? 0 : count / Math.pow(10, digits) - count / Math.pow(10, length);
  }

  /** How much the steps change from one to the next, with so much of each correction. */
  private static double roughness(List<double[]> rows, double share) {
    double[] times = rows.stream().mapToDouble(row -> row[0] + share * row[1]).toArray();
    return IntStream.range(2, times.length)
        .mapToDouble(i -> Math.abs(times[i] - 2 * times[i - 1] + times[i - 2]))
        .sum();
  }

  /** The fraction follows a mark that no colon follows, or a third colon. */
  private static int start(Cells row, int column) {
    int start = row.end(column);
    int colons = 0;
    for (int i = row.start(column);
        i < row.end(column) && !(colons > 1 && (row.bytes[i] == '+' || row.bytes[i] == '-'));
        i++) {
      if (row.bytes[i] == ':') {
        start = ++colons == 3 ? i + 1 : row.end(column);
      } else if (row.bytes[i] == '.' || row.bytes[i] == ',') {
        start = i + 1;
      }
    }
    return start;
  }

  private static int length(Cells row, int column, int from) {
    int end = from;
    while (end < row.end(column) && Cells.isDigit(row.bytes[end])) {
      end++;
    }
    return end < row.end(column) && (row.bytes[end] | 0x20) == 'e' ? 0 : end - from;
  }
}
