package dev.steadygain.hal.chip.ads1x15;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.ChipFamily.ExampleKey;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.bus.I2cAddress;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An ADS1015's or ADS1115's table.
 *
 * @param supply the key {@code vref}: no input reads above it
 * @param fullScale the range in volts
 * @param dataRate the conversions a second
 */
public record Ads1x15Settings(
    String chip, double supply, double fullScale, int dataRate, I2cAddress i2c)
    implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(
          List.of("ads1015", "ads1115"),
          Ads1x15Settings::of,
          Ads1x15Settings::find,
          List.of(
              new ExampleKey("full_scale = 4.096", "the volts that give the highest code"),
              new ExampleKey("bus = 1", "this is /dev/i2c-1"),
              new ExampleKey("address = 0x48", "with the ADDR pin on ground")));

  // Each list is in the order of its field's values in the configuration register.
  private static final List<String> INPUTS =
      List.of("0-1", "0-3", "1-3", "2-3", "0", "1", "2", "3");
  private static final List<Double> FULL_SCALES = List.of(6.144, 4.096, 2.048, 1.024, 0.512, 0.256);
  private static final List<Integer> ADS1015_RATES = List.of(128, 250, 490, 920, 1600, 2400, 3300);
  private static final List<Integer> ADS1115_RATES = List.of(8, 16, 32, 64, 128, 250, 475, 860);

  private static final int LOWEST_ADDRESS = 0x48;
  private static final int HIGHEST_ADDRESS = 0x4B;

  /** An input reads truly below ground, as far as its protection diodes allow. */
  private static final double LOWEST_VOLTS = -0.3;

  /** How late a thread may wake from waiting for a conversion. */
  private static final double WAKE_UP_SECONDS = 100e-6;

  private static Ads1x15Settings of(SettingsTable table) {
    table.allowOnly("vref", "full_scale", "bus", "address", "clock_hz", "data_rate", "provider");
    double supply =
        table.number("vref", 3.3, 2, 5.5, " (the supply's volts; full_scale sets the range)");
    List<Integer> rates = rates(table.chip());
    return new Ads1x15Settings(
        table.chip(),
        supply,
        table.oneOf(
            "full_scale", supply > 4.096 ? 6.144 : supply > 2.048 ? 4.096 : 2.048, FULL_SCALES),
        table.oneOf("data_rate", rates.get(rates.size() - 1), rates),
        I2cAddress.of(table, LOWEST_ADDRESS, HIGHEST_ADDRESS, 3_400_000));
  }

  private static List<Integer> rates(String chip) {
    return chip.equals("ads1015") ? ADS1015_RATES : ADS1115_RATES;
  }

  private static List<Finding> find() {
    Map<String, String> units = new LinkedHashMap<>();
    INPUTS.stream()
        .sorted(Comparator.comparing(String::length))
        .forEach(input -> units.put(input, ChannelScale.VOLTS));
    return I2cAddress.scan(LOWEST_ADDRESS, HIGHEST_ADDRESS, Ads1x15::isOn).stream()
        .map(
            i2c ->
                new Finding(
                    "ads",
                    "an ADS1115, or an ADS1015, at " + i2c.describe(),
                    "ads1115",
                    i2c.settings(),
                    units))
        .toList();
  }

  int bits() {
    return chip.equals("ads1015") ? 12 : 16;
  }

  /** Returns the configuration's fields MUX, PGA and DR. */
  int fields(String channel) {
    return INPUTS.indexOf(channel) << 12
        | FULL_SCALES.indexOf(fullScale) << 9
        | rates(chip).indexOf(dataRate) << 5;
  }

  /** Returns the longest that a conversion takes: waking, then a clock 10% slow. */
  long conversionNanos() {
    return 25_000 + (long) Math.ceil(1e9 / (0.9 * dataRate));
  }

  /** Tells whether the chip converts between reads. */
  static boolean runsFreely(SourceRequest request) {
    return request.channels().size() == 1 && !request.behindDac();
  }

  @Override
  public Pace pace() {
    return Pace.WAITING;
  }

  @Override
  public ChannelScale scale(String channel) {
    if (!INPUTS.contains(channel)) {
      String pairs = channel.matches("\\d+") ? "" : ", or the pair 0-1, 0-3, 1-3 or 2-3";
      throw SettingsTable.noChannel(chip, channel, "one from 0 to 3" + pairs);
    }
    long half = 1L << (bits() - 1);
    double step = fullScale / half;
    double lowest = channel.contains("-") ? -supply : LOWEST_VOLTS;
    return ChannelScale.ofCodes(
        ChannelScale.VOLTS,
        step,
        Math.max(-half, Math.round(lowest / step)),
        Math.min(half - 1, Math.round(supply / step)));
  }

  @Override
  public List<String> channels() {
    return INPUTS.subList(4, 8);
  }

  @Override
  public BusClaim claim() {
    return i2c.claim();
  }

  @Override
  public Timing timing(SourceRequest request) {
    int channels = request.channels().size();
    List<String> cures = new ArrayList<>(channels > 1 ? List.of("read fewer channels") : List.of());
    cures.addAll(dataRateAdvice());
    cures.addAll(i2c.cures());
    String description = Timing.describe(chip, channels, i2c.clockHz());
    double conversion = conversionNanos() * 1e-9 + WAKE_UP_SECONDS;
    double read = i2c.readSeconds(2);
    if (runsFreely(request)) {
      // The chip converts on, while its configuration is read back.
      return new Timing(description, 2 * read, read + conversion, cures);
    }
    // Each channel: start, wait, poll, read the result, and at worst check for a reset.
    return new Timing(
        description, channels * (i2c.writeSeconds(3) + conversion + 3 * read), 0, cures);
  }

  @Override
  public List<String> speedAdvice() {
    return Stream.concat(dataRateAdvice().stream(), Stream.of(I2cAddress.SPEED_ADVICE)).toList();
  }

  private List<String> dataRateAdvice() {
    return rates(chip).stream().anyMatch(rate -> rate > dataRate)
        ? List.of("raise data_rate")
        : List.of();
  }

  @Override
  public Source open(SourceRequest request) {
    return Ads1x15.open(i2c.open(), this, request, Clock.lowPower());
  }
}
