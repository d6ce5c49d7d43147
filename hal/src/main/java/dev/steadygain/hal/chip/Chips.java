package dev.steadygain.hal.chip;

import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.chip.ads1x15.Ads1x15Settings;
import dev.steadygain.hal.chip.hx711.Hx711Settings;
import dev.steadygain.hal.chip.mcp3x0x.Mcp3x0xSettings;
import dev.steadygain.hal.chip.mcp4725.Mcp4725Settings;
import dev.steadygain.hal.chip.mcp4x22.Mcp4x22Settings;
import dev.steadygain.hal.chip.mpu6050.Mpu6050Settings;
import dev.steadygain.hal.chip.sysfs.Ds18b20Settings;
import dev.steadygain.hal.chip.sysfs.HwmonSettings;
import dev.steadygain.hal.chip.sysfs.IioSettings;
import dev.steadygain.hal.source.SourceSettings;
import java.util.List;
import java.util.Map;

/** Every chip that has a driver. */
public final class Chips {
  public static final List<ChipFamily<SourceSettings>> SOURCES =
      List.of(
          Mcp3x0xSettings.FAMILY,
          Ads1x15Settings.FAMILY,
          Hx711Settings.FAMILY,
          Mpu6050Settings.FAMILY,
          Ds18b20Settings.FAMILY,
          HwmonSettings.FAMILY,
          IioSettings.FAMILY);

  public static final List<ChipFamily<DacSettings>> DACS =
      List.of(Mcp4725Settings.FAMILY, Mcp4x22Settings.FAMILY);

  private Chips() {}

  /** Checks a source's table, whose values are strings and numbers. */
  public static SourceSettings source(Map<String, ?> table) {
    return SettingsTable.read(table, SOURCES);
  }

  /** Returns a chip's default settings. */
  public static SourceSettings source(String chip) {
    return source(Map.of("chip", chip));
  }

  /** Checks a [dac] table, whose values are strings and numbers. */
  public static DacSettings dac(Map<String, ?> table) {
    return SettingsTable.read(table, DACS);
  }

  /** Returns a chip's default settings. */
  public static DacSettings dac(String chip) {
    return dac(Map.of("chip", chip));
  }
}
