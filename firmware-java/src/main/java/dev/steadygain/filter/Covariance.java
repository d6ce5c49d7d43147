package dev.steadygain.filter;

import dev.steadygain.gains.ErrorModel;
import java.util.Arrays;

/**
 * The error's covariance P, carried forward a sensor at a time, so that nothing is inverted. The
 * model's matrices are copies, which a filter that linearises as it goes may rewrite.
 */
final class Covariance {
  private static final double SETTLED = 1e-7;
  private static final double NEGLIGIBLE = 1e-200;

  final double[] transition;
  final double[] processNoise;
  final double[] slopes;
  final double[] sensorVariance;

  /** The gain of the last {@link #absorb}. */
  final double[] gain;

  private final ErrorModel model;
  private final int n;
  private final double[] p;
  private final double[] product;
  private final double[] column;

  Covariance(ErrorModel model) {
    this.model = model;
    n = model.prior().length;
    transition = model.transition().clone();
    processNoise = model.processNoise().clone();
    slopes = model.slopes().clone();
    sensorVariance = model.sensorVariance().clone();
    gain = new double[n];
    p = new double[n * n];
    product = new double[n * n];
    column = new double[n];
  }

  double variance(int state) {
    return p[state * n + state];
  }

  /** Sets one state's variance, and makes its error independent of the others'. */
  void setVariance(int state, double variance) {
    for (int j = 0; j < n; j++) {
      p[state * n + j] = 0;
      p[j * n + state] = 0;
    }
    p[state * n + state] = variance;
  }

  void setDiagonal(double[] variances) {
    Arrays.fill(p, 0);
    for (int i = 0; i < n; i++) {
      p[i * n + i] = variances[i];
    }
  }

  /** Takes over from a covariance as it is reported, which is on the scale of the upper bound. */
  void setReported(double[] reported) {
    double[] scale = model.sdScale();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        p[i * n + j] = reported[i * n + j] / (scale[i] * scale[j]);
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
    for (int i = 0; i < n; i++) {
      setVariance(i, Math.min(variance(i) * factor, model.diffuse()[i]));
    }
  }

  /** Returns S = cPcᵀ + R for one sensor's row c, leaving Pcᵀ in the column. */
  double innovationVariance(int sensor) {
    multiplyBySlopes(sensor);
    double variance = sensorVariance[sensor];
    for (int i = 0; i < n; i++) {
      variance += slopes[sensor * n + i] * column[i];
    }
    return variance;
  }

  /** Finds K = Pcᵀ/S, then P ← (I − Kc)P(I − Kc)ᵀ + KRKᵀ, a form that survives a huge P. */
  void absorb(int sensor, boolean limitShare) {
    double total = innovationVariance(sensor);
    double share = 1 - sensorVariance[sensor] / total;
    double largest = model.largestShare()[sensor];
    double shrink = limitShare && share > largest ? largest / share : 1;
    for (int i = 0; i < n; i++) {
      gain[i] = shrink * column[i] / total;
      for (int j = 0; j < n; j++) {
        p[i * n + j] -= gain[i] * column[j];
      }
    }
    multiplyBySlopes(sensor);
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        p[i * n + j] += (gain[i] * sensorVariance[sensor] - column[i]) * gain[j];
        p[j * n + i] = p[i * n + j];
      }
    }
  }

  private void multiplyBySlopes(int sensor) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += p[i * n + j] * slopes[sensor * n + j];
      }
      column[i] = sum;
    }
  }

  /** P ← FPFᵀ + Q. */
  void predict() {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        product[i * n + j] = dot(transition, i, p, j);
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        double value = dot(product, i, transition, j) + processNoise[i * n + j];
        p[i * n + j] = Math.abs(value) < NEGLIGIBLE ? 0 : value;
        p[j * n + i] = p[i * n + j];
      }
    }
  }

  private double dot(double[] a, int rowOfA, double[] b, int rowOfB) {
    double sum = 0;
    for (int k = 0; k < n; k++) {
      sum += a[rowOfA * n + k] * b[rowOfB * n + k];
    }
    return sum;
  }

  boolean hasSettled() {
    for (int i = 0; i < n; i++) {
      double steady = model.steady()[i * n + i];
      if (!(Math.abs(variance(i) - steady) <= SETTLED * steady + 1e-20 * model.diffuse()[i])) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether rounding or overflow has left a variance that cannot be one. */
  boolean isBroken() {
    for (int i = 0; i < n; i++) {
      if (!(variance(i) >= 0 && variance(i) <= 1e14 * model.diffuse()[i])) {
        return true;
      }
    }
    return false;
  }
}
