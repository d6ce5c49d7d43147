package dev.steadygain.hil.protocol;

import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Adc;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.driver.Converters;

/** What a device brings to a bench test: its clock, its converters and perhaps gains of its own. */
public interface HilDevice {
  /** Returns the clock for a run in real time, of so many ticks a second. */
  Clock clock(double rate);

  /** Prepares the calling thread for such a run. */
  default void tuneThisThread() {}

  /** Returns the gains to run when the host sends these. */
  default Gains gains(Gains sent) {
    return sent;
  }

  default Adc openAdc(AdcSettings settings, int[] pins) {
    return Converters.openAdc(settings, pins);
  }

  default Dac openDac(DacSettings settings) {
    return Converters.openDac(settings);
  }
}
