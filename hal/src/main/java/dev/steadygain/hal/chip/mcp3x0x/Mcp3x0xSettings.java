package dev.steadygain.hal.chip.mcp3x0x;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.ChipFamily.ExampleKey;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.bus.SpiAddress;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An MCP3x0x's table. Its name gives the rest: 30 for 10 bits or 32 for 12, then the inputs.
 *
 * @param vref the volts on the VREF pin
 */
public record Mcp3x0xSettings(String chip, double vref, SpiAddress spi) implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(
          List.of("mcp3004", "mcp3008", "mcp3204", "mcp3208"),
          Mcp3x0xSettings::of,
          List::of,
          List.of(
              new ExampleKey("vref = 3.3", "the volts on the chip's VREF pin"),
              new ExampleKey("bus = 0", "with chip_select, this is /dev/spidev0.0"),
              new ExampleKey("chip_select = 0", "")));

  /** Three bytes. The chips' own limits are 18 and 20 clocks a sample, so the bus decides. */
  private static final int CLOCKS_A_SAMPLE = 24;

  private static final int SINGLE_ENDED = 0b1000;

  private static Mcp3x0xSettings of(SettingsTable table) {
    table.allowOnly("vref", "bus", "chip_select", "clock_hz", "provider");
    String chip = table.chip();
    double vref = table.number("vref", 3.3, 0.25, 5.5, " (the volts on the VREF pin)");
    // By default, only a clock that the data sheet guarantees.
    int clockHz =
        table.integer(
            "clock_hz",
            highestClockHz(chip, vref >= 5 ? 5 : 2.7),
            10_000,
            highestClockHz(chip, vref),
            ", the limits of " + chip + " at " + SettingsTable.plain(vref) + " V");
    return new Mcp3x0xSettings(chip, vref, SpiAddress.of(table, 0, clockHz));
  }

  /** Interpolates between the data sheet's limits at 2.7 V and 5 V. */
  private static int highestClockHz(String chip, double supply) {
    double share = Math.max(0, Math.min(1, (supply - 2.7) / (5 - 2.7)));
    double hertz = bits(chip) == 10 ? 1_350_000 + share * 2_250_000 : 1_000_000 + share * 1_000_000;
    return (int) Math.round(hertz / 10_000) * 10_000;
  }

  private static int bits(String chip) {
    return chip.startsWith("mcp30") ? 10 : 12;
  }

  int bits() {
    return bits(chip);
  }

  private int inputs() {
    return chip.endsWith("4") ? 4 : 8;
  }

  /**
   * Returns the four bits that select an input or a pair, whose first input is the positive one.
   */
  int selector(String channel) {
    for (int input = 0; input < inputs(); input++) {
      if (channel.equals(Integer.toString(input))) {
        return SINGLE_ENDED | input;
      }
      if (channel.equals(input + "-" + (input ^ 1))) {
        return input;
      }
    }
    String cure = "one from 0 to " + (inputs() - 1);
    throw SettingsTable.noChannel(
        chip,
        channel,
        channel.matches("\\d+")
            ? cure
            : cure + ", or a pair of neighbours such as 0-1, 1-0 or 2-3");
  }

  @Override
  public Pace pace() {
    return Pace.PROMPT;
  }

  @Override
  public ChannelScale scale(String channel) {
    selector(channel);
    return ChannelScale.ofCodes(ChannelScale.VOLTS, vref / (1 << bits()), 0, (1 << bits()) - 1);
  }

  @Override
  public List<String> channels() {
    return IntStream.range(0, inputs()).mapToObj(Integer::toString).toList();
  }

  @Override
  public BusClaim claim() {
    return spi.claim();
  }

  @Override
  public Timing timing(SourceRequest request) {
    int channels = request.channels().size();
    List<String> cures = new ArrayList<>(channels > 1 ? List.of("read fewer channels") : List.of());
    cures.addAll(speedAdvice());
    return new Timing(
        Timing.describe(chip, channels, spi.clockHz()),
        (double) channels * CLOCKS_A_SAMPLE / spi.clockHz(),
        0,
        cures);
  }

  @Override
  public List<String> speedAdvice() {
    int highest = highestClockHz(chip, vref);
    return spi.clockHz() < highest ? List.of("raise clock_hz (up to " + highest + ")") : List.of();
  }

  @Override
  public String zeroAdvice() {
    return "An unplugged or unpowered "
        + chip
        + " reads so, with MISO stuck low: a Pi 2 to 4 pulls it down. Check the chip's power and"
        + " its DOUT, CLK and CS wires. A 10 kΩ pull-up from MISO to 3.3 V makes an absent chip"
        + " show as miso-high.";
  }

  @Override
  public Source open(SourceRequest request) {
    return new Mcp3x0x(spi.open(), this, request.channels());
  }
}
