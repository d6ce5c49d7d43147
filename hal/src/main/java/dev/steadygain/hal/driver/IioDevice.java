package dev.steadygain.hal.driver;

import dev.steadygain.hal.AdcChip;
import dev.steadygain.hal.BusType;
import dev.steadygain.hal.HardwareException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The folder of a Linux IIO device, and what its files say about each channel. */
record IioDevice(Path folder) {
  static final Path SYSTEM_FOLDER = Path.of("/sys/bus/iio/devices");

  /** As in {@code le:u12/16>>0}: signed or unsigned, then the bits of a code. */
  private static final Pattern SCAN_TYPE = Pattern.compile("[bl]e:([su])(\\d{1,2})/.*");

  /** The codes at the rails. */
  record CodeLimits(double lowest, double highest) {}

  /**
   * Finds a device by its path, its folder's name or its driver's name; or, for "", the only ADC.
   */
  static IioDevice find(Path root, String wanted) {
    if (wanted.contains("/")) {
      if (!new File(wanted).isDirectory()) {
        throw new HardwareException(
            wanted + " is not a folder: set device to one of those in " + root);
      }
      return new IioDevice(Path.of(wanted));
    }
    List<IioDevice> matches = new ArrayList<>();
    List<String> seen = new ArrayList<>();
    for (String entry : list(root)) {
      IioDevice device = new IioDevice(root.resolve(entry));
      if (!device.channels().isEmpty()) {
        seen.add(entry + " (" + device.text("name") + ")");
        if (wanted.isEmpty() || wanted.equals(entry) || wanted.equals(device.text("name"))) {
          matches.add(device);
        }
      }
    }
    if (matches.size() == 1) {
      return matches.get(0);
    }
    if (seen.isEmpty()) {
      throw new HardwareException(
          root
              + " holds no ADC. On a Raspberry Pi, add the chip's overlay (such as"
              + " `dtoverlay=ads1115`) to /boot/firmware/config.txt and reboot");
    }
    String problem = matches.isEmpty() ? "no IIO ADC is named " + wanted : "several IIO ADCs fit";
    throw new HardwareException(problem + ": set device to one of " + String.join(", ", seen));
  }

  /** Returns the numbers of the single-ended voltage inputs. */
  List<String> channels() {
    List<String> channels = new ArrayList<>();
    for (String file : list(folder)) {
      if (file.matches("in_voltage\\d+_raw")) {
        channels.add(file.replaceAll("\\D", ""));
      }
    }
    return channels;
  }

  Path raw(int channel) {
    return folder.resolve("in_voltage" + channel + "_raw");
  }

  /** Returns the channel's own file for an attribute, else the shared one, else null. */
  @Nullable Path attribute(int channel, String name) {
    Path own = folder.resolve("in_voltage" + channel + "_" + name);
    Path shared = folder.resolve("in_voltage_" + name);
    return Files.exists(own) ? own : Files.exists(shared) ? shared : null;
  }

  /** Returns the rails, which are infinite where neither the driver nor its name tells them. */
  CodeLimits rails(int channel) {
    Matcher type = SCAN_TYPE.matcher(text("scan_elements/in_voltage" + channel + "_type"));
    if (type.matches()) {
      double codes = Math.scalb(1.0, Integer.parseInt(type.group(2)));
      return type.group(1).equals("s")
          ? new CodeLimits(-codes / 2, codes / 2 - 1)
          : new CodeLimits(0, codes - 1);
    }
    String name = text("name");
    for (AdcChip chip : AdcChip.values()) {
      if (chip.wire() == BusType.SPI && chip.id().equals(name)) {
        return new CodeLimits(0, (1 << chip.bits()) - 1);
      }
    }
    return new CodeLimits(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Returns an optional file's text, or "" without it. */
  private String text(String file) {
    try {
      return Files.readString(folder.resolve(file)).strip();
    } catch (IOException e) {
      return "";
    }
  }

  private static List<String> list(Path folder) {
    String[] names = folder.toFile().list();
    if (names == null) {
      return List.of();
    }
    Arrays.sort(names);
    return List.of(names);
  }
}
