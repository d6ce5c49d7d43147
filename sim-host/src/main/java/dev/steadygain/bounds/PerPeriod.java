package dev.steadygain.bounds;

import dev.steadygain.analysis.Period;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers a value for the last two periods: a tick's sample, and the time after it. */
final class PerPeriod<T> {
  private record Entry<T>(Period period, T value) {}

  private final Function<Period, T> make;
  private @Nullable Entry<T> newer;
  private @Nullable Entry<T> older;

  PerPeriod(Function<Period, T> make) {
    this.make = make;
  }

  T at(Period period) {
    if (older != null && older.period() == period) {
      return older.value();
    }
    if (newer == null || newer.period() != period) {
      older = newer;
      newer = new Entry<>(period, make.apply(period));
    }
    return newer.value();
  }
}
