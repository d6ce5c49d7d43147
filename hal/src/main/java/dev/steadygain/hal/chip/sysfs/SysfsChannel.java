package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.source.ChannelScale;
import java.nio.file.Path;

/**
 * One file of readings, and what its numbers mean: (number + offset) · scale, in the kernel's unit.
 *
 * @param rails the lowest and the highest number
 * @param intervalSeconds for how long the driver may give the same reading again
 */
record SysfsChannel(
    SysfsNumber file,
    double offset,
    double scale,
    KernelUnit unit,
    ChannelScale rails,
    double intervalSeconds) {

  /** A file whose numbers the driver has scaled. */
  SysfsChannel(Path file, KernelUnit unit, double intervalSeconds) {
    this(new SysfsNumber(file), 0, 1, unit, ChannelScale.ideal(""), intervalSeconds);
  }

  /** Reads the key {@code data_rate}, and returns the interval that it stands for, or NaN. */
  static double statedInterval(SettingsTable table) {
    return table.has("data_rate")
        ? 1 / table.number("data_rate", 0, 1e-3, 1e6, " (the new readings a second)")
        : Double.NaN;
  }

  double value(double number) {
    return unit.convert((number + offset) * scale);
  }
}
