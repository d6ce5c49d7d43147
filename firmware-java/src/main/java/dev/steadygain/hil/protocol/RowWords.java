package dev.steadygain.hil.protocol;

import dev.steadygain.model.Model;
import dev.steadygain.output.Row;

/**
 * A row as 64-bit words: the tick, the samples, the estimates, their errors, and each channel's
 * status. All NaNs are sent as one, since processors differ in which they make.
 */
public final class RowWords {
  /** Joins the {@link Status#bit}s at a tick that was on time when the link was not. */
  public static final int UNDERRUN = 1 << 30;

  public static final int TICK = 0;

  private final int channels;
  private final int quantities;

  public RowWords(Model model) {
    channels = model.channels().size();
    quantities = model.quantities().size();
  }

  public int width() {
    return status(channels);
  }

  public int sample(int channel) {
    return 1 + channel;
  }

  public int estimate(int quantity) {
    return 1 + channels + quantity;
  }

  public int sd(int quantity) {
    return estimate(quantities) + quantity;
  }

  public int status(int channel) {
    return sd(quantities) + channel;
  }

  public void encode(Row row, long[] words) {
    words[TICK] = row.tick();
    for (int channel = 0; channel < channels; channel++) {
      words[sample(channel)] = Double.doubleToLongBits(row.sample(channel));
      words[status(channel)] = row.status(channel);
    }
    for (int quantity = 0; quantity < quantities; quantity++) {
      words[estimate(quantity)] = Double.doubleToLongBits(row.estimate(quantity));
      words[sd(quantity)] = Double.doubleToLongBits(row.sd(quantity));
    }
  }
}
