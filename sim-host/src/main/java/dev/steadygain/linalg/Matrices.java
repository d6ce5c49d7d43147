package dev.steadygain.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/** Operations on covariances and transitions, written to be indifferent to the states' units. */
public final class Matrices {
  /** 2^50 steps: a mode that has not decayed by then cannot be told from one that never does. */
  private static final int DOUBLINGS = 50;

  private Matrices() {}

  /** Wraps a copy of a flat, row by row array. */
  public static SimpleMatrix of(int rows, int columns, double[] flat) {
    return new SimpleMatrix(rows, columns, true, Arrays.copyOf(flat, rows * columns));
  }

  public static double[] flat(SimpleMatrix matrix) {
    return Arrays.copyOf(matrix.getDDRM().data, matrix.getNumElements());
  }

  public static double[] diagonal(SimpleMatrix matrix) {
    double[] diagonal = new double[matrix.getNumRows()];
    Arrays.setAll(diagonal, i -> matrix.get(i, i));
    return diagonal;
  }

  /** Returns A X Aᵀ, exactly symmetric. */
  public static SimpleMatrix sandwich(SimpleMatrix a, SimpleMatrix x) {
    return symmetric(a.mult(x).mult(a.transpose()));
  }

  public static SimpleMatrix symmetric(SimpleMatrix x) {
    return x.plus(x.transpose()).scale(0.5);
  }

  /** Returns the largest size of an eigenvalue, from the growth of repeated squares. */
  public static double spectralRadius(SimpleMatrix matrix) {
    SimpleMatrix power = matrix;
    double logRadius = 0;
    for (int i = 0; i <= DOUBLINGS + 10; i++) {
      double size = power.elementMaxAbs();
      if (size == 0 || power.hasUncountable()) {
        return size == 0 ? 0 : Double.POSITIVE_INFINITY;
      }
      // Scaling by a power of two adds no rounding.
      int exponent = Math.getExponent(size);
      logRadius += Math.scalb(exponent * StrictMath.log(2), -i);
      power = power.scale(Math.scalb(1.0, -exponent));
      power = power.mult(power);
    }
    return StrictMath.exp(logRadius);
  }

  public static boolean isStable(SimpleMatrix transition) {
    return spectralRadius(transition) < 1 - 1e-13;
  }

  /** Solves X = F X Fᵀ + Q by doubling; empty if F is not stable. */
  public static Optional<SimpleMatrix> lyapunov(SimpleMatrix transition, SimpleMatrix noise) {
    SimpleMatrix sum = noise;
    SimpleMatrix power = transition;
    for (int i = 0; i < DOUBLINGS && !power.hasUncountable(); i++) {
      if (power.elementMaxAbs() < 1e-60) {
        return Optional.of(sum).filter(x -> !x.hasUncountable());
      }
      sum = sum.plus(sandwich(power, sum));
      power = power.mult(power);
    }
    return Optional.empty();
  }

  /**
   * Returns the largest difference of two covariances, relative to the standard deviations
   * involved.
   */
  public static double distance(SimpleMatrix a, SimpleMatrix b) {
    double floor = 1e-40 * Math.max(a.elementMaxAbs(), b.elementMaxAbs()) + 1e-200;
    double[] sd = new double[a.getNumRows()];
    Arrays.setAll(
        sd, i -> Math.sqrt(Math.max(Math.abs(a.get(i, i)), Math.abs(b.get(i, i))) + floor));
    double largest = 0;
    for (int i = 0; i < sd.length; i++) {
      for (int j = 0; j < sd.length; j++) {
        largest = Math.max(largest, Math.abs(a.get(i, j) - b.get(i, j)) / (sd[i] * sd[j]));
      }
    }
    return largest;
  }

  /** Returns a lower triangular L with L Lᵀ = X. Columns that only rounding would fill are zero. */
  public static SimpleMatrix squareRoot(SimpleMatrix covariance) {
    int n = covariance.getNumRows();
    SimpleMatrix rest = covariance;
    SimpleMatrix root = new SimpleMatrix(n, n);
    for (int j = 0; j < n; j++) {
      if (rest.get(j, j) > 1e-13 * covariance.get(j, j)) {
        for (int i = j; i < n; i++) {
          root.set(i, j, rest.get(i, j) / Math.sqrt(rest.get(j, j)));
        }
        rest = rest.minus(root.getColumn(j).mult(root.getColumn(j).transpose()));
      }
    }
    return root;
  }

  /** Returns a generalised inverse of a covariance, found on its correlations. */
  public static SimpleMatrix pseudoInverse(SimpleMatrix covariance) {
    double[] scales = diagonal(covariance);
    Arrays.setAll(scales, i -> scales[i] > 0 ? 1 / Math.sqrt(scales[i]) : 0);
    SimpleMatrix scale = SimpleMatrix.diag(scales);
    SimpleSVD<SimpleMatrix> decomposition = sandwich(scale, covariance).svd();
    double[] inverses = diagonal(decomposition.getW());
    Arrays.setAll(inverses, i -> inverses[i] > 1e-10 ? 1 / inverses[i] : 0);
    return sandwich(scale.mult(decomposition.getU()), SimpleMatrix.diag(inverses));
  }
}
