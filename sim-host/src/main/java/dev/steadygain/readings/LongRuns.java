package dev.steadygain.readings;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Keeps the longest runs of one value, and counts the others by length. */
final class LongRuns {
  private static final int KEPT = 16;
  private static final int MIN_READINGS = 16;

  private static final class Run {
    double value;
    double from;
    double to;
    long length;
  }

  /** The number of runs whose length has so many binary digits. */
  private final long[] byDigits = new long[Long.SIZE + 1];

  private final List<Run> longest = new ArrayList<>();
  private Run shortest;

  LongRuns() {
    for (int i = 0; i < KEPT; i++) {
      longest.add(new Run());
    }
    shortest = longest.get(0);
  }

  void add(double value, long length, double from, double to) {
    byDigits[Long.SIZE - Long.numberOfLeadingZeros(length)]++;
    if (length > shortest.length) {
      shortest.value = value;
      shortest.length = length;
      shortest.from = from;
      shortest.to = to;
      for (int i = 0; i < KEPT; i++) {
        shortest = longest.get(i).length < shortest.length ? longest.get(i) : shortest;
      }
    }
  }

  /**
   * Returns the longest run, if it is far longer than the ordinary ones. A value that is held more
   * than once is a rail or a setting, and 0 is something switched off.
   */
  @Nullable StuckSpell stuck(int heldFor, DoublePredicate isCode) {
    int digits = Integer.SIZE - Integer.numberOfLeadingZeros(heldFor);
    while (byDigits[digits + 1] > 0) {
      digits++;
    }
    long ordinary = Math.max(1L << digits, 4L * heldFor);
    List<Run> spells =
        longest.stream()
            .filter(run -> run.length >= Math.max(4 * ordinary, MIN_READINGS))
            .filter(run -> !isCode.test(run.value))
            .toList();
    if (spells.stream().anyMatch(run -> run.value == 0)
        || spells.stream().map(run -> run.value).distinct().count() < spells.size()) {
      return null;
    }
    return spells.stream()
        .max(Comparator.comparingLong(run -> run.length))
        .map(
            run ->
                new StuckSpell(
                    run.value,
                    run.from,
                    run.to - run.from,
                    2.5 * (double) ordinary * (run.to - run.from) / (double) (run.length - 1)))
        .orElse(null);
  }
}
