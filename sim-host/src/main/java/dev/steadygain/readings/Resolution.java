package dev.steadygain.readings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the step in which readings come: a converter's count, or else the last digit printed. */
final class Resolution {
  /** Wider gaps say nothing, since the step is itself known only to the digits printed. */
  private static final int MAX_MULTIPLE = 4;

  private static final int MAX_DIGITS = 12;

  private Resolution() {}

  /** Returns the step, or 0 if the readings show none. */
  static double of(Runs runs, double period) {
    double[] distinct = Arrays.stream(runs.values()).sorted().distinct().toArray();
    double printed = lastDigit(distinct);
    if (distinct.length == 2) {
      // Two values are a switch's states, unless the readings flicker between them.
      long[] lengths = runs.sortedLengths();
      boolean flickers = lengths.length >= 20 && lengths[lengths.length / 4] <= 2;
      return flickers ? distinct[1] - distinct[0] : 0;
    }
    // A ramp's values are evenly spaced too, but it gives each only once.
    double step = distinct.length < 0.8 * (double) runs.readings() ? lattice(distinct) : 0;
    double[] changes = runs.changes(period);
    long single = Arrays.stream(changes).filter(change -> Math.abs(change) < 2.5 * step).count();
    return step > 1.2 * printed && single >= 4 ? step : printed;
  }

  /**
   * Returns the spacing of sorted values, where nearly all their small gaps are multiples of it.
   */
  private static double lattice(double[] values) {
    double[] gaps =
        IntStream.range(1, values.length)
            .mapToDouble(i -> values[i] - values[i - 1])
            .sorted()
            .toArray();
    if (gaps.length < 2) {
      return 0;
    }
    double least = gaps[gaps.length / 10];
    double[] singles =
        Arrays.stream(gaps).filter(gap -> gap > 0.6 * least && gap < 1.55 * least).toArray();
    double step = Arrays.stream(singles).average().orElseThrow();
    double[] multiples =
        Arrays.stream(gaps)
            .map(gap -> gap / step)
            .filter(size -> size < MAX_MULTIPLE + 0.5)
            .toArray();
    long whole =
        Arrays.stream(multiples)
            .filter(size -> size > 0.5 && Math.abs(size - Math.rint(size)) < 0.27)
            .count();
    return singles.length >= Math.max(2, gaps.length / 4)
            && (double) whole >= 0.95 * multiples.length
        ? step
        : 0;
  }

  /** Returns the value of the last digit that a good part of the values have, 1 at the most. */
  private static double lastDigit(double[] values) {
    if (values.length == 0) {
      return 0;
    }
    BigDecimal[] numbers =
        IntStream.range(0, Math.min(values.length, 200))
            .map(i -> values.length <= 200 ? i : i * values.length / 200)
            .mapToObj(i -> BigDecimal.valueOf(values[i]).stripTrailingZeros())
            .sorted(Comparator.comparingInt(BigDecimal::scale))
            .toArray(BigDecimal[]::new);
    BigDecimal typical = numbers[numbers.length * 3 / 4];
    return typical.precision() > MAX_DIGITS
        ? 0
        : BigDecimal.ONE.movePointLeft(Math.max(0, typical.scale())).doubleValue();
  }
}
