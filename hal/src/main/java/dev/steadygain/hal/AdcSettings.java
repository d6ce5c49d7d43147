package dev.steadygain.hal;

import com.pi4j.io.i2c.I2C;
import java.util.List;
import java.util.Map;

/**
 * A checked {@code [adc]} table. Nothing here touches hardware or loads native code. Components
 * that the chip has no use for are 0 or empty.
 *
 * @param vref the reference voltage; for an ADS1x15, the supply
 * @param fullScale the ADS1x15's range in volts
 * @param clockHz the SPI clock to set, or the I2C clock that the board is configured for
 * @param dataRate the ADS1x15's conversions a second
 * @param device an IIO device's folder or name; empty for the only one with voltage inputs
 * @param onDemand whether no conversion may begin before the read that asks for it
 */
public record AdcSettings(
    AdcChip chip,
    double vref,
    double fullScale,
    int bus,
    int chipSelect,
    int address,
    int clockHz,
    int dataRate,
    String device,
    BusProvider provider,
    boolean onDemand) {

  /** An ADS1x15 reads truly below ground, as far as its protection diodes allow. */
  private static final double ADS_LOWEST_VOLTS = -0.3;

  /** Checks the values, and throws {@link SettingsException} for the first that is wrong. */
  public AdcSettings {
    SettingsTable.requireBus(chip.wire(), bus, chipSelect);
    if (chip.wire() == BusType.SPI) {
      SettingsTable.requireWithin("vref", vref, 0.25, 5.5, " (the volts on the VREF pin)");
      String why = ", the limits of " + chip.id() + " at " + SettingsTable.plain(vref) + " V";
      SettingsTable.requireWithin("clock_hz", clockHz, 10_000, chip.highestClockHz(vref), why);
    } else if (chip.wire() == BusType.I2C) {
      SettingsTable.requireWithin(
          "vref", vref, 2, 5.5, " (the supply's volts; full_scale sets the range)");
      SettingsTable.requireAddress(address, 0x48, 0x4B);
      SettingsTable.requireWithin("clock_hz", clockHz, 10_000, chip.highestClockHz(vref), "");
      if (!AdcChip.FULL_SCALES.contains(fullScale)) {
        throw SettingsTable.wrong(
            "full_scale",
            SettingsTable.plain(fullScale),
            SettingsTable.list(AdcChip.FULL_SCALES, "or"));
      }
      if (!chip.dataRates().contains(dataRate)) {
        throw SettingsTable.wrong(
            "data_rate", SettingsTable.plain(dataRate), SettingsTable.list(chip.dataRates(), "or"));
      }
    } else if (device.indexOf('\0') >= 0) {
      throw SettingsTable.wrong(
          "device", "not a file name", "a folder or a name, such as \"iio:device0\"");
    }
  }

  /** Returns a chip's default settings. */
  public static AdcSettings of(String chip) {
    return of(Map.of("chip", chip));
  }

  /**
   * Reads a table whose keys are as in the model file, and whose values are strings and numbers. A
   * key that is absent or null takes its default.
   *
   * @throws SettingsException naming the key that is wrong
   */
  public static AdcSettings of(Map<String, ?> table) {
    SettingsTable keys = new SettingsTable(table);
    AdcChip chip = keys.choice("chip", AdcChip.values());
    double vref = keys.number("vref", 3.3);
    return switch (chip.wire()) {
      case SPI -> onSpi(chip, vref, keys);
      case I2C -> onI2c(chip, vref, keys);
      case IIO -> onIio(vref, keys);
    };
  }

  private static AdcSettings onSpi(AdcChip chip, double vref, SettingsTable keys) {
    keys.allowOnly(
        chip.id(), List.of("chip", "vref", "bus", "chip_select", "clock_hz", "provider"));
    int bus = keys.integer("bus", 0);
    int chipSelect = keys.integer("chip_select", 0);
    // By default, only a clock that the data sheet guarantees.
    int clockHz = keys.integer("clock_hz", chip.highestClockHz(vref >= 5 ? 5 : 2.7));
    return new AdcSettings(
        chip, vref, 0, bus, chipSelect, 0, clockHz, 0, "", keys.provider(), false);
  }

  private static AdcSettings onI2c(AdcChip chip, double vref, SettingsTable keys) {
    keys.allowOnly(
        chip.id(),
        List.of(
            "chip", "vref", "full_scale", "bus", "address", "clock_hz", "data_rate", "provider"));
    double fullScale =
        keys.number("full_scale", vref > 4.096 ? 6.144 : vref > 2.048 ? 4.096 : 2.048);
    int bus = keys.integer("bus", 1);
    int address = keys.integer("address", 0x48);
    int clockHz = keys.integer("clock_hz", 100_000);
    int dataRate = keys.integer("data_rate", chip.dataRates().get(chip.dataRates().size() - 1));
    return new AdcSettings(
        chip, vref, fullScale, bus, 0, address, clockHz, dataRate, "", keys.provider(), false);
  }

  private static AdcSettings onIio(double vref, SettingsTable keys) {
    keys.allowOnly("iio", List.of("chip", "vref", "device"));
    String device = keys.text("device", "");
    return new AdcSettings(
        AdcChip.IIO, vref, 0, 0, 0, 0, 0, 0, device, BusProvider.STEADYGAIN, false);
  }

  /**
   * Returns the settings for an ADC whose input follows a DAC, so that a conversion from before the
   * DAC's last write would be wrong.
   */
  public AdcSettings behindDac() {
    return new AdcSettings(
        chip, vref, fullScale, bus, chipSelect, address, clockHz, dataRate, device, provider, true);
  }

  /** Tells whether the chip converts between reads, with this many channels in each. */
  public boolean runsFreely(int channelCount) {
    return chip.wire() == BusType.I2C && channelCount == 1 && !onDemand;
  }

  /** Returns the number of inputs. */
  public int channels() {
    return chip.channels();
  }

  /** Returns the size of a step, or 0 for IIO, where it is not known. */
  public double voltsPerCode() {
    return switch (chip.wire()) {
      case SPI -> vref / (1 << chip.bits());
      case I2C -> fullScale / (1 << (chip.bits() - 1));
      case IIO -> 0;
    };
  }

  /** Returns the lower rail, or −∞ for IIO. */
  public double lowestVolts() {
    return quantise(Double.NEGATIVE_INFINITY);
  }

  /** Returns the upper rail, or ∞ for IIO. */
  public double highestVolts() {
    return quantise(Double.POSITIVE_INFINITY);
  }

  /**
   * Returns what the driver would report for a voltage, without allocating. NaN stays NaN, and IIO
   * changes nothing.
   */
  public double quantise(double volts) {
    if (chip == AdcChip.IIO || Double.isNaN(volts)) {
      return volts;
    }
    double step = voltsPerCode();
    return Math.max(lowestCode(), Math.min(highestCode(), Math.round(volts / step))) * step;
  }

  /** Returns whether a reported voltage is at or beyond a rail. */
  public boolean atRail(double volts) {
    return volts <= lowestVolts() || volts >= highestVolts();
  }

  private long lowestCode() {
    return chip.wire() == BusType.SPI
        ? 0
        : Math.round(Math.max(-fullScale, ADS_LOWEST_VOLTS) / voltsPerCode());
  }

  private long highestCode() {
    return chip.wire() == BusType.SPI
        ? (1L << chip.bits()) - 1
        : Math.min((1L << (chip.bits() - 1)) - 1, Math.round(vref / voltsPerCode()));
  }

  /** Returns the longest that an ADS1x15 conversion takes: waking, then a clock 10% slow. */
  public long conversionNanos() {
    return dataRate == 0 ? 0 : 25_000 + (long) Math.ceil(1e9 / (0.9 * dataRate));
  }

  /** Returns the most ticks a second with this many channels read in each, or ∞ for IIO. */
  public double highestRate(int channelCount) {
    return RateLimit.of(this, channelCount);
  }

  /** Throws {@link SettingsException} for the key {@code channel} if the chip lacks this input. */
  public void checkChannel(int channel) {
    SettingsTable.requireChannel(chip.id(), channel, channels());
  }

  /** Throws {@link SettingsException} for the key {@code rate} if it cannot be delivered. */
  public void checkRate(double rate, int channelCount) {
    RateLimit.check(this, rate, channelCount);
  }
}
