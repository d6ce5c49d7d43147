package dev.steadygain.output;

import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One tick's results. A row is filled again and again, so whoever is handed one must not keep it.
 * Quantities are numbered as in {@link Model#quantities}: the states, then the outputs.
 */
public final class Row {
  /** The {@link #wallClock} of a row that has none. */
  public static final long NO_WALL_CLOCK = Long.MIN_VALUE;

  private static final int TICK = 0;
  private static final int WALL_CLOCK = 1;
  private static final int TIME = 2;
  private static final int FIRST_SAMPLE = 3;

  /** The tick, the wall clock, the bits of the numeric {@link #columns}, and the statuses. */
  final long[] words;

  private final int channels;
  private final int quantities;
  private final int firstEstimate;
  private final int firstStatus;
  private final int firstSampleStatus;
  private final double rate;

  public Row(Model model) {
    channels = model.channels().size();
    quantities = model.quantities().size();
    rate = model.rate();
    firstEstimate = FIRST_SAMPLE + channels;
    firstStatus = firstEstimate + 2 * quantities;
    firstSampleStatus = firstStatus + channels;
    words = new long[firstSampleStatus + channels];
    words[WALL_CLOCK] = NO_WALL_CLOCK;
    Arrays.fill(words, firstSampleStatus, words.length, Status.WAITING.bit());
  }

  /** Returns the names of the output's columns, from {@code time} to {@code status}. */
  public static List<String> columns(Model model) {
    List<String> names = new ArrayList<>();
    names.add("time");
    for (Channel channel : model.channels()) {
      names.add(model.columnOf(channel));
    }
    for (Quantity quantity : model.quantities()) {
      names.add(quantity.name());
    }
    for (Quantity quantity : model.quantities()) {
      names.add(quantity.name() + "_sd");
    }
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
      int status = faults[i] | filter.faults(i);
      set(FIRST_SAMPLE + i, samples[i]);
      words[firstStatus + i] = status;
      if (!Double.isNaN(samples[i]) && !Status.MISSING.isIn(status)) {
        words[firstSampleStatus + i] = status & ~Status.WAITING.bit();
      }
    }
    for (int i = 0; i < quantities; i++) {
      if (FilterAccess.isRecorded(filter, i)) {
        setEstimate(i, FilterAccess.value(filter, i), FilterAccess.sd(filter, i));
      } else {
        setEstimate(i, Double.NaN, Double.NaN);
      }
    }
    if (Status.WAITING.isIn(status()) && showsOnlyWhatIsKnown()) {
      for (int i = 0; i < channels; i++) {
        if (!Status.WAITING.isIn(latestSampleStatus(i))) {
          words[firstStatus + i] &= ~Status.WAITING.bit();
        }
      }
    }
  }

  /**
   * An empty cell speaks for itself, so a row whose numbers all have their errors is not waiting.
   */
  private boolean showsOnlyWhatIsKnown() {
    boolean any = false;
    for (int i = 0; i < quantities; i++) {
      if (!Double.isNaN(estimate(i))) {
        if (Double.isNaN(sd(i))) {
          return false;
        }
        any = true;
      }
    }
    return any;
  }

  /** Becomes a copy of a row of the same model. */
  public void copyFrom(Row other) {
    System.arraycopy(other.words, 0, words, 0, words.length);
  }

  /** Replaces a quantity's estimate and its error, as with smoothed or rounded ones. */
  public void setEstimate(int quantity, double value, double sd) {
    set(firstEstimate + quantity, value);
    set(firstEstimate + quantities + quantity, sd);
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

  public void markResumed() {
    words[firstStatus] |= Status.RESUMED.bit();
  }

  public void setWallClock(long epochMillis) {
    words[WALL_CLOCK] = epochMillis;
  }

  /** Returns when the row was made, in milliseconds since 1970, or {@link #NO_WALL_CLOCK}. */
  public long wallClock() {
    return words[WALL_CLOCK];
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

  /** Returns a quantity's estimate, or NaN while the samples leave it undetermined. */
  public double estimate(int quantity) {
    return get(firstEstimate + quantity);
  }

  /** Returns an estimate's root mean square error, or NaN where it is unknown. */
  public double sd(int quantity) {
    return get(firstEstimate + quantities + quantity);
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

  /**
   * Returns the status that a channel's latest sample had, which for a slow sensor is many rows
   * back. It is {@link Status#WAITING} only until the first sample.
   */
  public int latestSampleStatus(int channel) {
    return (int) words[firstSampleStatus + channel];
  }

  public boolean ok() {
    return status() == 0;
  }
}
