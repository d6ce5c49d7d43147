package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.Finding;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder in which the kernel shows a device. */
record SysfsDevice(Path folder) {

  /** Returns a folder of sysfs, which the property {@code steadygain.sysfs} may put elsewhere. */
  static Path system(String folder) {
    return Path.of(System.getProperty("steadygain.sysfs", "/sys"), folder);
  }

  /** Returns the devices in a folder of the system. */
  static List<SysfsDevice> in(Path root) {
    return new SysfsDevice(root).files().stream().map(root::resolve).map(SysfsDevice::new).toList();
  }

  /**
   * Finds a device by its path or by any of its {@link #names}, since numbers change between boots.
   *
   * @param wanted the key {@code device}; "" for the only candidate
   * @param kind what the candidates are, for messages
   * @param cure how to make the kernel show one
   */
  static SysfsDevice find(String wanted, List<SysfsDevice> candidates, String kind, String cure) {
    if (wanted.contains("/")) {
      if (!Files.isDirectory(Path.of(wanted))) {
        throw new HardwareException(
            wanted + " is not a folder: set device to a name that `steadygain-device probe` lists");
      }
      return new SysfsDevice(Path.of(wanted));
    }
    List<SysfsDevice> matches =
        candidates.stream().filter(device -> wanted.isEmpty() || device.isNamed(wanted)).toList();
    if (matches.size() == 1) {
      return matches.get(0);
    }
    if (candidates.isEmpty()) {
      throw new HardwareException("the kernel shows no " + kind + ". " + cure);
    }
    String choices =
        (matches.isEmpty() ? candidates : matches)
            .stream().map(device -> device.describe(candidates)).collect(Collectors.joining(", "));
    throw new HardwareException(
        matches.isEmpty()
            ? "no "
                + kind
                + " is named "
                + wanted
                + ": set device to one of "
                + choices
                + ". If it is none of those: "
                + cure
            : "several devices fit: set device to one of " + choices);
  }

  /**
   * Returns what the device goes by, the best first: its name and label, then its chip, driver and
   * place on a bus, such as {@code 1-0048}, and last its folder.
   */
  List<String> names() {
    Path chip =
        Files.isDirectory(folder.resolve("device"))
            ? folder.resolve("device")
            : folder.resolve("..");
    String place = target(chip);
    return Stream.of(
            text("name"),
            text("label"),
            new SysfsDevice(chip).text("name"),
            linked(chip.resolve("driver")),
            linked(folder.resolve("driver")),
            place.matches("\\d+-\\p{XDigit}{4}|spi\\d+\\.\\d+") ? place : "",
            folderName())
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private boolean isNamed(String wanted) {
    // A device tree adds the pin or the address, as in dht11@4.
    return names().stream()
        .anyMatch(name -> name.equalsIgnoreCase(wanted) || name.startsWith(wanted + "@"));
  }

  /** Tells whether one of the names matches a pattern. */
  boolean is(String pattern) {
    return names().stream().anyMatch(name -> name.matches(pattern));
  }

  /** Returns the best name that none of the other devices has. */
  String nameAmong(List<SysfsDevice> all) {
    return names().stream()
        .filter(name -> all.stream().noneMatch(other -> !other.equals(this) && other.isNamed(name)))
        .findFirst()
        .orElse(folderName());
  }

  private String describe(List<SysfsDevice> all) {
    String best = nameAmong(all);
    String other = best.equals(folderName()) ? names().get(0) : best;
    return other.equals(folderName()) ? other : folderName() + " (" + other + ")";
  }

  /** Returns the device as {@code probe} lists it. */
  Finding finding(String chip, List<SysfsDevice> all, Map<String, String> units) {
    String name =
        names().stream().filter(word -> word.matches("[a-zA-Z].*")).findFirst().orElse(chip);
    return new Finding(name, folder.toString(), chip, Map.of("device", nameAmong(all)), units);
  }

  String folderName() {
    return String.valueOf(folder.getFileName());
  }

  /** Returns the first group of each file's name that matches, once each. */
  List<String> channels(Pattern file) {
    return files().stream()
        .map(file::matcher)
        .filter(Matcher::matches)
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }

  /** Returns the error for a channel that the device lacks. */
  HardwareException noChannel(String channel, List<String> channels) {
    return new HardwareException(
        folder
            + " has no channel "
            + channel
            + ": "
            + (channels.isEmpty()
                ? "it has none at all, so check device"
                : "write " + SettingsTable.list(channels, "or")));
  }

  /** Returns the first of the files that exists, or null. */
  @Nullable Path first(String... files) {
    return Stream.of(files).map(folder::resolve).filter(Files::exists).findFirst().orElse(null);
  }

  /** Returns an optional file's text, or "" without it. */
  String text(String file) {
    try {
      return Files.readString(folder.resolve(file)).strip();
    } catch (IOException e) {
      return "";
    }
  }

  private List<String> files() {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : Stream.of(names).sorted().toList();
  }

  private static String linked(Path link) {
    try {
      return String.valueOf(Files.readSymbolicLink(link).getFileName());
    } catch (IOException e) {
      return "";
    }
  }

  private static String target(Path path) {
    try {
      return String.valueOf(path.toRealPath().getFileName());
    } catch (IOException e) {
      return "";
    }
  }
}
