package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.ChipFamily.ExampleKey;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The table of any device with a Linux IIO driver. A channel is named as in its files, and a bare
 * number or pair is a voltage.
 *
 * @param device a name or a folder; empty for the only device with such channels
 * @param vref the reference of an MCP3x0x whose driver does not know it
 * @param intervalSeconds the time between new readings, or NaN to ask the driver
 */
public record IioSettings(String device, double vref, double intervalSeconds)
    implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(
          List.of("iio"),
          IioSettings::of,
          IioSettings::find,
          List.of(
              new ExampleKey(
                  "device = \"iio:device0\"", "or its name, as steadygain-device probe lists it")));

  private static final Pattern CHANNEL = Pattern.compile("[a-z][\\w&^+-]*");
  private static final Pattern PINS = Pattern.compile("\\d+(-\\d+)?");

  private static IioSettings of(SettingsTable table) {
    table.allowOnly("vref", "device", "data_rate");
    return new IioSettings(
        table.text("device"), table.number("vref", 3.3), SysfsChannel.statedInterval(table));
  }

  private static List<SysfsDevice> devices(String type) {
    return SysfsDevice.in(SysfsDevice.system("bus/iio/devices")).stream()
        .filter(
            device -> IioChannel.namesIn(device).stream().anyMatch(name -> name.startsWith(type)))
        .toList();
  }

  private static List<Finding> find() {
    List<SysfsDevice> all = devices("");
    List<Finding> findings = new ArrayList<>();
    for (SysfsDevice device : all) {
      Map<String, String> units = new LinkedHashMap<>();
      IioChannel.namesIn(device).forEach(name -> units.put(name, IioChannel.unitOf(name).name()));
      findings.add(device.finding("iio", all, units));
    }
    return findings;
  }

  private static String kernelName(String channel) {
    return PINS.matcher(channel).matches() ? "voltage" + channel.replace("-", "-voltage") : channel;
  }

  private SysfsDevice locate(String type) {
    return SysfsDevice.find(
        device,
        devices(device.isEmpty() ? type : ""),
        device.isEmpty() && !type.isEmpty()
            ? "IIO device with " + type + " channels"
            : "IIO device",
        "On a Raspberry Pi, add the chip's overlay (such as `dtoverlay=ads1115` or"
            + " `dtoverlay=i2c-sensor,bme280`) to /boot/firmware/config.txt and reboot");
  }

  @Override
  public String chip() {
    return "iio";
  }

  @Override
  public Pace pace() {
    return Pace.BLOCKING;
  }

  @Override
  public ChannelScale scale(String channel) {
    if (!CHANNEL.matcher(kernelName(channel)).matches()) {
      throw SettingsTable.noChannel(
          chip(), channel, "the kernel's name, such as voltage0, pressure or accel_x");
    }
    return ChannelScale.ideal(IioChannel.unitOf(kernelName(channel)).name());
  }

  @Override
  public List<String> channels() {
    return IioChannel.namesIn(locate("")).stream()
        .map(name -> name.matches("voltage\\d+") ? name.substring("voltage".length()) : name)
        .toList();
  }

  @Override
  public String zeroAdvice() {
    return "An unplugged or unpowered ADC on SPI reads so, with MISO stuck low: a Pi 2 to 4 pulls"
        + " it down. Check the chip's power and wires. A 10 kΩ pull-up from MISO to 3.3 V"
        + " makes an absent chip read at the top of its range.";
  }

  @Override
  public Source open(SourceRequest request) {
    return open(request, Clock.lowPower());
  }

  Source open(SourceRequest request, Clock clock) {
    List<String> names = request.channels().stream().map(IioSettings::kernelName).toList();
    return new SysfsSource(
        () -> {
          SysfsDevice found = locate(IioChannel.typeOf(names.get(0)));
          return names.stream().map(name -> new IioChannel(found, name).open(this)).toList();
        },
        request,
        clock);
  }
}
