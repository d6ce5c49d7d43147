package dev.steadygain.hal.source;

import dev.steadygain.hal.ChipSettings;
import dev.steadygain.hal.Timing;
import java.util.List;

/** A checked {@code [source.NAME]} or {@code [adc]} table. */
public interface SourceSettings extends ChipSettings {
  Pace pace();

  /**
   * Returns a channel's unit, steps and rails.
   *
   * @throws SettingsException for the key {@code channel}, if the chip can have no such channel
   */
  ChannelScale scale(String channel);

  /** Returns the channels to show when none are named. It may look at the hardware. */
  List<String> channels();

  /**
   * Opens the source, ready for a first read. The channels have passed {@link #scale}.
   *
   * @throws HardwareException if the bus or the chip is missing, forbidden or another
   */
  Source open(SourceRequest request);

  /** Returns what a read costs, where that is known. */
  default Timing timing(SourceRequest request) {
    return Timing.NONE;
  }

  /** Returns what would shorten a read that was measured to be too slow, as imperative clauses. */
  default List<String> speedAdvice() {
    return List.of();
  }

  /** Returns the cause and the cure if an absent chip reads as a steady 0; otherwise "". */
  default String zeroAdvice() {
    return "";
  }
}
