package dev.steadygain.hal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;

/** The highest rate of a tick that serves several chips in turn. */
public final class RateLimit {
  private RateLimit() {}

  /** Returns the most ticks a second, or ∞. Of its four digits, the last is rounded down. */
  public static double of(List<Timing> chips) {
    double busy = chips.stream().mapToDouble(Timing::busySeconds).sum();
    double rate = 1 / chips.stream().mapToDouble(Timing::shortestPeriod).reduce(busy, Math::max);
    return Double.isFinite(rate)
        ? BigDecimal.valueOf(rate * (1 + 1e-12))
            .round(new MathContext(4, RoundingMode.DOWN))
            .doubleValue()
        : rate;
  }

  /** Throws {@link SettingsException} for the key {@code rate} if it cannot be delivered. */
  public static void check(double rate, List<Timing> chips) {
    for (Timing chip : chips) {
      refuseAboveLimit(rate, List.of(chip));
    }
    refuseAboveLimit(rate, chips.stream().filter(chip -> chip.busySeconds() > 0).toList());
  }

  private static void refuseAboveLimit(double rate, List<Timing> chips) {
    if (rate > of(chips)) {
      throw new SettingsException(
          "rate",
          "rate is "
              + SettingsTable.plain(rate)
              + ", but "
              + chips.stream()
                  .map(Timing::description)
                  .collect(Collectors.joining(" together with "))
              + " delivers at most "
              + SettingsTable.plain(of(chips))
              + " samples a second: lower the rate"
              + chips.stream()
                  .flatMap(chip -> chip.cures().stream())
                  .distinct()
                  .map(cure -> ", " + cure)
                  .collect(Collectors.joining())
              + " or use a faster chip");
    }
  }
}
