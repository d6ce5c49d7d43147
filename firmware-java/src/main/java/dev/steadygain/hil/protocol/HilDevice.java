package dev.steadygain.hil.protocol;

import dev.steadygain.acquisition.WiredSource;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.Source;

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

  default Source openAdc(WiredSource adc, double rate) {
    return adc.open(rate);
  }

  default Dac openDac(DacSettings settings) {
    return settings.open();
  }
}
