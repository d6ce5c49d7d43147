package dev.steadygain.watch;

import java.util.Arrays;

/**
 * Works out from the numbers which state, if any, a raw signal reads.
 *
 * <p>A signal tracks the state nearest to it if their gap is no more than the signal's own jitter,
 * or is small beside its swing. Each verdict rests on twice as many rows as the last, so a start-up
 * transient is soon forgotten and the page soon stops rearranging itself.
 */
final class Pairing {
  static final int NONE = -1;

  private static final int FIRST_VERDICT_ROWS = 4;
  // The squared gap may be this fraction of the signal's variance.
  private static final double SMALL = 0.1;

  private final int signal;
  private final int[] states;
  private final double[] squaredGaps;
  private double squaredSteps;
  private double mean;
  private double squaredSwing;
  private double previous = Double.NaN;
  private long rows;
  private long verdictRows = FIRST_VERDICT_ROWS;
  private int state = NONE;

  Pairing(Columns columns, int signal) {
    this.signal = signal;
    // A probe may well run close to a field's mean, or to another point, without reading it.
    states = columns.hasField() ? new int[0] : columns.states;
    squaredGaps = new double[states.length];
    for (int i = 0; i < states.length; i++) {
      if (columns.names.get(signal).equals(columns.names.get(states[i]) + "_raw")) {
        state = i;
      }
    }
  }

  /** Returns the place among the states of the one that is tracked, or {@link #NONE}. */
  int state() {
    return state;
  }

  void add(StreamRow row) {
    double value = row.values()[signal];
    // One wild sample would outweigh all the rest.
    if (Double.isNaN(value)
        || row.status().contains("rejected")
        || row.status().contains("waiting")) {
      return;
    }
    for (int i = 0; i < states.length; i++) {
      squaredGaps[i] += square(value - row.values()[states[i]]);
    }
    squaredSteps += Double.isNaN(previous) ? 0 : square(value - previous);
    previous = value;
    double offset = value - mean;
    mean += offset / ++rows;
    squaredSwing += offset * (value - mean);
    if (rows == verdictRows) {
      decide();
    }
  }

  private void decide() {
    double nearest = Math.max(squaredSteps, SMALL * squaredSwing);
    state = NONE;
    for (int i = 0; i < states.length; i++) {
      if (squaredGaps[i] <= nearest) {
        nearest = squaredGaps[i];
        state = i;
      }
    }
    Arrays.fill(squaredGaps, 0);
    squaredSteps = 0;
    squaredSwing = 0;
    mean = 0;
    rows = 0;
    verdictRows *= 2;
  }

  private static double square(double value) {
    return value * value;
  }
}
