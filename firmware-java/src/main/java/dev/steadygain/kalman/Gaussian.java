package dev.steadygain.kalman;

import dev.steadygain.codegen.Kernel;

/** A mean and its covariance, with the probability of the regime that they belong to. */
public final class Gaussian {
  /** Where S/R is larger than this, P − PHᵀHP/S would lose too many digits. */
  public static final double MAX_SHRINKAGE = 1e6;

  public final double[] mean;
  public final CovarianceMatrix covariance;
  public double probability;

  /** The last sensor's H, h and R at this mean. */
  final double[] tangent;

  final double[] gain;

  /** ν = z − h. */
  double innovation;

  /** S = HPHᵀ + R. */
  double innovationVariance;

  private final int n;

  public Gaussian(int size) {
    n = size;
    mean = new double[n];
    covariance = new CovarianceMatrix(n);
    tangent = new double[n + 2];
    gain = new double[n];
  }

  /** Returns the slots that one takes: the probability, the mean, then P's upper triangle. */
  public static int slots(int size) {
    return 1 + size + size * (size + 1) / 2;
  }

  public static int meanSlot(int state) {
    return 1 + state;
  }

  public static int covarianceSlot(int size, int row, int column) {
    int i = Math.min(row, column);
    return 1 + size + i * (2 * size - i - 1) / 2 + Math.max(row, column);
  }

  public void load(double[] memory, int first) {
    probability = memory[first];
    int slot = first + 1 + n;
    for (int i = 0; i < n; i++) {
      mean[i] = memory[first + 1 + i];
      for (int j = i; j < n; j++) {
        covariance.entries[i * n + j] = memory[slot];
        covariance.entries[j * n + i] = memory[slot++];
      }
    }
  }

  public void store(double[] memory, int first) {
    memory[first] = probability;
    int slot = first + 1 + n;
    for (int i = 0; i < n; i++) {
      memory[first + 1 + i] = mean[i];
      for (int j = i; j < n; j++) {
        memory[slot++] = covariance.entries[i * n + j];
      }
    }
  }

  public void copy(Gaussian other) {
    System.arraycopy(other.mean, 0, mean, 0, n);
    System.arraycopy(other.covariance.entries, 0, covariance.entries, 0, n * n);
  }

  /** Takes the moments of a mixture, with weights that sum to 1: P = Σ w (Pᵣ + ddᵀ), d = xᵣ − x. */
  public void blend(Gaussian[] parts, double[] weights) {
    for (int i = 0; i < n; i++) {
      mean[i] = parts[0].mean[i];
      for (int r = 1; r < parts.length; r++) {
        mean[i] += weights[r] * (parts[r].mean[i] - parts[0].mean[i]);
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        double sum = 0;
        for (int r = 0; r < parts.length; r++) {
          double apart = (parts[r].mean[i] - mean[i]) * (parts[r].mean[j] - mean[j]);
          sum += weights[r] * (parts[r].covariance.entries[i * n + j] + apart);
        }
        covariance.entries[i * n + j] = sum;
        covariance.entries[j * n + i] = sum;
      }
    }
  }

  double noise() {
    return tangent[n + 1];
  }

  /** With c = PHᵀ: x ← x + c·weight·ν and P ← P − shrink·ccᵀ. For a plain sensor both are 1/S. */
  void correct(double weight, double shrink) {
    double step = weight * innovation;
    for (int i = 0; i < n; i++) {
      mean[i] += covariance.column[i] * step;
    }
    if (innovationVariance <= MAX_SHRINKAGE * noise()) {
      covariance.subtractOuter(shrink, covariance.column);
      return;
    }
    for (int i = 0; i < n; i++) {
      gain[i] = covariance.column[i] / innovationVariance;
    }
    covariance.correct(gain, tangent, 0, noise());
    covariance.subtractOuter(
        (shrink - 1 / innovationVariance) * innovationVariance * innovationVariance, gain);
  }

  /** Clears away what rounding leaves, and tells whether every number is still in bounds. */
  public boolean tidy() {
    boolean sound = probability >= 0;
    for (int i = 0; i < n; i++) {
      sound &=
          Math.abs(mean[i]) <= Kernel.HUGE
              && Math.abs(covariance.variance(i)) <= Kernel.HUGE * Kernel.HUGE;
      mean[i] = mean[i] != 0 && Math.abs(mean[i]) < Kernel.TINY ? 0 : mean[i];
      if (covariance.variance(i) < 0) {
        covariance.setVariance(i, 0);
      }
    }
    return sound;
  }
}
