package dev.steadygain.board;

import dev.steadygain.hal.Adc;
import dev.steadygain.hal.Outcome;
import dev.steadygain.hal.clock.Clock;
import java.util.ArrayList;
import java.util.List;

/** What one ADC input did over a short run of readings, in volts. */
public final class Survey {
  private final long[] outcomes = new long[Outcome.values().length];
  private long values;
  private double mean = Double.NaN;
  private double squares;
  private double lowest = Double.NaN;
  private double highest = Double.NaN;
  private double last = Double.NaN;
  private long steps;
  private double squaredSteps;

  private Survey() {}

  /** Reads an ADC so many times, and returns a survey of each channel that it is open for. */
  public static List<Survey> of(Adc adc, int channels, Clock clock, double rate, long readings) {
    List<Survey> surveys = new ArrayList<>();
    for (int i = 0; i < channels; i++) {
      surveys.add(new Survey());
    }
    double[] volts = new double[channels];
    Outcome[] outcomes = new Outcome[channels];
    for (long reading = 0; reading < readings; reading++) {
      long next = clock.nanos() + (long) (1e9 / rate);
      adc.read(volts, outcomes);
      for (int i = 0; i < channels; i++) {
        surveys.get(i).add(volts[i], outcomes[i]);
      }
      if (List.of(outcomes).contains(Outcome.BUS_ERROR)) {
        adc.reopen();
      }
      clock.waitUntil(next);
    }
    return surveys;
  }

  private void add(double volts, Outcome outcome) {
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

  public long count(Outcome outcome) {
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
