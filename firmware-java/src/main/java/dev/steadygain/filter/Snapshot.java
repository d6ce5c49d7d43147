package dev.steadygain.filter;

import org.jspecify.annotations.Nullable;

/**
 * Copies what a filter remembers to an array of numbers, or back. Each part lists its fields once,
 * as {@code x = snapshot.of(x)}, for both ways.
 */
final class Snapshot {
  private double @Nullable [] numbers;
  private boolean saving;
  private int next;

  /** Starts a pass. With no array it only counts. */
  Snapshot begin(double @Nullable [] array, int offset, boolean save) {
    numbers = array;
    saving = save;
    next = offset;
    return this;
  }

  int position() {
    return next;
  }

  double of(double value) {
    int at = next++;
    if (numbers == null) {
      return value;
    }
    if (saving) {
      numbers[at] = value;
    }
    return numbers[at];
  }

  long of(long value) {
    return (long) of((double) value);
  }

  int of(int value) {
    return (int) of((double) value);
  }

  boolean of(boolean value) {
    return of(value ? 1 : 0) != 0;
  }

  void of(double[] values) {
    if (numbers != null && saving) {
      System.arraycopy(values, 0, numbers, next, values.length);
    } else if (numbers != null) {
      System.arraycopy(numbers, next, values, 0, values.length);
    }
    next += values.length;
  }

  void of(int[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = of(values[i]);
    }
  }

  void of(boolean[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = of(values[i]);
    }
  }
}
