package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.TimeInterval;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers a value for the last two periods: a tick's sample, and the time after it. */
final class IntervalCache<T> {
  private record Cached<T>(TimeInterval period, T value) {}

  private final Function<TimeInterval, T> make;
  private @Nullable Cached<T> newer;
  private @Nullable Cached<T> older;

  IntervalCache(Function<TimeInterval, T> make) {
    this.make = make;
  }

  T at(TimeInterval period) {
    if (older != null && older.period() == period) {
      return older.value();
    }
    if (newer == null || newer.period() != period) {
      older = newer;
      newer = new Cached<>(period, make.apply(period));
    }
    return newer.value();
  }
}
