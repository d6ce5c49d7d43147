package dev.steadygain.readings;

import java.util.Arrays;

/** Tells why readings repeat: a slow sensor is read too often, or a signal creeps through steps. */
final class Holds {
  private static final int MIN_RUNS = 8;

  private Holds() {}

  /** Returns for how many readings each sample is repeated, or 1. */
  static int heldFor(Runs runs, double resolution, double period) {
    long[] lengths = runs.sortedLengths();
    if (lengths.length < MIN_RUNS) {
      return 1;
    }
    long held =
        singleSteps(runs, resolution, period) < 0.4
            ? usualLength(lengths)
            : runs.reversals(period) > 0.2 ? commonDivisor(lengths) : 1;
    return (int) Math.min(held, 1_000_000);
  }

  private static double singleSteps(Runs runs, double resolution, double period) {
    return Arrays.stream(runs.changes(period))
        .map(change -> Math.abs(change) < 1.5 * resolution ? 1 : 0)
        .average()
        .orElse(0);
  }

  /**
   * Where changes span many steps, a repeat is no chance. Of two lengths that alternate the longer
   * is taken, so that no sample counts twice.
   */
  private static long usualLength(long[] lengths) {
    long median = lengths[lengths.length / 2];
    long[] near =
        Arrays.stream(lengths)
            .filter(length -> Math.abs(length - median) <= 1 + median / 4)
            .toArray();
    long exact = Arrays.stream(near).filter(length -> length == median).count();
    if (near.length < 0.75 * lengths.length) {
      return 1;
    }
    return (double) exact >= 0.7 * near.length ? median : near[near.length * 9 / 10];
  }

  /** Where changes are single steps, the next sample often repeats too, and runs are multiples. */
  private static long commonDivisor(long[] lengths) {
    long least = lengths[lengths.length / 20];
    double unit =
        Arrays.stream(lengths)
            .filter(length -> Math.abs(length - least) <= (least < 4 ? 0 : 1))
            .average()
            .orElseThrow();
    long[] telling =
        Arrays.stream(lengths).filter(length -> (double) length < 4.5 * unit).toArray();
    long whole =
        Arrays.stream(telling)
            .filter(
                length -> Math.abs(Wrap.shortest((double) length, unit)) < Math.min(1.5, unit / 6))
            .count();
    return telling.length >= 2 * MIN_RUNS && (double) whole >= 0.9 * telling.length
        ? (long) Math.ceil(unit - 0.25)
        : 1;
  }

  /**
   * Returns the mean number of readings that the signal takes to pass a step, where it passes them
   * one by one and always slowly; else 1. A flicker back to the step before is no progress.
   */
  static int dwell(Runs runs, double resolution, double period) {
    if (singleSteps(runs, resolution, period) < 0.9) {
      return 1;
    }
    long[] dwells = new long[runs.size()];
    int count = 0;
    for (int i = 2; i < runs.size(); i++) {
      count += runs.value(i) == runs.value(i - 2) ? 0 : 1;
      dwells[count] += runs.length(i);
    }
    if (count < 4) {
      return 1;
    }
    long[] whole = Arrays.stream(dwells, 1, count).sorted().toArray();
    double mean = Arrays.stream(whole).average().orElseThrow();
    // Long rests between quick moves must not pass for creeping.
    return (int) Math.min(1e6, Math.min(mean, 2.0 * (double) whole[whole.length / 4]));
  }
}
