package dev.steadygain.kalman;

import java.util.Arrays;

/** How a linear system moves over a stretch of time: x ← Fx + Γb + w, where w has covariance Q. */
public final class Propagation implements Transition.Follower {
  /** With ‖Jh‖ no larger than this, so many terms of each series reach the last digits. */
  private static final double SMALL = 0.125;

  private static final int TERMS = 10;
  private static final int MAX_DOUBLINGS = 200;

  public final double[] transition;
  public final double[] forcing;
  public final CovarianceMatrix noise;

  private final int n;
  private final double[] term;
  private final double[] scratch;

  /** Makes the propagation over no time. */
  public Propagation(int size) {
    n = size;
    transition = new double[n * n];
    forcing = new double[n * n];
    noise = new CovarianceMatrix(n);
    term = new double[n * n];
    scratch = new double[n * n];
    clear();
  }

  public void clear() {
    setIdentity(transition);
    Arrays.fill(forcing, 0);
    Arrays.fill(noise.entries, 0);
  }

  private void setIdentity(double[] matrix) {
    Arrays.fill(matrix, 0);
    for (int i = 0; i < n; i++) {
      matrix[i * n + i] = 1;
    }
  }

  /** Goes on by a further step, of which only F and Q are known. */
  @Override
  public void follow(double[] nextTransition, double[] nextNoise) {
    noise.predict(nextTransition, nextNoise);
    multiply(n, nextTransition, transition, scratch);
    System.arraycopy(scratch, 0, transition, 0, scratch.length);
  }

  /** Goes on by another propagation, which may be this one. */
  private void append(Propagation next) {
    multiply(n, next.transition, forcing, scratch);
    for (int i = 0; i < scratch.length; i++) {
      forcing[i] = scratch[i] + next.forcing[i];
    }
    System.arraycopy(next.noise.entries, 0, term, 0, term.length);
    follow(next.transition, term);
  }

  /** Returns so many steps of F and Q, in time that grows with their logarithm. Γ is ΣFᵏ. */
  public static Propagation repeated(int size, double[] transition, double[] noise, long steps) {
    Propagation power = new Propagation(size);
    power.follow(transition, noise);
    power.setIdentity(power.forcing);
    Propagation whole = new Propagation(size);
    for (long left = steps; left > 0; left >>= 1) {
      if ((left & 1) == 1) {
        whole.append(power);
      }
      power.append(power);
    }
    return whole;
  }

  /**
   * Becomes the exact step of x′ = Jx + b with noise of intensity W, by a series over a short time
   * that is then doubled:
   *
   * <pre>
   *   F = e^{Jh}        Γ = ∫ e^{Js} ds        Q = ∫ e^{Js} W e^{Jᵀs} ds
   * </pre>
   */
  public void exponentiate(double[] slopes, double[] intensity, double seconds) {
    double norm = 0;
    for (double slope : slopes) {
      norm += Math.abs(slope);
    }
    double h = seconds;
    int doublings = 0;
    for (; norm * h > SMALL && doublings < MAX_DOUBLINGS; doublings++) {
      h /= 2;
    }
    clear();
    sumTransition(slopes, h);
    sumNoise(slopes, intensity, h);
    for (int i = 0; i < doublings; i++) {
      append(this);
    }
  }

  private void sumTransition(double[] slopes, double h) {
    setIdentity(term);
    boolean remains = true;
    for (int k = 1; remains && k <= TERMS; k++) {
      double factor = h / k;
      multiply(n, slopes, term, scratch);
      remains = false;
      for (int i = 0; i < term.length; i++) {
        forcing[i] += term[i] * factor;
        term[i] = scratch[i] * factor;
        transition[i] += term[i];
        remains |= term[i] != 0;
      }
    }
  }

  private void sumNoise(double[] slopes, double[] intensity, double h) {
    for (int i = 0; i < term.length; i++) {
      term[i] = intensity[i] * h;
    }
    boolean remains = true;
    for (int k = 2; remains && k <= TERMS + 1; k++) {
      double factor = h / k;
      multiply(n, slopes, term, scratch);
      remains = false;
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          noise.entries[i * n + j] += term[i * n + j];
          term[i * n + j] = (scratch[i * n + j] + scratch[j * n + i]) * factor;
          remains |= term[i * n + j] != 0;
        }
      }
    }
  }

  /** Sets out = AB, passing over the zeros of A. */
  public static void multiply(int n, double[] a, double[] b, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        double factor = a[i * n + k];
        for (int j = 0; factor != 0 && j < n; j++) {
          out[i * n + j] += factor * b[k * n + j];
        }
      }
    }
  }

  /** Returns one entry of Γb. */
  public double forced(int state, double[] push) {
    double sum = 0;
    for (int j = 0; j < n; j++) {
      sum += forcing[state * n + j] * push[j];
    }
    return sum;
  }
}
