package dev.steadygain.output;

import dev.steadygain.filter.Filter;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * One tick's results. A row is filled again and again, so whoever is handed one must not keep it.
 */
public final class Row {
  /** The time, the samples, the estimates and their errors: the numeric {@link #columns}. */
  final double[] numbers;

  final int[] status;
  long tick;

  private final int states;
  private final double rate;

  public Row(Model model) {
    states = model.states().size();
    rate = model.rate();
    status = new int[model.channels().size()];
    numbers = new double[1 + status.length + 2 * states];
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
    tick = filter.ticks() - 1;
    numbers[0] = tick / rate;
    for (int i = 0; i < status.length; i++) {
      numbers[1 + i] = samples[i];
      status[i] = faults[i] | filter.faults(i);
    }
    int firstEstimate = 1 + status.length;
    for (int i = 0; i < states; i++) {
      numbers[firstEstimate + i] = filter.estimate(i);
      numbers[firstEstimate + states + i] = filter.sd(i);
    }
  }

  /** Replaces the time, for a log with a clock of its own. */
  public void setTime(double seconds) {
    numbers[0] = seconds;
  }

  /** Returns the tick's number, from 0. */
  public long tick() {
    return tick;
  }

  public double time() {
    return numbers[0];
  }

  /** Returns an input's or a sensor's sample, or NaN if it was lost. */
  public double sample(int channel) {
    return numbers[1 + channel];
  }

  public double estimate(int state) {
    return numbers[1 + status.length + state];
  }

  /** Returns an estimate's root mean square error, or NaN where it is unknown. */
  public double sd(int state) {
    return numbers[1 + status.length + states + state];
  }

  /** Returns a channel's {@link Status#bit}s. */
  public int status(int channel) {
    return status[channel];
  }

  /** Returns the {@link Status#bit}s of all channels together. */
  public int status() {
    int all = 0;
    for (int bits : status) {
      all |= bits;
    }
    return all;
  }

  public boolean ok() {
    return status() == 0;
  }
}
