package dev.steadygain.kalman;

import java.util.Arrays;

/** The error's covariance P, corrected a sensor at a time, so that nothing is inverted. */
public class CovarianceMatrix {
  private static final double NEGLIGIBLE = 1e-200;

  /** P, row by row. */
  public final double[] entries;

  /** PHᵀ, as {@link #innovationVariance} left it. */
  public final double[] column;

  public final int size;
  private final double[] product;

  public CovarianceMatrix(int size) {
    this.size = size;
    entries = new double[size * size];
    product = new double[size * size];
    column = new double[size];
  }

  public final double variance(int state) {
    return entries[state * size + state];
  }

  /** Sets one state's variance, and makes its error independent of the others'. */
  public final void setVariance(int state, double variance) {
    for (int j = 0; j < size; j++) {
      entries[state * size + j] = 0;
      entries[j * size + state] = 0;
    }
    entries[state * size + state] = variance;
  }

  public final void setDiagonal(double[] variances) {
    for (int i = 0; i < size; i++) {
      setVariance(i, variances[i]);
    }
  }

  /** Returns S = HPHᵀ + R for the row H that begins at an offset, leaving PHᵀ in the column. */
  public final double innovationVariance(double[] slopes, int offset, double noise) {
    multiplyBy(slopes, offset);
    double variance = noise;
    for (int i = 0; i < size; i++) {
      variance += slopes[offset + i] * column[i];
    }
    return variance;
  }

  /**
   * After {@link #innovationVariance}, P ← (I − KH)P(I − KH)ᵀ + KRKᵀ. This form holds for any gain,
   * and keeps its digits where P is far above R.
   */
  public final void correct(double[] gain, double[] slopes, int offset, double noise) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        entries[i * size + j] -= gain[i] * column[j];
      }
    }
    multiplyBy(slopes, offset);
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        entries[i * size + j] += (gain[i] * noise - column[i]) * gain[j];
        entries[j * size + i] = entries[i * size + j];
      }
    }
  }

  /** P ← P − weight·vvᵀ. */
  public final void subtractOuter(double weight, double[] vector) {
    for (int i = 0; i < size; i++) {
      double scaled = vector[i] * weight;
      for (int j = i; j < size; j++) {
        entries[i * size + j] -= scaled * vector[j];
        entries[j * size + i] = entries[i * size + j];
      }
    }
  }

  private void multiplyBy(double[] slopes, int offset) {
    for (int i = 0; i < size; i++) {
      double sum = 0;
      for (int j = 0; j < size; j++) {
        sum += entries[i * size + j] * slopes[offset + j];
      }
      column[i] = sum;
    }
  }

  /** P ← FPFᵀ + Q, passing over the zeros of F. */
  public final void predict(double[] transition, double[] noise) {
    int n = size;
    Arrays.fill(product, 0);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        double factor = transition[i * n + k];
        for (int j = 0; factor != 0 && j < n; j++) {
          product[i * n + j] += factor * entries[j * n + k];
        }
      }
    }
    Arrays.fill(entries, 0);
    for (int j = 0; j < n; j++) {
      for (int k = 0; k < n; k++) {
        double factor = transition[j * n + k];
        for (int i = 0; factor != 0 && i <= j; i++) {
          entries[j * n + i] += product[i * n + k] * factor;
        }
      }
      for (int i = 0; i <= j; i++) {
        double value = entries[j * n + i] + noise[i * n + j];
        entries[j * n + i] = Math.abs(value) < NEGLIGIBLE ? 0 : value;
        entries[i * n + j] = entries[j * n + i];
      }
    }
  }
}
