package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.source.SourceSettings;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The keys of a source's table, as options. */
final class ChipOptions {
  private final Map<String, Object> table = new HashMap<>();

  @Option(
      names = "--chip",
      order = 1,
      paramLabel = "CHIP",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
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
      description = "The I2C address (default: the chip's lowest).")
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
      description = "A kernel device's name or folder, or a serial port.")
  void device(String device) {
    table.put("device", device);
  }

  @Option(
      names = "--set",
      order = 10,
      paramLabel = "KEY=VALUE",
      description = "Any other key of the chip, as in gain=64.")
  void others(Map<String, String> keys) {
    keys.forEach((key, text) -> table.put(key, numberOrWord(text)));
  }

  private static Object numberOrWord(String text) {
    try {
      return text.matches("0[xX].*")
          ? Integer.decode(text).doubleValue()
          : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return text;
    }
  }

  boolean namesChip() {
    return table.containsKey("chip");
  }

  boolean isEmpty() {
    return table.isEmpty();
  }

  SourceSettings settings() {
    return SettingsTable.read(table, Wiring.FAMILIES);
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Wiring.FAMILIES.stream().flatMap(family -> family.chips().stream()).iterator();
    }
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
