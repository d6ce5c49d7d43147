package dev.steadygain.hal;

import java.util.List;

/** The supported ADCs, each a row of facts from its data sheet. */
public enum AdcChip {
  MCP3004(BusType.SPI, 10, 4, 1_350_000, 3_600_000, List.of()),
  MCP3008(BusType.SPI, 10, 8, 1_350_000, 3_600_000, List.of()),
  MCP3204(BusType.SPI, 12, 4, 1_000_000, 2_000_000, List.of()),
  MCP3208(BusType.SPI, 12, 8, 1_000_000, 2_000_000, List.of()),
  ADS1015(BusType.I2C, 12, 4, 3_400_000, 3_400_000, List.of(128, 250, 490, 920, 1600, 2400, 3300)),
  ADS1115(BusType.I2C, 16, 4, 3_400_000, 3_400_000, List.of(8, 16, 32, 64, 128, 250, 475, 860)),
  /** Any ADC with a Linux driver. Its facts are known only once it is open. */
  IIO(BusType.IIO, 0, 256, 0, 0, List.of());

  /** The ADS1x15's ranges in volts, in the order of their register values. */
  public static final List<Double> FULL_SCALES = List.of(6.144, 4.096, 2.048, 1.024, 0.512, 0.256);

  private final BusType wire;
  private final int bits;
  private final int channels;
  private final int clockHzAtLowSupply;
  private final int clockHzAtFiveVolts;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Integer> dataRates;

  AdcChip(
      BusType wire,
      int bits,
      int channels,
      int clockHzAtLowSupply,
      int clockHzAtFiveVolts,
      List<Integer> dataRates) {
    this.wire = wire;
    this.bits = bits;
    this.channels = channels;
    this.clockHzAtLowSupply = clockHzAtLowSupply;
    this.clockHzAtFiveVolts = clockHzAtFiveVolts;
    this.dataRates = dataRates;
  }

  /** Returns the name that users write. */
  public String id() {
    return SettingsTable.id(this);
  }

  public BusType wire() {
    return wire;
  }

  /** Returns the width of a code, or 0 where it is not known. */
  public int bits() {
    return bits;
  }

  /** Returns the number of single-ended inputs. */
  public int channels() {
    return channels;
  }

  /** Returns the conversions a second on offer, in the order of their register values. */
  public List<Integer> dataRates() {
    return dataRates;
  }

  /** Returns the fastest bus clock, interpolated between the data sheet's 2.7 V and 5 V limits. */
  public int highestClockHz(double supply) {
    double share = Math.max(0, Math.min(1, (supply - 2.7) / (5 - 2.7)));
    double hertz = clockHzAtLowSupply + share * (clockHzAtFiveVolts - clockHzAtLowSupply);
    return (int) Math.round(hertz / 10_000) * 10_000;
  }
}
