package dev.steadygain.hal.source;

/** How one reading of one channel went. */
public enum ReadStatus {
  /** A good reading. */
  OK,
  /** The code is at an end of the range, so the true value may lie beyond the one given. */
  RAIL,
  /** The transfer failed or was short, or the device is gone. {@link Source#reopen} may help. */
  BUS_ERROR,
  /** A bit that the chip always sends low was high: it is unplugged, unpowered or miswired. */
  MISO_STUCK_HIGH,
  /** The same, for a bit that the chip always sends high. */
  MISO_STUCK_LOW,
  /** The chip has finished no conversion since the last reading or change of channel. */
  NOT_FRESH,
  /** The chip had lost its configuration. The driver sets it up again by itself. */
  CHIP_RESET;

  /** Returns whether a value comes with this outcome. */
  public boolean hasValue() {
    return this == OK || this == RAIL;
  }
}
