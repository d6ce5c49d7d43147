package dev.steadygain.hal.bus;

import dev.steadygain.hal.SettingsTable;
import java.util.List;

/** The Pi4J provider behind a bus. */
public enum BusProvider {
  /** Ours, which allocates nothing. */
  STEADYGAIN,
  /** Pi4J's own, which allocates on every transfer. */
  LINUXFS;

  static BusProvider of(SettingsTable table) {
    return table.has("provider")
            && table.word("provider", List.of("steadygain", "linuxfs")).equals("linuxfs")
        ? LINUXFS
        : STEADYGAIN;
  }
}
