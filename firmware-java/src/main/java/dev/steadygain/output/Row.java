package dev.steadygain.output;

import dev.steadygain.filter.Filter;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * One tick's results. A row is filled again and again, so whoever is handed one must not keep it.
 */
public final class Row {
  private static final int TICK = 0;
  private static final int TIME = 1;
  private static final int FIRST_SAMPLE = 2;

  /** The tick, the bits of the numeric {@link #columns}, and each channel's status. */
  final long[] words;

  private final int channels;
  private final int states;
  private final int firstEstimate;
  private final int firstStatus;
  private final double rate;

  public Row(Model model) {
    channels = model.channels().size();
    states = model.states().size();
    rate = model.rate();
    firstEstimate = FIRST_SAMPLE + channels;
    firstStatus = firstEstimate + 2 * states;
    words = new long[firstStatus + channels];
  }

  /** Returns the names of the output's columns, from {@code time} to {@code status}. */
  public static List<String> columns(Model model) {
    List<String> names = new ArrayList<>();
    names.add("time");
    model.channels().forEach(channel -> names.add(model.columnOf(channel)));
    names.addAll(model.stateNames());
    model.stateNames().forEach(state -> names.add(state + "_sd"));
    names.add("status");
    return names;
  }

  /**
   * Takes the results of the step that the filter has just made, at the time tick/rate.
   *
   * @param samples what the filter was given
   * @param faults each channel's faults of acquisition, as {@link Status#bit}s
   */
  public void fill(double[] samples, int[] faults, Filter filter) {
    words[TICK] = filter.ticks() - 1;
    setTime(tick() / rate);
    for (int i = 0; i < channels; i++) {
      set(FIRST_SAMPLE + i, samples[i]);
      words[firstStatus + i] = faults[i] | filter.faults(i);
    }
    for (int i = 0; i < states; i++) {
      set(firstEstimate + i, filter.estimate(i));
      set(firstEstimate + states + i, filter.sd(i));
    }
  }

  private void set(int word, double value) {
    words[word] = Double.doubleToRawLongBits(value);
  }

  private double get(int word) {
    return Double.longBitsToDouble(words[word]);
  }

  /** Replaces the time, for a log with a clock of its own. */
  public void setTime(double seconds) {
    set(TIME, seconds);
  }

  /** Returns the tick's number, from 0. */
  public long tick() {
    return words[TICK];
  }

  /** Returns the value in one of the numeric {@link #columns}. */
  double number(int column) {
    return get(TIME + column);
  }

  public double time() {
    return get(TIME);
  }

  /** Returns an input's or a sensor's sample, or NaN if it was lost. */
  public double sample(int channel) {
    return get(FIRST_SAMPLE + channel);
  }

  public double estimate(int state) {
    return get(firstEstimate + state);
  }

  /** Returns an estimate's root mean square error, or NaN where it is unknown. */
  public double sd(int state) {
    return get(firstEstimate + states + state);
  }

  /** Returns a channel's {@link Status#bit}s. */
  public int status(int channel) {
    return (int) words[firstStatus + channel];
  }

  /** Returns the {@link Status#bit}s of all channels together. */
  public int status() {
    int all = 0;
    for (int channel = 0; channel < channels; channel++) {
      all |= status(channel);
    }
    return all;
  }

  public boolean ok() {
    return status() == 0;
  }
}
