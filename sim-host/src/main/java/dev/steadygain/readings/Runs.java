package dev.steadygain.readings;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** The first readings of a column, as runs of one value. */
final class Runs {
  static final int MAX_RUNS = 8192;

  /** A change of so many typical ones is a jump: some eight standard deviations of white noise. */
  private static final double JUMP = 12;

  private final double[] values = new double[MAX_RUNS];
  private final long[] lengths = new long[MAX_RUNS];
  private final double[] starts = new double[MAX_RUNS];
  private int size;

  /** Lengthens the last run if it has this value. */
  void add(double value, long length, double start) {
    if (size == 0 || values[size - 1] != value) {
      values[size] = value;
      starts[size++] = start;
    }
    lengths[size - 1] += length;
  }

  Runs without(DoublePredicate unwanted) {
    Runs kept = new Runs();
    for (int i = 0; i < size; i++) {
      if (!unwanted.test(values[i])) {
        kept.add(values[i], lengths[i], starts[i]);
      }
    }
    return kept;
  }

  int size() {
    return size;
  }

  double value(int run) {
    return values[run];
  }

  long length(int run) {
    return lengths[run];
  }

  double start(int run) {
    return starts[run];
  }

  long readings() {
    return Arrays.stream(lengths, 0, size).sum();
  }

  double[] values() {
    return Arrays.copyOf(values, size);
  }

  /** Returns the change from each run to the next, the short way round if there is a period. */
  double[] changes(double period) {
    return IntStream.range(1, size)
        .mapToDouble(i -> Wrap.shortest(values[i] - values[i - 1], period))
        .toArray();
  }

  /** Returns the lengths in order of size, without the two runs that the log's ends cut short. */
  long[] sortedLengths() {
    return size < 3 ? new long[0] : Arrays.stream(lengths, 1, size - 1).sorted().toArray();
  }

  /** Returns a typical change. It is below the median, since half of all changes may be jumps. */
  double typicalChange(double period) {
    double[] sizes = Arrays.stream(changes(period)).map(Math::abs).sorted().toArray();
    return sizes.length == 0 ? 0 : sizes[(int) (0.35 * (sizes.length - 1))];
  }

  /** Returns the median of the seconds from one run's start to the next's. */
  double typicalDuration() {
    double[] spans =
        IntStream.range(1, size).mapToDouble(i -> starts[i] - starts[i - 1]).sorted().toArray();
    return spans.length == 0 ? 0 : spans[spans.length / 2];
  }

  double leastJump(double period) {
    return JUMP * typicalChange(period);
  }

  /** Returns the share of changes that undo the one before: 2/3 for noise, and 0 for a ramp. */
  double reversals(double period) {
    double[] changes = changes(period);
    return IntStream.range(1, changes.length)
        .map(i -> changes[i] * changes[i - 1] < 0 ? 1 : 0)
        .average()
        .orElse(0);
  }
}
