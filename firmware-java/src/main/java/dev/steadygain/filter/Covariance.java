package dev.steadygain.filter;

import dev.steadygain.gains.ErrorModel;
import dev.steadygain.kalman.CovarianceMatrix;

/**
 * A block's covariance under its {@link ErrorModel}. The model's matrices are copies, which a
 * filter that linearises as it goes may rewrite.
 */
final class Covariance extends CovarianceMatrix {
  private static final double SETTLED = 1e-7;

  final double[] transition;
  final double[] processNoise;
  final double[] slopes;
  final double[] sensorVariance;

  /** The gain of the last {@link #absorb}. */
  final double[] gain;

  private final ErrorModel model;

  Covariance(ErrorModel model) {
    super(model.prior().length);
    this.model = model;
    transition = model.transition().clone();
    processNoise = model.processNoise().clone();
    slopes = model.slopes().clone();
    sensorVariance = model.sensorVariance().clone();
    gain = new double[size];
  }

  /** Takes over from a covariance as it is reported, which is on the scale of the upper bound. */
  void setReported(double[] reported) {
    double[] scale = model.sdScale();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        entries[i * size + j] = reported[i * size + j] / (scale[i] * scale[j]);
      }
    }
  }

  double reportedSd(int state) {
    return Math.sqrt(variance(state)) * model.sdScale()[state];
  }

  /**
   * Widens every variance by a factor, and drops the correlations that can no longer be trusted.
   */
  void inflate(double factor) {
    for (int i = 0; i < size; i++) {
      setVariance(i, Math.min(variance(i) * factor, model.diffuse()[i]));
    }
  }

  double innovationVariance(int sensor) {
    return innovationVariance(slopes, sensor * size, sensorVariance[sensor]);
  }

  /** Finds K = PHᵀ/S, and corrects P by it. */
  void absorb(int sensor, boolean limitShare) {
    double total = innovationVariance(sensor);
    double share = 1 - sensorVariance[sensor] / total;
    double largest = model.largestShare()[sensor];
    double shrink = limitShare && share > largest ? largest / share : 1;
    for (int i = 0; i < size; i++) {
      gain[i] = shrink * column[i] / total;
    }
    correct(gain, slopes, sensor * size, sensorVariance[sensor]);
  }

  void predict() {
    predict(transition, processNoise);
  }

  boolean hasSettled() {
    for (int i = 0; i < size; i++) {
      double steady = model.steady()[i * size + i];
      if (!(Math.abs(variance(i) - steady) <= SETTLED * steady + 1e-20 * model.diffuse()[i])) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether rounding or overflow has left a variance that cannot be one. */
  boolean isBroken() {
    for (int i = 0; i < size; i++) {
      if (!(variance(i) >= 0 && variance(i) <= 1e14 * model.diffuse()[i])) {
        return true;
      }
    }
    return false;
  }
}
