package dev.steadygain.hal.chip.hx711;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.bus.SpiAddress;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.List;

/**
 * An HX711's table.
 *
 * @param gain 128 or 64 for input A, or 32 for input B
 */
public record Hx711Settings(int gain, SpiAddress spi) implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(List.of("hx711"), Hx711Settings::of);

  static final ChannelScale COUNTS = ChannelScale.ofCodes("counts", 1, -0x80_0000, 0x7F_FFFF);

  private static Hx711Settings of(SettingsTable table) {
    table.allowOnly("gain", "bus", "chip_select", "clock_hz", "provider");
    int clockHz =
        table.integer(
            "clock_hz", 1_000_000, 50_000, 2_500_000, ", for pulses that the chip can follow");
    return new Hx711Settings(
        table.oneOf("gain", 128, List.of(128, 64, 32)), SpiAddress.of(table, 0, clockHz));
  }

  @Override
  public String chip() {
    return "hx711";
  }

  @Override
  public Pace pace() {
    return Pace.POLLED;
  }

  @Override
  public ChannelScale scale(String channel) {
    if (!channels().contains(channel)) {
      throw SettingsTable.noChannel(chip(), channel, "counts");
    }
    return COUNTS;
  }

  @Override
  public List<String> channels() {
    return List.of("counts");
  }

  @Override
  public BusClaim claim() {
    return spi.exclusiveClaim(chip());
  }

  /**
   * A pin sets 10 or 80 conversions a second, and ticks between them are empty: no rate is wrong.
   */
  @Override
  public Timing timing(SourceRequest request) {
    return new Timing(
        Timing.describe(chip(), 1, spi.clockHz()),
        8.0 * Hx711.BYTES_A_READING / spi.clockHz(),
        0,
        List.of());
  }

  @Override
  public Source open(SourceRequest request) {
    return Hx711.open(spi.open(), this, Clock.lowPower());
  }
}
