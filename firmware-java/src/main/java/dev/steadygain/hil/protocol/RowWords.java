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
  private final int states;

  public RowWords(Model model) {
    channels = model.channels().size();
    states = model.states().size();
  }

  public int width() {
    return status(channels);
  }

  public int sample(int channel) {
    return 1 + channel;
  }

  public int estimate(int state) {
    return 1 + channels + state;
  }

  public int sd(int state) {
    return estimate(states) + state;
  }

  public int status(int channel) {
    return sd(states) + channel;
  }

  public void encode(Row row, long[] words) {
    words[TICK] = row.tick();
    for (int channel = 0; channel < channels; channel++) {
      words[sample(channel)] = Double.doubleToLongBits(row.sample(channel));
      words[status(channel)] = row.status(channel);
    }
    for (int state = 0; state < states; state++) {
      words[estimate(state)] = Double.doubleToLongBits(row.estimate(state));
      words[sd(state)] = Double.doubleToLongBits(row.sd(state));
    }
  }
}
