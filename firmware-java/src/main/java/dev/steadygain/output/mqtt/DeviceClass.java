package dev.steadygain.output.mqtt;

import java.util.Map;
import java.util.Set;

/** Home Assistant's classes of sensor, which give one its icon and let users choose its unit. */
final class DeviceClass {
  /** What a model gives where the unit would mislead, as with an acceleration in g. */
  private static final String NONE = "none";

  /** Units that leave a doubt, such as % and L, are not here. */
  private static final Map<String, Set<String>> UNITS =
      Map.ofEntries(
          Map.entry("temperature", Set.of("°C", "°F", "K")),
          Map.entry("voltage", Set.of("V", "mV")),
          Map.entry("current", Set.of("A", "mA")),
          Map.entry("power", Set.of("W", "kW")),
          Map.entry("pressure", Set.of("Pa", "hPa", "kPa", "bar", "mbar", "mmHg", "inHg", "psi")),
          Map.entry("weight", Set.of("kg", "g", "mg", "lb", "oz")),
          Map.entry("distance", Set.of("km", "m", "cm", "mm", "mi", "yd", "ft", "in")),
          Map.entry("speed", Set.of("m/s", "km/h", "mph", "ft/s", "kn")),
          Map.entry("frequency", Set.of("Hz", "kHz", "MHz")),
          Map.entry("illuminance", Set.of("lx")),
          Map.entry("volume_flow_rate", Set.of("L/min", "m³/h", "gal/min")));

  /** Home Assistant allows these only as totals, not as measurements. */
  private static final Set<String> TOTALS = Set.of("energy", "gas", "monetary", "volume", "water");

  private DeviceClass() {}

  /** Returns the class that the model gives, or else the unit's, or else "". */
  static String of(String given, String unit) {
    if (!given.isEmpty()) {
      return given.equals(NONE) ? "" : given;
    }
    return UNITS.entrySet().stream()
        .filter(entry -> entry.getValue().contains(unit))
        .map(Map.Entry::getKey)
        .findAny()
        .orElse("");
  }

  static String stateClass(String deviceClass) {
    return TOTALS.contains(deviceClass) ? "total" : "measurement";
  }
}
