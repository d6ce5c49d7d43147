package dev.steadygain.montecarlo;

import dev.steadygain.gains.Gains;
import dev.steadygain.simulation.RandomPath;

/** Anything that can be tried against a simulated path. An instance serves one thread. */
public interface Estimator {
  void reset();

  /** Takes the plant's current tick, whose ordinary samples are given. */
  void step(RandomPath plant, double[] samples);

  /** Returns a state's or an output's estimate, or NaN where there is none. */
  double estimate(int quantity);

  /** Returns the error that the estimator itself reports, or NaN. */
  default double sd(int quantity) {
    return Double.NaN;
  }

  /** Returns the firmware's filter, with its feedback circuit if it has one. */
  static Estimator of(Gains gains) {
    return new DeviceEstimator(gains);
  }
}
