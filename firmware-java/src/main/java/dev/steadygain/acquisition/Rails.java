package dev.steadygain.acquisition;

import dev.steadygain.hal.AdcSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;

/** Finds the logged values that lie at or beyond a rail of the model's ADC. */
public final class Rails {
  private final double[] lowest;
  private final double[] highest;

  /** With no [adc], or a {@code convert} that is not one to one, nothing is ever flagged. */
  public Rails(Model model) {
    List<Channel> channels = model.channels();
    lowest = new double[channels.size()];
    highest = new double[channels.size()];
    Arrays.fill(lowest, Double.NaN);
    Arrays.fill(highest, Double.NaN);
    Wiring wiring = Wiring.of(model);
    AdcSettings adc = wiring.adc();
    if (adc != null && adc.voltsPerCode() > 0) {
      for (Channel channel : wiring.measured()) {
        locate(channels.indexOf(channel), new Conversion(channel), adc);
      }
    }
  }

  /** The limits lie half a step inside the rails, since a log's digits may be rounded. */
  private void locate(int channel, Conversion conversion, AdcSettings adc) {
    double step = adc.voltsPerCode();
    double bottom = conversion.applyAsDouble(adc.lowestVolts() + step / 2);
    double top = conversion.applyAsDouble(adc.highestVolts() - step / 2);
    for (double volts = adc.lowestVolts() + step;
        volts < adc.highestVolts() - step / 2;
        volts += step) {
      double value = conversion.applyAsDouble(volts);
      if (value <= Math.min(bottom, top) || value >= Math.max(bottom, top)) {
        return;
      }
    }
    lowest[channel] = Math.min(bottom, top);
    highest[channel] = Math.max(bottom, top);
  }

  /** Adds {@link Status#RAIL} to the faults of each such sample. Allocates nothing. */
  public void flag(double[] samples, int[] faults) {
    for (int i = 0; i < lowest.length; i++) {
      if ((samples[i] < lowest[i] || samples[i] > highest[i]) && Double.isFinite(samples[i])) {
        faults[i] |= Status.RAIL.bit();
      }
    }
  }
}
