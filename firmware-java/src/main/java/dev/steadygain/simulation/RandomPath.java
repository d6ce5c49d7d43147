package dev.steadygain.simulation;

import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;

/**
 * A simulated truth and its samples, a tick at a time. After {@link #start}, nothing allocates.
 * Quantities are numbered as in {@link dev.steadygain.model.Model#quantities}.
 */
public interface RandomPath {
  /** Returns the path that goes with a designed filter, yet to be started. */
  static RandomPath of(Gains gains) {
    FieldGains field = gains.field();
    return field == null
        ? new Plant(gains.model(), gains.plant())
        : new FieldPath(gains.model(), field.stepping());
  }

  /** Begins a path at tick 0. The same seed and path number give the same path. */
  void start(long seed, long path);

  /** Moves to the next tick. */
  void advance();

  /**
   * Returns the inputs, then the sensors' noisy readings, in an array that each tick rewrites. A
   * channel has NaN at the ticks where its {@code every} gives it no sample.
   */
  double[] samples();

  /** Copies the samples of sensors that see each state less what a feedback circuit subtracts. */
  default void sample(double[] subtracted, double[] samples) {
    System.arraycopy(samples(), 0, samples, 0, samples.length);
  }

  /** Returns the noise in a sensor's sample at this tick. */
  double noise(int sensor);

  /** Returns the standard deviation of that noise, glitches aside. */
  double noiseSd(int sensor);

  /** Returns a state's or an output's true value. A periodic state is not wrapped. */
  double truth(int quantity);

  /** Returns an estimate less the truth, the short way round where the quantity is periodic. */
  double error(int quantity, double estimate);

  /** Tells whether the path has overflowed or left its drift's domain, and so stands still. */
  boolean hasDiverged();
}
