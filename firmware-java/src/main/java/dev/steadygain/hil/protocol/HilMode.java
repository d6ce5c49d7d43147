package dev.steadygain.hil.protocol;

import java.util.Locale;

/** How a device runs a bench test. On the wire it is the ordinal. */
public enum HilMode {
  /** Each tick waits for its samples, and for nothing else. */
  LOCKSTEP,
  /** The ticks follow the device's own clock, and the samples are buffered ahead. */
  REALTIME,
  /** The same, with each sample played on the DAC and read back by the ADC. */
  ANALOG;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
