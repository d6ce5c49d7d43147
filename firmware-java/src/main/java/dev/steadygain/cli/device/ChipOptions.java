package dev.steadygain.cli.device;

import dev.steadygain.hal.AdcSettings;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The keys of an [adc] table, as options. */
final class ChipOptions {
  private final Map<String, Object> table = new HashMap<>();

  @Option(
      names = "--chip",
      order = 1,
      paramLabel = "CHIP",
      description = "mcp3004, mcp3008, mcp3204, mcp3208, ads1015, ads1115 or iio.")
  void chip(String chip) {
    table.put("chip", chip);
  }

  @Option(
      names = "--vref",
      order = 2,
      paramLabel = "VOLTS",
      description = "The reference, or an ADS1x15's supply (default: 3.3).")
  void vref(double volts) {
    table.put("vref", volts);
  }

  @Option(
      names = "--bus",
      order = 3,
      paramLabel = "N",
      description = "The bus (default: 0 for SPI, 1 for I2C).")
  void bus(int bus) {
    table.put("bus", bus);
  }

  @Option(
      names = "--chip-select",
      order = 4,
      paramLabel = "N",
      description = "The SPI chip select (default: 0).")
  void chipSelect(int chipSelect) {
    table.put("chip_select", chipSelect);
  }

  @Option(
      names = "--address",
      order = 5,
      paramLabel = "0xNN",
      converter = Address.class,
      description = "The I2C address (default: 0x48).")
  void address(int address) {
    table.put("address", address);
  }

  @Option(names = "--clock-hz", order = 6, paramLabel = "HZ", description = "The bus clock.")
  void clockHz(int hertz) {
    table.put("clock_hz", hertz);
  }

  @Option(
      names = "--full-scale",
      order = 7,
      paramLabel = "VOLTS",
      description = "An ADS1x15's range.")
  void fullScale(double volts) {
    table.put("full_scale", volts);
  }

  @Option(
      names = "--data-rate",
      order = 8,
      paramLabel = "N",
      description = "An ADS1x15's conversions a second.")
  void dataRate(int rate) {
    table.put("data_rate", rate);
  }

  @Option(
      names = "--device",
      order = 9,
      paramLabel = "NAME",
      description = "An IIO device's name or folder.")
  void device(String device) {
    table.put("device", device);
  }

  boolean namesChip() {
    return table.containsKey("chip");
  }

  boolean isEmpty() {
    return table.isEmpty();
  }

  AdcSettings settings() {
    return AdcSettings.of(table);
  }

  /** Reads an address as i2cdetect shows it, in hexadecimal, with or without 0x. */
  static final class Address implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("(0[xX])?\\p{XDigit}{2}")) {
        throw new TypeConversionException("give two hexadecimal digits, such as 0x49");
      }
      return Integer.parseInt(text.substring(text.length() - 2), 16);
    }
  }
}
