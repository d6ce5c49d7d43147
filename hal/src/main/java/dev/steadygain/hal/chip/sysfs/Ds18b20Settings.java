package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The table of a DS18B20 on the kernel's 1-Wire bus. Each read converts afresh, which takes 750 ms.
 *
 * @param device an id or a folder; empty for the only one
 */
public record Ds18b20Settings(String device) implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(List.of("ds18b20"), Ds18b20Settings::of, Ds18b20Settings::find);

  private static final String CHANNEL = "temperature";
  private static final ChannelScale DEGREES =
      ChannelScale.ofCodes("°C", 1.0 / 16, -55 * 16, 125 * 16);

  private static Ds18b20Settings of(SettingsTable table) {
    table.allowOnly("device");
    return new Ds18b20Settings(table.text("device"));
  }

  /** An id begins with its family's code. The DS1822 and DS18S20 share the driver. */
  private static List<SysfsDevice> devices() {
    return SysfsDevice.in(SysfsDevice.system("bus/w1/devices")).stream()
        .filter(device -> device.folderName().matches("(28|22|10)-.*"))
        .toList();
  }

  private static List<Finding> find() {
    return devices().stream()
        .map(
            device ->
                new Finding(
                    "probe",
                    device.folder().toString(),
                    "ds18b20",
                    Map.of("device", device.folderName()),
                    Map.of(CHANNEL, DEGREES.unit())))
        .toList();
  }

  @Override
  public String chip() {
    return "ds18b20";
  }

  @Override
  public Pace pace() {
    return Pace.BLOCKING;
  }

  @Override
  public ChannelScale scale(String channel) {
    if (!channel.equals(CHANNEL)) {
      throw SettingsTable.noChannel(chip(), channel, CHANNEL);
    }
    return DEGREES;
  }

  @Override
  public List<String> channels() {
    return List.of(CHANNEL);
  }

  @Override
  public Source open(SourceRequest request) {
    SysfsDevice found =
        SysfsDevice.find(
            device,
            devices(),
            "DS18B20",
            "On a Raspberry Pi, add `dtoverlay=w1-gpio` to /boot/firmware/config.txt and reboot,"
                + " and check that the data wire goes to GPIO 4, with 4.7 kΩ to 3.3 V");
    Path file = found.first(CHANNEL);
    if (file == null) {
      throw new HardwareException(
          found.folder()
              + " has no file named temperature: check device, and run `sudo modprobe w1-therm`");
    }
    return new Ds18b20(new SysfsNumber(file), DEGREES);
  }
}
