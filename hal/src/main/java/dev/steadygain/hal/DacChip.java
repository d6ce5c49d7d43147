package dev.steadygain.hal;

/** The supported DACs, each a row of facts from its data sheet. */
public enum DacChip {
  MCP4725(BusType.I2C, 1, 3_400_000),
  MCP4922(BusType.SPI, 2, 20_000_000),
  /** Has a 2.048 V reference of its own, which it can double. */
  MCP4822(BusType.SPI, 2, 20_000_000);

  private final BusType wire;
  private final int channels;
  private final int highestClockHz;

  DacChip(BusType wire, int channels, int highestClockHz) {
    this.wire = wire;
    this.channels = channels;
    this.highestClockHz = highestClockHz;
  }

  /** Returns the name that users write. */
  public String id() {
    return SettingsTable.id(this);
  }

  public BusType wire() {
    return wire;
  }

  /** Returns the width of a code. */
  public int bits() {
    return 12;
  }

  /** Returns the number of outputs. */
  public int channels() {
    return channels;
  }

  public int highestClockHz() {
    return highestClockHz;
  }
}
