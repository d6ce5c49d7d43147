package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.bus.I2cAddress;
import dev.steadygain.hal.bus.SpiAddress;
import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.source.SourceSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * What {@code probe} finds on this board, as tables to paste into a model.
 *
 * @param sources by a name that each could have
 * @param notes on what could not be looked for
 */
record BoardInventory(Map<String, Finding> sources, List<String> notes) {

  static BoardInventory take() {
    Libc.load();
    Map<String, Finding> sources = new LinkedHashMap<>();
    for (ChipFamily<SourceSettings> family : Wiring.FAMILIES) {
      for (Finding finding : family.finder().get()) {
        String stem = finding.name().replaceFirst("@.*", "").replaceAll("\\W", "_");
        String name = stem;
        for (int i = 2; sources.containsKey(name); i++) {
          name = stem + "_" + i;
        }
        sources.put(name, finding);
      }
    }
    List<String> notes = new ArrayList<>(I2cAddress.obstacles());
    List<String> spi = SpiAddress.onThisBoard().stream().map(SpiAddress::path).toList();
    notes.add(
        (spi.isEmpty()
                ? "SPI is not enabled. Its chips"
                : "Chips on " + SettingsTable.list(spi, "and"))
            + " cannot say what they are: name one to read it, as in --chip mcp3008 or --chip"
            + " hx711");
    return new BoardInventory(sources, notes);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    sources.forEach(
        (name, finding) -> {
          lines.add("[source." + name + "]  # " + finding.what());
          settings(finding)
              .forEach(
                  (key, value) ->
                      lines.add(
                          key
                              + " = "
                              + (key.equals("address")
                                  ? SettingsTable.hex((int) value)
                                  : literal(value))));
          int width =
              finding.units().keySet().stream()
                  .mapToInt(channel -> from(name, channel).length())
                  .max()
                  .orElse(1);
          finding
              .units()
              .forEach(
                  (channel, unit) ->
                      lines.add(
                          String.format("# from = %-" + width + "s  %s", from(name, channel), unit)
                              .strip()));
          lines.add("");
        });
    if (sources.isEmpty()) {
      lines.add("# No sensor was found on I2C, 1-Wire or USB, or among the kernel's drivers.");
    }
    notes.forEach(note -> lines.add("# " + note + "."));
    return lines;
  }

  String json() {
    StringJoiner all = new StringJoiner(",", "[", "]");
    sources.forEach(
        (name, finding) -> {
          StringJoiner keys = new StringJoiner(",", "{", "}");
          settings(finding).forEach((key, value) -> keys.add(quoted(key) + ":" + literal(value)));
          StringJoiner channels = new StringJoiner(",", "[", "]");
          finding
              .units()
              .forEach(
                  (channel, unit) ->
                      channels.add(
                          "{\"from\":" + from(name, channel) + ",\"unit\":" + quoted(unit) + "}"));
          all.add(
              String.format(
                  "{\"name\":%s,\"what\":%s,\"settings\":%s,\"channels\":%s}",
                  quoted(name), quoted(finding.what()), keys, channels));
        });
    return "{\"sources\":"
        + all
        + ",\"notes\":"
        + notes.stream().map(BoardInventory::quoted).collect(Collectors.joining(",", "[", "]"))
        + "}";
  }

  private static Map<String, Object> settings(Finding finding) {
    Map<String, Object> settings = new LinkedHashMap<>(Map.of("chip", finding.chip()));
    finding.settings().keySet().stream()
        .sorted()
        .forEach(key -> settings.put(key, finding.settings().get(key)));
    return settings;
  }

  private static String from(String source, String channel) {
    return quoted(source + "." + channel);
  }

  private static String literal(Object value) {
    return value instanceof String text ? quoted(text) : value.toString();
  }

  /** Returns a string that JSON and TOML both read. */
  static String quoted(String text) {
    return '"' + text.replaceAll("[\"\\\\]", "\\\\$0").replaceAll("\\p{Cc}", "?") + '"';
  }
}
