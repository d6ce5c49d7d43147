package dev.steadygain.hal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The plain values of one chip's table in a model file, read with errors that name the key. A key
 * that is absent or null takes its default.
 */
public final class SettingsTable {
  private final Map<String, ?> values;
  private final String chip;

  private SettingsTable(Map<String, ?> values, List<String> chips) {
    this.values = values;
    chip = word("chip", chips);
  }

  /** Hands a table to the family of the chip that it names. */
  public static <S extends ChipSettings> S read(
      Map<String, ?> values, List<ChipFamily<S>> families) {
    SettingsTable table =
        new SettingsTable(
            values, families.stream().flatMap(family -> family.chips().stream()).toList());
    return families.stream()
        .filter(family -> family.chips().contains(table.chip))
        .findFirst()
        .orElseThrow()
        .reader()
        .apply(table);
  }

  public String chip() {
    return chip;
  }

  /** Refuses every key but these and {@code chip}: ignoring one would hide a mistake. */
  public void allowOnly(String... keys) {
    List<String> allowed = Stream.concat(Stream.of("chip"), Stream.of(keys)).toList();
    values.forEach(
        (key, value) -> {
          if (value != null && !allowed.contains(key)) {
            throw new SettingsException(
                key,
                key
                    + " does not apply to "
                    + chip
                    + ": remove it. The keys are "
                    + list(allowed, "and"));
          }
        });
  }

  public boolean has(String key) {
    return values.get(key) != null;
  }

  /** Returns which of the words a key holds, in any letter case. */
  public String word(String key, List<String> choices) {
    Object value = values.get(key);
    for (String choice : choices) {
      if (value instanceof String text && text.equalsIgnoreCase(choice)) {
        return choice;
      }
    }
    throw wrong(
        key,
        value == null ? "missing" : "\"" + value + '"',
        list(choices.stream().map(choice -> '"' + choice + '"').toList(), "or"));
  }

  /** Returns a name or a path, or "" if there is none. */
  public String text(String key) {
    Object value = values.get(key);
    if (value == null) {
      return "";
    }
    if (value instanceof String text) {
      if (text.chars().anyMatch(Character::isISOControl)) {
        throw wrong(key, "not a file name", "a name or a path");
      }
      return text;
    }
    throw wrong(key, value.toString(), "text in quotes");
  }

  public double number(String key, double fallback) {
    Object value = values.get(key);
    if (value == null) {
      return fallback;
    }
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    throw wrong(key, "\"" + value + '"', "a number");
  }

  /** Returns a number within limits, for which {@code why} may give the reason. */
  public double number(String key, double fallback, double lowest, double highest, String why) {
    double value = number(key, fallback);
    if (!(value >= lowest && value <= highest)) {
      throw wrong(
          key, plain(value), "a value from " + plain(lowest) + " to " + plain(highest) + why);
    }
    return value;
  }

  public int integer(String key, int fallback) {
    double value = number(key, fallback);
    if (value != (int) value) {
      throw wrong(key, plain(value), "a whole number below 2^31");
    }
    return (int) value;
  }

  public int integer(String key, int fallback, int lowest, int highest, String why) {
    return (int) number(key, integer(key, fallback), lowest, highest, why);
  }

  /** Returns which of the numbers a key holds. */
  public <N extends Number> N oneOf(String key, N fallback, List<N> choices) {
    double value = number(key, fallback.doubleValue());
    return choices.stream()
        .filter(choice -> choice.doubleValue() == value)
        .findFirst()
        .orElseThrow(() -> wrong(key, plain(value), list(choices, "or")));
  }

  /** Returns the error for a key, with what to write in its place. */
  public static SettingsException wrong(String key, String found, String cure) {
    return new SettingsException(key, key + " is " + found + ": write " + cure);
  }

  /** Returns the error for a channel that a chip lacks, with what to write in its place. */
  public static SettingsException noChannel(String chip, String channel, String cure) {
    return new SettingsException(
        "channel", chip + " has no channel " + channel + ": write " + cure);
  }

  public static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Returns "a, b or c". */
  public static String list(List<?> items, String conjunction) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < items.size(); i++) {
      text.append(i == 0 ? "" : i < items.size() - 1 ? ", " : " " + conjunction + " ");
      text.append(items.get(i));
    }
    return text.toString();
  }

  public static String hex(int value) {
    return value < 0 ? Integer.toString(value) : String.format("0x%02X", value);
  }
}
