package dev.steadygain.acquisition;

import dev.steadygain.hal.Adc;
import dev.steadygain.hal.ReadStatus;
import dev.steadygain.hal.clock.Clock;
import java.util.ArrayList;
import java.util.List;

/** What one ADC input did over a short run of readings, in volts. */
public final class ChannelStatistics {
  private final long[] outcomes = new long[ReadStatus.values().length];
  private long values;
  private double mean = Double.NaN;
  private double squares;
  private double lowest = Double.NaN;
  private double highest = Double.NaN;
  private double last = Double.NaN;
  private long steps;
  private double squaredSteps;

  private ChannelStatistics() {}

  /** Reads an ADC so many times, and returns a survey of each channel that it is open for. */
  public static List<ChannelStatistics> of(
      Adc adc, int channels, Clock clock, double rate, long readings) {
    List<ChannelStatistics> surveys = new ArrayList<>();
    for (int i = 0; i < channels; i++) {
      surveys.add(new ChannelStatistics());
    }
    double[] volts = new double[channels];
    ReadStatus[] outcomes = new ReadStatus[channels];
    for (long reading = 0; reading < readings; reading++) {
      long next = clock.nanos() + (long) (1e9 / rate);
      adc.read(volts, outcomes);
      for (int i = 0; i < channels; i++) {
        surveys.get(i).add(volts[i], outcomes[i]);
      }
      if (List.of(outcomes).contains(ReadStatus.BUS_ERROR)) {
        adc.reopen();
      }
      clock.waitUntil(next);
    }
    return surveys;
  }

  private void add(double volts, ReadStatus outcome) {
    outcomes[outcome.ordinal()]++;
    if (!outcome.hasValue()) {
      return;
    }
    if (values++ == 0) {
      mean = volts;
      lowest = volts;
      highest = volts;
    } else {
      steps++;
      squaredSteps += (volts - last) * (volts - last);
    }
    double before = volts - mean;
    mean += before / values;
    squares += before * (volts - mean);
    lowest = Math.min(lowest, volts);
    highest = Math.max(highest, volts);
    last = volts;
  }

  public long count(ReadStatus outcome) {
    return outcomes[outcome.ordinal()];
  }

  /** Returns the number of readings that had a value. Without one, each figure below is NaN. */
  public long values() {
    return values;
  }

  public double mean() {
    return mean;
  }

  public double lowest() {
    return lowest;
  }

  public double highest() {
    return highest;
  }

  /** Returns the standard deviation of the readings, the signal's own movement included. */
  public double spread() {
    return values < 2 ? Double.NaN : Math.sqrt(squares / (values - 1));
  }

  /** Returns the noise of one reading, from the steps between them, to which drift adds little. */
  public double noise() {
    return Math.sqrt(squaredSteps / (2.0 * steps));
  }
}
