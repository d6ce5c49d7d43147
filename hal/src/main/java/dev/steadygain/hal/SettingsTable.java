package dev.steadygain.hal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The plain values of one table of a model file, read with errors that name the key. */
final class SettingsTable {
  private final Map<String, ?> values;

  SettingsTable(Map<String, ?> values) {
    this.values = values;
  }

  /** Refuses every key that the chip has no use for: ignoring one would hide a mistake. */
  void allowOnly(String chip, List<String> allowed) {
    for (Map.Entry<String, ?> entry : values.entrySet()) {
      String key = entry.getKey();
      if (entry.getValue() != null && !allowed.contains(key)) {
        throw new SettingsException(
            key,
            key
                + " does not apply to "
                + chip
                + ": remove it. The keys are "
                + list(allowed, "and"));
      }
    }
  }

  <E extends Enum<E>> E choice(String key, E[] choices) {
    Object value = values.get(key);
    List<String> ids = new ArrayList<>();
    for (E choice : choices) {
      if (value instanceof String text && text.equalsIgnoreCase(choice.name())) {
        return choice;
      }
      ids.add('"' + id(choice) + '"');
    }
    throw wrong(key, value == null ? "missing" : "\"" + value + '"', list(ids, "or"));
  }

  BusProvider provider() {
    return values.get("provider") == null
        ? BusProvider.STEADYGAIN
        : choice("provider", BusProvider.values());
  }

  String text(String key, String fallback) {
    Object value = values.get(key);
    if (value == null) {
      return fallback;
    }
    if (value instanceof String text) {
      return text;
    }
    throw wrong(key, value.toString(), "text in quotes");
  }

  double number(String key, double fallback) {
    Object value = values.get(key);
    if (value == null) {
      return fallback;
    }
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    throw wrong(key, "\"" + value + '"', "a number");
  }

  int integer(String key, int fallback) {
    double value = number(key, fallback);
    if (value != (int) value) {
      throw wrong(key, plain(value), "a whole number below 2^31");
    }
    return (int) value;
  }

  static void requireWithin(String key, double value, double lowest, double highest, String why) {
    if (!(value >= lowest && value <= highest)) {
      throw wrong(
          key, plain(value), "a value from " + plain(lowest) + " to " + plain(highest) + why);
    }
  }

  /** Pi4J numbers SPI buses up to 6 and chip selects up to 2. */
  static void requireBus(BusType wire, int bus, int chipSelect) {
    requireWithin("bus", bus, 0, wire == BusType.SPI ? 6 : 255, "");
    requireWithin("chip_select", chipSelect, 0, 2, "");
  }

  static void requireAddress(int address, int lowest, int highest) {
    if (address < lowest || address > highest) {
      throw wrong("address", hex(address), "one from " + hex(lowest) + " to " + hex(highest));
    }
  }

  static void requireChannel(String chip, int channel, int channels) {
    if (channel < 0 || channel >= channels) {
      String cure = channels == 1 ? "0" : "one from 0 to " + (channels - 1);
      throw new SettingsException(
          "channel", chip + " has no channel " + channel + ": write " + cure);
    }
  }

  static SettingsException wrong(String key, String found, String cure) {
    return new SettingsException(key, key + " is " + found + ": write " + cure);
  }

  static String id(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }

  static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  static String list(List<?> items, String conjunction) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < items.size(); i++) {
      text.append(i == 0 ? "" : i < items.size() - 1 ? ", " : " " + conjunction + " ");
      text.append(items.get(i));
    }
    return text.toString();
  }

  private static String hex(int value) {
    return value < 0
        ? Integer.toString(value)
        : "0x" + Integer.toHexString(value).toUpperCase(Locale.ROOT);
  }
}
