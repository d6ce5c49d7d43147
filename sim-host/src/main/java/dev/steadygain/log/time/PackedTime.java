package dev.steadygain.log.time;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A clock time or a date whose digits are run together as one number, as GPS receivers give them.
 */
enum PackedTime {
  HHMMSS(false, 1),
  HHMMSS_CC(false, 100),
  HHMMSS_MMM(false, 1000),
  YYYYMMDD(true, 1),
  YYYYMMDD_HH(true, 100),
  YYYYMMDD_HHMM(true, 10_000);

  final boolean dated;

  /** What the digits after the seconds, or after the day, multiply the number by. */
  private final double tail;

  PackedTime(boolean dated, double tail) {
    this.dated = dated;
    this.tail = tail;
  }

  /** A packed time is known by its carries: where the number leaps, the time takes a usual step. */
  static @Nullable PackedTime of(double[] numbers) {
    return Arrays.stream(values())
        .filter(packed -> packed.explains(numbers))
        .findFirst()
        .orElse(null);
  }

  /** The seconds from midnight or from 1970; NaN if the digits cannot be that. */
  double seconds(double number) {
    double head = Math.floor(number / tail);
    int high = (int) (head / 10_000);
    int middle = (int) (head / 100 % 100);
    int low = (int) (head % 100);
    double rest = number - head * tail;
    if (!dated) {
      return number >= 0 && high < 24 && middle < 60 && low < 60
          ? 3600.0 * high + 60 * middle + low + rest / tail
          : Double.NaN;
    }
    double hours = tail > 100 ? Math.floor(rest / 100) : rest;
    double minutes = tail > 100 ? rest % 100 : 0;
    return hours <= 24 && minutes < 60
        ? CalendarColumns.midnight(high, middle, low) + 3600 * hours + 60 * minutes
        : Double.NaN;
  }

  private boolean explains(double[] numbers) {
    double[] times = Arrays.stream(numbers).map(this::seconds).toArray();
    Spacing plain = new Spacing(numbers);
    Spacing packed = new Spacing(times);
    if (plain.standsStill()
        || packed.standsStill()
        || Arrays.stream(times).filter(Double::isNaN).count() > times.length / 100) {
      return false;
    }
    for (int i = 1; i < times.length; i++) {
      double step = times[i] - times[i - 1];
      if (numbers[i] - numbers[i - 1] > 2.5 * plain.median()
          && step > 0
          && step < 1.5 * packed.median()) {
        return true;
      }
    }
    return false;
  }
}
