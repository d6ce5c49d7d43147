package dev.steadygain.hal;

/** A checked {@code [dac]} table. */
public interface DacSettings extends ChipSettings {
  /** Returns the number of outputs. */
  int channels();

  int highestCode();

  double voltsPerCode();

  /** Returns what it costs to write so many outputs in a tick. */
  Timing timing(int outputs);

  /**
   * Opens the chip, and leaves its outputs as they are.
   *
   * @throws HardwareException if the bus or the chip is missing or forbidden
   */
  Dac open();

  default double lowestVolts() {
    return 0;
  }

  default double highestVolts() {
    return volts(highestCode());
  }

  /** Returns the code nearest to a voltage, clipped to the chip's range; 0 for NaN. */
  default int code(double volts) {
    return (int) Math.max(0, Math.min(highestCode(), Math.round(volts / voltsPerCode())));
  }

  /** Returns the voltage that a code gives. */
  default double volts(int code) {
    return code * voltsPerCode();
  }

  /** Throws {@link SettingsException} for the key {@code channel} if the chip lacks this output. */
  default void checkChannel(int channel) {
    if (channel >= channels()) {
      throw SettingsTable.noChannel(
          chip(),
          Integer.toString(channel),
          channels() == 1 ? "0" : "one from 0 to " + (channels() - 1));
    }
  }
}
