package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The table of any device with a Linux hwmon driver.
 *
 * @param device a name or a folder. It has no default, since the processor's own sensor is one.
 * @param intervalSeconds the time between new readings, or NaN to ask the driver
 */
public record HwmonSettings(String device, double intervalSeconds) implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(List.of("hwmon"), HwmonSettings::of, HwmonSettings::find);

  private static final Map<String, KernelUnit> UNITS =
      Map.of(
          "in", KernelUnit.milli(ChannelScale.VOLTS),
          "curr", KernelUnit.milli("A"),
          "power", new KernelUnit("W", 1, 1e6),
          "energy", new KernelUnit("J", 1, 1e6),
          "temp", KernelUnit.milli("°C"),
          "humidity", KernelUnit.milli("%"),
          "fan", KernelUnit.plain("rpm"));

  private static final Pattern VALUE_FILE =
      Pattern.compile("((?:" + String.join("|", UNITS.keySet()) + ")\\d+)_input");

  /** Allows for a slow oscillator, and for a driver that counts its interval in jiffies. */
  private static final double MARGIN = 1.1;

  /** These drivers keep a reading for half a second, and have no update_interval to say so. */
  private static final String HALF_SECOND_DRIVERS = "sht2[015]|htu21";

  private static HwmonSettings of(SettingsTable table) {
    table.allowOnly("device", "data_rate");
    if (table.text("device").isEmpty()) {
      throw SettingsTable.wrong(
          "device", "missing", "a name that `steadygain-device probe` lists, such as \"ina219\"");
    }
    return new HwmonSettings(table.text("device"), SysfsChannel.statedInterval(table));
  }

  private static List<SysfsDevice> devices() {
    return SysfsDevice.in(SysfsDevice.system("class/hwmon")).stream()
        .filter(device -> !device.channels(VALUE_FILE).isEmpty())
        .toList();
  }

  private static List<Finding> find() {
    List<SysfsDevice> all = devices();
    List<Finding> findings = new ArrayList<>();
    for (SysfsDevice device : all) {
      Map<String, String> units = new LinkedHashMap<>();
      device.channels(VALUE_FILE).forEach(name -> units.put(name, unitOf(name).name()));
      findings.add(device.finding("hwmon", all, units));
    }
    return findings;
  }

  private static KernelUnit unitOf(String channel) {
    KernelUnit unit =
        channel.matches("[a-z]+\\d+") ? UNITS.get(channel.replaceFirst("\\d+", "")) : null;
    if (unit == null) {
      throw SettingsTable.noChannel(
          "hwmon", channel, "one such as in1, curr1, power1, temp1 or humidity1");
    }
    return unit;
  }

  private SysfsDevice locate() {
    return SysfsDevice.find(
        device,
        devices(),
        "hwmon device",
        "Bind the chip's driver, as with `echo ina219 0x40 | sudo tee"
            + " /sys/bus/i2c/devices/i2c-1/new_device`, or add its overlay to"
            + " /boot/firmware/config.txt and reboot");
  }

  @Override
  public String chip() {
    return "hwmon";
  }

  @Override
  public Pace pace() {
    return Pace.BLOCKING;
  }

  @Override
  public ChannelScale scale(String channel) {
    return ChannelScale.ideal(unitOf(channel).name());
  }

  @Override
  public List<String> channels() {
    return locate().channels(VALUE_FILE);
  }

  @Override
  public Source open(SourceRequest request) {
    return new SysfsSource(() -> open(locate(), request.channels()), request, Clock.lowPower());
  }

  private List<SysfsChannel> open(SysfsDevice found, List<String> names) {
    double interval =
        Double.isNaN(intervalSeconds) ? MARGIN * updateSeconds(found) : intervalSeconds;
    List<SysfsChannel> channels = new ArrayList<>();
    for (String name : names) {
      Path file = found.first(name + "_input");
      if (file == null) {
        throw found.noChannel(name, found.channels(VALUE_FILE));
      }
      channels.add(new SysfsChannel(file, unitOf(name), interval));
    }
    return channels;
  }

  private static double updateSeconds(SysfsDevice device) {
    double millis = SysfsNumber.in(device.first("update_interval"));
    return millis >= 0 ? millis / 1000 : device.is(HALF_SECOND_DRIVERS) ? 0.5 : 0;
  }
}
