package dev.steadygain.output;

import dev.steadygain.filter.Fault;
import dev.steadygain.hal.source.ReadStatus;
import java.util.Locale;

/** The words of the {@code status} column. A channel's status is a set of their {@link #bit}s. */
public enum Status {
  /** Of the whole row, and carried by its first channel. */
  RESUMED(1 << 23, "the run went on from a saved state"),

  // The filter's faults, with the bits that it gives them.
  MISSING(Fault.MISSING.bit(), "no sample came"),
  STALE(Fault.STALE.bit(), "five or more samples in a row were missing"),
  REJECTED(Fault.REJECTED.bit(), "the sample was outside the gate"),
  RESTARTED(Fault.RESTARTED.bit(), "the filter started again from the sample"),
  WAITING(Fault.WAITING.bit(), "the samples so far gave nothing to start from"),
  INVALID(Fault.INVALID.bit(), "the model's valid was false, so the sample was ignored"),
  STUCK(Fault.STUCK.bit(), "the reading had not changed for too long, and was ignored"),
  HELD(Fault.HELD.bit(), "the sample was beyond the state's range, so the estimate was held"),

  // The faults of acquisition.
  RAIL(1 << 16, "the voltage was at an end of the ADC's range"),
  BUS_ERROR(1 << 17, "the transfer failed"),
  MISO_HIGH(1 << 18, "MISO was stuck high: check the chip's power and wiring"),
  MISO_LOW(1 << 24, "MISO was stuck low: check the chip's power and wiring"),
  NOT_FRESH(1 << 19, "the source had no new reading"),
  CHIP_RESET(1 << 20, "the chip had lost its settings: check its supply"),
  MISSED(1 << 21, "the loop was too late for the tick"),
  DAC_ERROR(1 << 22, "the last write to the DAC failed");

  private static final int FIRST_OF_ACQUISITION = 1 << 16;

  private final int bit;
  private final String meaning;

  Status(int bit, String meaning) {
    this.bit = bit;
    this.meaning = meaning;
  }

  /** Returns the bit for how a reading went, or 0 for a good one. */
  public static int bitOf(ReadStatus outcome) {
    return switch (outcome) {
      case OK -> 0;
      case RAIL -> RAIL.bit;
      case BUS_ERROR -> BUS_ERROR.bit;
      case MISO_STUCK_HIGH -> MISO_HIGH.bit;
      case MISO_STUCK_LOW -> MISO_LOW.bit;
      case NOT_FRESH -> NOT_FRESH.bit;
      case CHIP_RESET -> CHIP_RESET.bit;
    };
  }

  public int bit() {
    return bit;
  }

  public boolean isIn(int bits) {
    return (bits & bit) != 0;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns a clause that explains the word to a user. */
  public String meaning() {
    return meaning;
  }

  /** Tells whether this arises before the filter, so that a replay cannot work it out again. */
  public boolean isOfAcquisition() {
    return bit >= FIRST_OF_ACQUISITION;
  }
}
