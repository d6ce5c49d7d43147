package dev.steadygain.filter;

import dev.steadygain.field.RowMatrices;
import dev.steadygain.gains.FieldGains;
import java.util.Arrays;

/**
 * Follows the errors of a filter for fields while they are away from their settled values. The
 * difference X of the two covariances lies in a few directions, so the board can carry it:
 *
 * <pre>
 *   B = C·(M + X)    S′ = S + C·X·Cᵀ    Z = K′·(B − S′·K′ᵀ/2)    X ← F·(X − Z − Zᵀ + N)·Fᵀ
 * </pre>
 *
 * <p>K′ is the gain as this tick used it, and N is what a settled tick takes from M. Where the
 * gains give no directions, the errors are unknown until the filter has settled again.
 */
final class FieldErrors {
  /** The share of N under which X is dropped. */
  private static final double SETTLED = 1e-6;

  private final FieldGains.Errors model;
  private final long settling;
  private final int size;
  private final double[][] settledDrop;
  private final double negligible;
  private final double[][] excess;
  private final double[][] product;
  private final double[][] transposed;
  private final double[][] cross;
  private final double[][] usedGain;
  private final double[][] usedColumns;
  private final double[] variances;
  private final double[] direction;
  private boolean away;

  /** The ticks for which the errors stay unknown. */
  private long unknownFor;

  FieldErrors(FieldGains gains) {
    model = gains.errors();
    settling = gains.settling();
    size = model.transition().length;
    int probes = model.innovations().length;
    excess = new double[size][size];
    product = new double[size][size];
    transposed = new double[size][size];
    cross = new double[probes][size];
    usedGain = new double[probes][size];
    usedColumns = new double[size][probes];
    variances = new double[probes];
    direction = new double[size];
    double[] whole = new double[probes];
    Arrays.fill(whole, 1);
    findDrop(whole);
    settledDrop = new double[size][size];
    double largest = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        settledDrop[i][j] = product[i][j] + product[j][i];
        largest = Math.max(largest, Math.abs(settledDrop[i][j]));
      }
    }
    negligible = SETTLED * largest;
  }

  /** Starts from the fields' initial values. */
  void reset() {
    settle();
    unknownFor = 0;
    for (double[] start : model.starts()) {
      for (int i = 0; i < size; i++) {
        RowMatrices.addScaled(start[i], start, excess[i], size);
        away |= start[i] != 0;
      }
    }
  }

  private void settle() {
    away = false;
    for (double[] row : excess) {
      Arrays.fill(row, 0);
    }
  }

  boolean isFollowed() {
    return size > 0;
  }

  /** The estimate has an error of which nothing is known. */
  void forget() {
    unknownFor = settling;
  }

  boolean isKnown() {
    return unknownFor == 0;
  }

  void predict() {
    if (away) {
      RowMatrices.multiply(model.transition(), excess, product);
      RowMatrices.transpose(product, transposed);
      RowMatrices.multiply(model.transition(), transposed, excess);
    }
  }

  double innovationVariance(int probe) {
    return model.innovations()[probe][probe]
        + (away ? Math.max(0, excessAlong(model.probeRows()[probe])) : 0);
  }

  /** Takes in a correction that used this share of each probe's gain. */
  void correct(double[] shares) {
    boolean whole = true;
    boolean complete = true;
    for (double share : shares) {
      whole &= share == 1;
      complete &= share != 0;
    }
    // An unknown error decays at the designed rate only while the probes are heard.
    unknownFor =
        size == 0 && !complete ? settling : Math.max(0, unknownFor - (heardAny(shares) ? 1 : 0));
    if (size == 0 || (whole && !away)) {
      return;
    }
    findDrop(shares);
    double largest = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        excess[i][j] += settledDrop[i][j] - (product[i][j] + product[j][i]);
        excess[j][i] = excess[i][j];
        largest = Math.max(largest, Math.abs(excess[i][j]));
      }
    }
    away = true;
    if (!(largest < 1e100)) {
      settle();
      forget();
    } else if (whole && largest <= negligible) {
      settle();
    }
  }

  private static boolean heardAny(double[] shares) {
    for (double share : shares) {
      if (share != 0) {
        return true;
      }
    }
    return false;
  }

  /** Leaves Z in the product. */
  private void findDrop(double[] shares) {
    RowMatrices.multiply(model.probeRows(), excess, cross);
    for (int j = 0; j < shares.length; j++) {
      for (int i = 0; i < size; i++) {
        usedGain[j][i] = shares[j] * model.gain()[j][i];
      }
    }
    for (int j = 0; j < shares.length; j++) {
      for (int k = 0; k < shares.length; k++) {
        variances[k] =
            -(model.innovations()[j][k] + RowMatrices.dot(cross[j], model.probeRows()[k])) / 2;
      }
      RowMatrices.addScaled(1, model.cross()[j], cross[j], size);
      RowMatrices.addRows(variances, shares.length, usedGain, 0, cross[j], size);
    }
    RowMatrices.transpose(usedGain, usedColumns);
    RowMatrices.multiply(usedColumns, cross, product);
  }

  private double excessAlong(double[] row) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += row[i] * RowMatrices.dot(excess[i], row);
    }
    return sum;
  }

  /** Returns the root mean square error of a sum of taps, whose weights start at a place. */
  double sd(int[] taps, double[] weights, int start) {
    double settled = model.settledVariance(taps, weights, start);
    Arrays.fill(direction, 0);
    for (int a = 0; away && a < taps.length; a++) {
      RowMatrices.addScaled(weights[start + a], model.tapRows()[taps[a]], direction, size);
    }
    return Math.sqrt(settled + (away ? Math.max(0, excessAlong(direction)) : 0));
  }

  void snapshot(Snapshot snapshot) {
    for (double[] row : excess) {
      snapshot.of(row);
    }
    away = snapshot.of(away);
    unknownFor = snapshot.of(unknownFor);
  }
}
