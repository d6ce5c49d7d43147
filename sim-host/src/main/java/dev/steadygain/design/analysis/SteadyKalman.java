package dev.steadygain.design.analysis;

import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import org.ejml.simple.SimpleMatrix;

/**
 * The Kalman filter of a linear system once it has settled.
 *
 * @param predicted the covariance before a sample
 */
public record SteadyKalman(LinearSystem system, SimpleMatrix predicted) {
  public SimpleMatrix gain() {
    return system.kalmanGain(predicted);
  }

  /** Returns the covariance after a sample. */
  public SimpleMatrix corrected() {
    return system.correct(predicted, gain());
  }

  /** Returns about how many ticks the filter remembers: at least 1. */
  public double memory() {
    return 1 / (1 - Matrices.spectralRadius(system.closedLoop(gain())));
  }
}
