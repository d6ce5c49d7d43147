package dev.steadygain.hal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The highest tick rates that chips and their buses allow, before the kernel's own overhead. */
final class RateLimit {
  /** Three bytes. The chips' own limits are 18 and 20 clocks a sample, so the bus decides. */
  private static final int MCP3X0X_CLOCKS = 24;

  private static final int MCP4X22_CLOCKS = 16;
  private static final double MCP4X22_SETTLING_SECONDS = 4.5e-6;

  // I2C takes nine clocks a byte, the address included, and one for each start and stop.
  private static final int MCP4725_CLOCKS = 3 * 9 + 2;
  private static final int REGISTER_WRITE_CLOCKS = 4 * 9 + 2;
  private static final int REGISTER_READ_CLOCKS = 5 * 9 + 3;

  /** How late a thread may wake from waiting for a conversion. */
  private static final double WAKE_UP_SECONDS = 100e-6;

  private RateLimit() {}

  static double of(AdcSettings adc, int channels) {
    return roundedDown(1 / tickSeconds(adc, channels, 0));
  }

  static double of(DacSettings dac, int channels) {
    return roundedDown(1 / tickSeconds(dac, channels));
  }

  static void check(AdcSettings adc, double rate, int channels) {
    String others = channels > 1 ? ", read fewer channels" : "";
    if (adc.chip().wire() == BusType.I2C) {
      boolean fastest =
          adc.chip().dataRates().indexOf(adc.dataRate()) == adc.chip().dataRates().size() - 1;
      others += fastest ? "" : ", raise data_rate";
      others += adc.clockHz() < 400_000 ? ", speed up the I2C bus and set clock_hz to match" : "";
    } else if (adc.clockHz() < adc.chip().highestClockHz(adc.vref())) {
      others += ", raise clock_hz (up to " + adc.chip().highestClockHz(adc.vref()) + ")";
    }
    refuseAbove(
        of(adc, channels), rate, describe(adc.chip().id(), channels, adc.clockHz()), others);
  }

  static void check(DacSettings dac, double rate, int channels) {
    String others = dac.clockHz() < dac.chip().highestClockHz() ? ", raise clock_hz" : "";
    refuseAbove(
        of(dac, channels), rate, describe(dac.chip().id(), channels, dac.clockHz()), others);
  }

  static void check(
      AdcSettings adc, int adcChannels, DacSettings dac, int dacChannels, double rate) {
    double highest = roundedDown(1 / tickSeconds(adc, adcChannels, tickSeconds(dac, dacChannels)));
    String both =
        describe(adc.chip().id(), adcChannels, adc.clockHz())
            + " together with "
            + describe(dac.chip().id(), dacChannels, dac.clockHz());
    refuseAbove(highest, rate, both, "");
  }

  /** Returns the length of a tick that also spends {@code otherSeconds} on another chip. */
  private static double tickSeconds(AdcSettings adc, int channels, double otherSeconds) {
    if (adc.chip().wire() == BusType.IIO) {
      return otherSeconds;
    }
    double clock = 1.0 / adc.clockHz();
    if (adc.chip().wire() == BusType.SPI) {
      return channels * MCP3X0X_CLOCKS * clock + otherSeconds;
    }
    double conversion = adc.conversionNanos() * 1e-9 + WAKE_UP_SECONDS;
    double read = REGISTER_READ_CLOCKS * clock;
    if (adc.runsFreely(channels)) {
      // The chip converts continuously, while its configuration is read back.
      return read + Math.max(conversion, read + otherSeconds);
    }
    // Each channel: start, wait, poll, read the result, and at worst check for a reset.
    return channels * (REGISTER_WRITE_CLOCKS * clock + conversion + 3 * read) + otherSeconds;
  }

  private static double tickSeconds(DacSettings dac, int channels) {
    return dac.chip().wire() == BusType.SPI
        ? Math.max((double) channels * MCP4X22_CLOCKS / dac.clockHz(), MCP4X22_SETTLING_SECONDS)
        : (double) channels * MCP4725_CLOCKS / dac.clockHz();
  }

  /** Keeps four digits, so that the rate named in a refusal is itself accepted. */
  private static double roundedDown(double rate) {
    return Double.isFinite(rate)
        ? BigDecimal.valueOf(rate * (1 + 1e-12))
            .round(new MathContext(4, RoundingMode.DOWN))
            .doubleValue()
        : rate;
  }

  private static String describe(String chip, int channels, int clockHz) {
    return chip
        + " with "
        + channels
        + (channels == 1 ? " channel" : " channels")
        + (clockHz > 0 ? " on a " + clockHz + " Hz bus" : "");
  }

  private static void refuseAbove(double highest, double rate, String what, String otherCures) {
    if (rate > highest) {
      throw new SettingsException(
          "rate",
          "rate is "
              + SettingsTable.plain(rate)
              + ", but "
              + what
              + " delivers at most "
              + SettingsTable.plain(highest)
              + " samples a second: lower the rate"
              + otherCures
              + " or use a faster chip");
    }
  }
}
