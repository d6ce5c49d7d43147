package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.source.ChannelScale;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What an IIO device's files say about one channel, and where its driver departs from the rules.
 */
record IioChannel(SysfsDevice device, String name) {
  private static final Pattern VALUE_FILE = Pattern.compile("in_(.+)_(?:raw|input)");

  /** As in {@code le:u12/16>>0}: signed or unsigned, then the bits of a code. */
  private static final Pattern SCAN_TYPE = Pattern.compile("[bl]e:([su])(\\d{1,2})/.*");

  private static final Map<String, KernelUnit> UNITS =
      Map.ofEntries(
          Map.entry("voltage", KernelUnit.milli(ChannelScale.VOLTS)),
          Map.entry("altvoltage", KernelUnit.milli(ChannelScale.VOLTS)),
          Map.entry("current", KernelUnit.milli("A")),
          Map.entry("power", KernelUnit.milli("W")),
          Map.entry("temp", KernelUnit.milli("°C")),
          Map.entry("humidityrelative", KernelUnit.milli("%")),
          Map.entry("pressure", new KernelUnit("Pa", 1000, 1)),
          Map.entry("magn", new KernelUnit("T", 1, 10_000)),
          Map.entry("accel", KernelUnit.plain("m/s²")),
          Map.entry("anglvel", KernelUnit.plain("rad/s")),
          Map.entry("angl", KernelUnit.plain("rad")),
          Map.entry("distance", KernelUnit.plain("m")),
          Map.entry("illuminance", KernelUnit.plain("lx")),
          Map.entry("resistance", KernelUnit.plain("Ω")),
          Map.entry("concentration", KernelUnit.plain("%")));

  /** The share of its stated rate that a slow oscillator gives. */
  private static final double SLOWEST = 0.9;

  private static final String MCP342X = "mcp342\\d";
  private static final double MCP342X_SLOWEST = 0.73;
  private static final Map<Double, Integer> MCP342X_BITS =
      Map.of(240.0, 12, 60.0, 14, 15.0, 16, 3.0, 18);

  /** Its largest step, 1 mV, in volts. In millivolts even its smallest is more. */
  private static final double MCP342X_LARGEST_STEP = 0.001;

  private static final double ADS1X15_DEFAULT_RATE = 128;
  private static final double DHT_SECONDS = 2.05;

  static List<String> namesIn(SysfsDevice device) {
    return device.channels(VALUE_FILE);
  }

  /** Returns "accel" for accel_x, and "voltage" for voltage0-voltage1. */
  static String typeOf(String name) {
    return name.replaceFirst("[^a-z].*", "");
  }

  static KernelUnit unitOf(String name) {
    return UNITS.getOrDefault(typeOf(name), KernelUnit.plain(""));
  }

  SysfsChannel open(IioSettings settings) {
    Path scaled = device.first("in_" + name + "_input");
    Path raw = device.first("in_" + name + "_raw");
    double interval =
        Double.isNaN(settings.intervalSeconds()) ? intervalSeconds() : settings.intervalSeconds();
    if (scaled != null) {
      return new SysfsChannel(scaled, unitOf(name), interval);
    }
    if (raw == null) {
      throw device.noChannel(
          name.replaceFirst("^voltage(\\d+)$", "$1, which is $0"), namesIn(device));
    }
    return new SysfsChannel(
        new SysfsNumber(raw), offset(), scale(settings.vref()), unitOf(name), rails(), interval);
  }

  /** Returns the channel's own file for an attribute, else the nearest shared one, else null. */
  private @Nullable Path attribute(String attribute) {
    String type = typeOf(name);
    String kind = name.contains("-") ? type + "-" + type : type;
    return device.first(
        "in_" + name + "_" + attribute,
        "in_" + kind + "_" + attribute,
        "in_" + type + "_" + attribute,
        "in_" + attribute,
        attribute);
  }

  private double offset() {
    Path file = attribute("offset");
    if (file == null) {
      // This driver flips the sign bit, and does not say so.
      return device.is("hx711") ? -0x80_0000 : 0;
    }
    double offset = SysfsNumber.in(file);
    if (Double.isNaN(offset)) {
      throw new HardwareException(
          file + " gives no number: check the chip's wiring, and what `dmesg` says of its driver");
    }
    return offset;
  }

  private double scale(double vref) {
    Path file = attribute("scale");
    double scale = SysfsNumber.in(file);
    if (Math.abs(scale) > 0) {
      // This driver gives volts, against the rule.
      return device.is(MCP342X) && scale <= MCP342X_LARGEST_STEP ? 1000 * scale : scale;
    }
    if (mcp3x0xBits() > 0) {
      // The stock overlays name no reference supply, so the driver refuses to give a scale.
      return 1000 * vref / (1 << mcp3x0xBits());
    }
    if (file == null && !typeOf(name).equals("voltage")) {
      return 1;
    }
    throw new HardwareException(
        device.folder()
            + " gives no scale for "
            + name
            + ": give its driver a reference voltage (vref-supply) in the device tree");
  }

  /** Returns the bits of an MCP30xx or MCP32xx, or 0 for another chip. */
  private int mcp3x0xBits() {
    return device.is("mcp300\\d") ? 10 : device.is("mcp320\\d") ? 12 : 0;
  }

  /**
   * Returns the codes at the rails, which are infinite where neither the driver nor its name tells.
   */
  private ChannelScale rails() {
    Matcher type = SCAN_TYPE.matcher(device.text("scan_elements/in_" + name + "_type"));
    if (type.matches()) {
      return codes(Integer.parseInt(type.group(2)), type.group(1).equals("s"));
    }
    if (device.is(MCP342X)) {
      return codes(MCP342X_BITS.getOrDefault(statedRate(), 0), true);
    }
    return device.is("hx711") ? codes(24, false) : codes(mcp3x0xBits(), false);
  }

  private static ChannelScale codes(int bits, boolean signed) {
    double count = Math.scalb(1.0, bits);
    double lowest = signed ? -count / 2 : 0;
    return bits == 0 ? ChannelScale.ideal("") : new ChannelScale("", 1, lowest, lowest + count - 1);
  }

  private double statedRate() {
    return SysfsNumber.in(attribute("sampling_frequency"));
  }

  /** Drivers of chips that convert on their own return the last result again, and do not say so. */
  private double intervalSeconds() {
    double rate = statedRate();
    if (rate > 0) {
      return 1 / (rate * (device.is(MCP342X) ? MCP342X_SLOWEST : SLOWEST));
    }
    if (device.is("ads1[01]15")) {
      return 1 / (ADS1X15_DEFAULT_RATE * SLOWEST);
    }
    return device.is("dht11.*") ? DHT_SECONDS : 0;
  }
}
