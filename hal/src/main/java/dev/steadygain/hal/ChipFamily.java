package dev.steadygain.hal;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Chips that share their keys and their driver.
 *
 * @param chips the names that users write
 * @param reader checks a table, and throws {@link SettingsException} for the first wrong key
 * @param finder looks for such chips on this board, and changes none of their settings
 * @param exampleKeys the usual keys of an ADC, for a new model file; none for other chips
 */
public record ChipFamily<S extends ChipSettings>(
    List<String> chips,
    Function<SettingsTable, S> reader,
    Supplier<List<Finding>> finder,
    List<ExampleKey> exampleKeys) {

  /** A line of a table, and its comment, which may be empty. */
  public record ExampleKey(String setting, String comment) {}

  public ChipFamily(
      List<String> chips, Function<SettingsTable, S> reader, Supplier<List<Finding>> finder) {
    this(chips, reader, finder, List.of());
  }

  /** A family that cannot be looked for. */
  public ChipFamily(List<String> chips, Function<SettingsTable, S> reader) {
    this(chips, reader, List::of);
  }
}
