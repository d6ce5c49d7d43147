package dev.steadygain.fit;

import dev.steadygain.fit.CostSurface.Point;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;

/**
 * The cost near a point as a quadratic, along its principal axes. Each dial is probed by a step
 * that changes the cost about equally, so that the result does not depend on units.
 */
final class Hessian {
  private static final double MAX_PROBE = 0.2;

  /** An axis that curves less than this share of a single dial is flat, as far as can be told. */
  private static final double FLAT = 1e-6;

  private final int n;

  /**
   * Each dial's step, scaled so that the dial's own curvature is 1. Zero for a dial that is held.
   */
  private final double[] units;

  private final double[][] axes;
  private final double[] curves;
  private final double[] slopes;

  /**
   * Measures the cost about a point.
   *
   * @param probes first guesses at each dial's step, which are improved in place
   * @param held the dials to leave where they are
   */
  Hessian(CostSurface surface, Point centre, double[] probes, boolean[] held) {
    n = surface.size();
    units = new double[n];
    double[] gradient = new double[n];
    double[] bends = new double[n];
    double[][] hessian = new double[n][n];
    double[][] rises =
        IntStream.range(0, n)
            .parallel()
            .mapToObj(i -> held[i] ? new double[2] : probe(surface, centre, i, probes))
            .toArray(double[][]::new);
    for (int i = 0; i < n; i++) {
      double[] sides = rises[i];
      bends[i] = sides[0] + sides[1];
      hessian[i][i] = bends[i] < 0 ? -1 : 1;
      // A side that costs nothing at all lies past a limit.
      if (sides[0] != 0 && sides[1] != 0 && bends[i] != 0 && Double.isFinite(bends[i])) {
        units[i] = probes[i] / Math.sqrt(Math.abs(bends[i]));
        gradient[i] = (sides[0] - sides[1]) / 2 / probes[i] * units[i];
      }
    }
    IntStream.range(0, n * n)
        .filter(cell -> cell % n < cell / n && units[cell / n] > 0 && units[cell % n] > 0)
        .boxed()
        .toList()
        .parallelStream()
        .forEach(
            cell -> {
              int i = cell / n;
              int j = cell % n;
              double both =
                  rise(surface, centre, i, probes[i], j, probes[j])
                      + rise(surface, centre, i, -probes[i], j, -probes[j]);
              double cross =
                  (both - bends[i] - bends[j]) / 2 / Math.sqrt(Math.abs(bends[i] * bends[j]));
              hessian[i][j] = Double.isFinite(cross) ? cross : 0;
              hessian[j][i] = hessian[i][j];
            });
    EigenDecompositionSymmetric eigen =
        new EigenDecompositionSymmetric(MatrixUtils.createRealMatrix(hessian));
    curves = eigen.getEigenvalues();
    axes = eigen.getVT().getData();
    slopes = eigen.getVT().operate(gradient);
  }

  /** Returns the rise in cost a step up and a step down. */
  static double[] probe(CostSurface surface, Point centre, int dial, double[] probes) {
    for (int attempt = 0; ; attempt++) {
      double up = rise(surface, centre, dial, probes[dial], dial, 0);
      double down = rise(surface, centre, dial, -probes[dial], dial, 0);
      // Far from the optimum the cost is huge, and so is its rounding.
      double wanted = Math.max(surface.grain(), 1e-9 * Math.abs(centre.cost()));
      double factor = Math.max(1e-3, Math.min(100, Math.sqrt(2 * wanted / Math.abs(up + down))));
      double next = Math.min(MAX_PROBE, probes[dial] * factor);
      if (attempt == 6 || !(next < probes[dial] / 2 || next > probes[dial] * 2)) {
        return new double[] {up, down};
      }
      probes[dial] = next;
    }
  }

  private static double rise(
      CostSurface surface, Point centre, int i, double byI, int j, double byJ) {
    double[] positions = centre.positions().clone();
    positions[i] += byI;
    positions[j] += byJ;
    return surface.at(positions).cost() - centre.cost();
  }

  static double[] firstProbes(int dials) {
    double[] probes = new double[dials];
    Arrays.fill(probes, 0.003);
    return probes;
  }

  private double curve(int axis) {
    return Math.max(Math.abs(curves[axis]), FLAT);
  }

  /** Returns how much lower the quadratic's least value is. */
  double promise() {
    double promise = 0;
    for (int k = 0; k < n; k++) {
      promise += slopes[k] * slopes[k] / curve(k) / 2;
    }
    return promise;
  }

  /** Returns the step to that least value, held to a turn of 1 along each axis. */
  double[] newtonStep() {
    double[] step = new double[n];
    for (int k = 0; k < n; k++) {
      double[] part = along(k, -slopes[k] / curve(k));
      for (int i = 0; i < n; i++) {
        step[i] += part[i];
      }
    }
    return step;
  }

  /** Returns a step along an axis over which the curvature alone would add so much cost. */
  double[] stride(int axis, double cost) {
    double[] step = along(axis, -Math.copySign(Math.sqrt(2 * cost / curve(axis)), slopes[axis]));
    for (int i = 0; i < n; i++) {
      step[i] = units[i] > 0 ? step[i] : axes[axis][i];
    }
    return step;
  }

  private double[] along(int axis, double distance) {
    double[] step = new double[n];
    Arrays.setAll(step, i -> distance * axes[axis][i] * units[i]);
    double longest = Math.max(1, Arrays.stream(step).map(Math::abs).max().orElse(0));
    return Arrays.stream(step).map(part -> part / longest).toArray();
  }

  /** Returns a position's standard error, from the inverse curvature; NaN if the dial was held. */
  double standardError(int dial) {
    double variance = 0;
    for (int k = 0; k < n; k++) {
      variance += axes[k][dial] * axes[k][dial] / Math.max(curves[k], FLAT);
    }
    return units[dial] > 0 ? units[dial] * Math.sqrt(variance) : Double.NaN;
  }

  /** Returns the standard error that a position would have if all others were known. */
  double ownError(int dial) {
    return units[dial] > 0 ? units[dial] : Double.NaN;
  }

  /** Tells whether two dials take part in one axis that curves less than this share. */
  boolean tradeOff(int dial, int other, double share) {
    for (int k = 0; k < n; k++) {
      if (curves[k] < share && Math.abs(axes[k][dial]) > 0.05 && Math.abs(axes[k][other]) > 0.05) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether a dial can be turned, together with others, at no cost. */
  boolean isFlat(int dial) {
    return tradeOff(dial, dial, 10 * FLAT);
  }
}
