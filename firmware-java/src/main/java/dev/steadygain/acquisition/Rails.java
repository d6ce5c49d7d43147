package dev.steadygain.acquisition;

import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;

/** Finds the logged values that lie at or beyond a rail of their source. */
public final class Rails {
  private static final int MAX_PROBES = 1 << 16;

  private final double[] lowest;
  private final double[] highest;

  /**
   * With no chip of known rails, or a {@code convert} that is not one to one, nothing is ever
   * flagged.
   */
  public Rails(Model model) {
    List<Channel> channels = model.channels();
    lowest = new double[channels.size()];
    highest = new double[channels.size()];
    Arrays.fill(lowest, Double.NaN);
    Arrays.fill(highest, Double.NaN);
    Wiring wiring = Wiring.of(model);
    for (int i = 0; i < channels.size(); i++) {
      ChannelScale scale = wiring.scale(channels.get(i));
      if (!scale.isIdeal()) {
        locate(i, new Conversion(channels.get(i)), scale);
      }
    }
  }

  /** The limits lie half a step inside the rails, since a log's digits may be rounded. */
  private void locate(int channel, Conversion conversion, ChannelScale scale) {
    double step = scale.step();
    double stride = Math.max(step, (scale.highest() - scale.lowest()) / MAX_PROBES);
    double bottom = conversion.applyAsDouble(scale.lowest() + step / 2);
    double top = conversion.applyAsDouble(scale.highest() - step / 2);
    for (double reading = scale.lowest() + step;
        reading < scale.highest() - step / 2;
        reading += stride) {
      double value = conversion.applyAsDouble(reading);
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
