package dev.steadygain.hal;

import java.util.List;
import java.util.Map;

/**
 * A checked {@code [dac]} table. Nothing here touches hardware or loads native code. Components
 * that the chip has no use for are 0.
 *
 * @param vref the full scale: the MCP4725's supply, the MCP4922's reference, and for the MCP4822
 *     2.048 or 4.096, which selects its gain
 * @param clockHz the SPI clock to set, or the I2C clock that the board is configured for
 */
public record DacSettings(
    DacChip chip,
    double vref,
    int bus,
    int chipSelect,
    int address,
    int clockHz,
    BusProvider provider) {

  /** Checks the values, and throws {@link SettingsException} for the first that is wrong. */
  public DacSettings {
    SettingsTable.requireBus(chip.wire(), bus, chipSelect);
    SettingsTable.requireWithin("clock_hz", clockHz, 10_000, chip.highestClockHz(), "");
    if (chip == DacChip.MCP4725) {
      SettingsTable.requireWithin("vref", vref, 2.7, 5.5, " (the supply's volts)");
      SettingsTable.requireAddress(address, 0x60, 0x67);
    } else if (chip == DacChip.MCP4922) {
      SettingsTable.requireWithin("vref", vref, 0.04, 5.5, " (the volts on the VREF pins)");
    } else if (vref != 2.048 && vref != 4.096) {
      throw SettingsTable.wrong(
          "vref", SettingsTable.plain(vref), "2.048 or 4.096, since mcp4822 has its own reference");
    }
  }

  /** Returns a chip's default settings. */
  public static DacSettings of(String chip) {
    return of(Map.of("chip", chip));
  }

  /**
   * Reads a table whose keys are as in the model file, and whose values are strings and numbers. A
   * key that is absent or null takes its default.
   *
   * @throws SettingsException naming the key that is wrong
   */
  public static DacSettings of(Map<String, ?> table) {
    SettingsTable keys = new SettingsTable(table);
    DacChip chip = keys.choice("chip", DacChip.values());
    boolean spi = chip.wire() == BusType.SPI;
    keys.allowOnly(
        chip.id(),
        List.of("chip", "vref", "bus", spi ? "chip_select" : "address", "clock_hz", "provider"));
    return new DacSettings(
        chip,
        keys.number("vref", chip == DacChip.MCP4822 ? 2.048 : 3.3),
        keys.integer("bus", spi ? 0 : 1),
        // Chip select 0 is left to the ADC.
        keys.integer("chip_select", spi ? 1 : 0),
        keys.integer("address", spi ? 0 : 0x60),
        keys.integer("clock_hz", spi ? 4_000_000 : 100_000),
        keys.provider());
  }

  /** Returns the number of outputs. */
  public int channels() {
    return chip.channels();
  }

  public int highestCode() {
    return (1 << chip.bits()) - 1;
  }

  public double voltsPerCode() {
    return vref / (1 << chip.bits());
  }

  public double lowestVolts() {
    return 0;
  }

  public double highestVolts() {
    return volts(highestCode());
  }

  /** Returns the code nearest to a voltage, clipped to the chip's range; 0 for NaN. */
  public int code(double volts) {
    return (int) Math.max(0, Math.min(highestCode(), Math.round(volts / voltsPerCode())));
  }

  /** Returns the voltage that a code gives. */
  public double volts(int code) {
    return code * voltsPerCode();
  }

  /** Returns the most ticks a second with this many channels written in each. */
  public double highestRate(int channelCount) {
    return RateLimit.of(this, channelCount);
  }

  /** Throws {@link SettingsException} for the key {@code channel} if the chip lacks this output. */
  public void checkChannel(int channel) {
    SettingsTable.requireChannel(chip.id(), channel, channels());
  }

  /** Throws {@link SettingsException} for the key {@code rate} if it cannot be delivered. */
  public void checkRate(double rate, int channelCount) {
    RateLimit.check(this, rate, channelCount);
  }

  /**
   * Checks that this DAC can work beside an ADC: on its own chip select, and with time in each tick
   * for the transfers of both.
   *
   * @throws SettingsException for the key {@code chip_select} or {@code rate}
   */
  public void checkBeside(AdcSettings adc, double rate, int adcChannels, int dacChannels) {
    boolean bothSpi = chip.wire() == BusType.SPI && adc.chip().wire() == BusType.SPI;
    if (bothSpi && bus == adc.bus() && chipSelect == adc.chipSelect()) {
      throw SettingsTable.wrong(
          "chip_select", chipSelect + ", which the ADC has", chipSelect == 0 ? "1" : "0");
    }
    RateLimit.check(adc, adcChannels, this, dacChannels, rate);
  }
}
