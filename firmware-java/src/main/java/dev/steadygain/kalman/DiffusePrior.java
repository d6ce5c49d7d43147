package dev.steadygain.kalman;

import java.util.Arrays;

/**
 * The directions in which nothing is known yet: the covariance is P + κAAᵀ with κ → ∞ (Durbin and
 * Koopman's exact diffuse start). Each sample that sees A takes one column out of it.
 */
public final class DiffusePrior {
  /** A sum that cancels to this share of its terms is rounding. */
  private static final double ROUNDING = 1e-10;

  /** A, as an n by n matrix whose columns past the rank are 0. */
  public final double[] columns;

  public int rank;

  private final int n;
  private final double[] scratch;
  private final double[] seen;

  public DiffusePrior(int n) {
    this.n = n;
    columns = new double[n * n];
    scratch = new double[n * n];
    seen = new double[n];
  }

  public void clear() {
    rank = 0;
    Arrays.fill(columns, 0);
  }

  public void add(int state) {
    columns[state * n + rank++] = 1;
  }

  public boolean remains() {
    return rank > 0;
  }

  public boolean touches(int state) {
    for (int k = 0; k < rank; k++) {
      if (columns[state * n + k] != 0) {
        return true;
      }
    }
    return false;
  }

  /** Sets A = FA, scaled so that a long wait cannot make it overflow or vanish. */
  void carry(double[] transition) {
    Propagation.multiply(n, transition, columns, scratch);
    double largest = Double.MIN_NORMAL;
    for (double entry : scratch) {
      largest = Math.max(largest, Math.abs(entry));
    }
    for (int i = 0; i < columns.length; i++) {
      columns[i] = scratch[i] / largest;
    }
    dropEmptyColumns();
  }

  /** A singular F, as of a delay, forgets a direction that no sample will ever take out. */
  private void dropEmptyColumns() {
    for (int k = rank - 1; k >= 0; k--) {
      boolean empty = true;
      for (int i = 0; i < n; i++) {
        empty &= columns[i * n + k] == 0;
      }
      rank -= empty ? 1 : 0;
      for (int i = 0; empty && i < n; i++) {
        columns[i * n + k] = columns[i * n + rank];
        columns[i * n + rank] = 0;
      }
    }
  }

  /** Sets the gain AAᵀHᵀ / HAAᵀHᵀ, or returns false if a sensor with slopes H sees none of A. */
  public boolean gain(double[] slopes, double[] gain) {
    double size = 0;
    for (int k = 0; k < rank; k++) {
      double sum = 0;
      double terms = 0;
      for (int i = 0; i < n; i++) {
        sum += slopes[i] * columns[i * n + k];
        terms += Math.abs(slopes[i] * columns[i * n + k]);
      }
      seen[k] = Math.abs(sum) > ROUNDING * terms ? sum : 0;
      size += seen[k] * seen[k];
    }
    if (!(size > 1e-200)) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      gain[i] = 0;
      for (int k = 0; k < rank; k++) {
        gain[i] += columns[i * n + k] * seen[k] / size;
      }
    }
    return true;
  }

  /** Rotates all that the last {@link #gain} saw into the last column, and drops that. */
  void resolve() {
    int last = --rank;
    for (int k = 0; k < last; k++) {
      if (seen[k] != 0) {
        double length = Math.sqrt(seen[k] * seen[k] + seen[last] * seen[last]);
        double cos = seen[last] / length;
        double sin = seen[k] / length;
        for (int i = 0; i < n; i++) {
          double own = columns[i * n + k];
          double kept = cos * own - sin * columns[i * n + last];
          columns[i * n + k] = Math.abs(kept) > ROUNDING * Math.abs(cos * own) ? kept : 0;
          columns[i * n + last] = sin * own + cos * columns[i * n + last];
        }
        seen[last] = length;
      }
    }
    for (int i = 0; i < n; i++) {
      columns[i * n + last] = 0;
    }
  }
}
