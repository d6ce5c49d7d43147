package dev.steadygain.design.field;

import dev.steadygain.field.RowMatrices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A tick of linear fields, x ← F·x + w with cov w = Q, and their probes z = C·x + v with cov v = R.
 * A gain for it is held as Kᵀ, with a row for each probe.
 */
record ModalSystem(BlockDiagonal f, double[][] q, double[][] c, double[][] r) {
  private static final int TAYLOR_TERMS = 7;
  private static final double MAX_POWER_WORK = 3e8;

  /**
   * Sums the series over a short step and then doubles it, which stays accurate however stiff A is.
   *
   * @param intensity the noise's covariance a second
   */
  static ModalSystem sampled(
      BlockDiagonal a, double[][] intensity, double period, double[][] c, double[][] r) {
    double norm =
        Arrays.stream(a.rows())
            .mapToDouble(row -> Arrays.stream(row).map(Math::abs).sum())
            .max()
            .orElse(0);
    int doublings = Math.max(0, Math.getExponent(norm * period) + 5);
    double step = Math.scalb(period, -doublings);
    BlockDiagonal f = BlockDiagonal.identity(a.size(), a.width());
    double[][] power = LargeMatrices.copy(f.rows());
    double[][] q = LargeMatrices.scaled(step, intensity);
    double[][] term = q;
    for (int k = 1; k <= TAYLOR_TERMS; k++) {
      power = new BlockDiagonal(LargeMatrices.scaled(step / k, a.rows())).times(power);
      LargeMatrices.add(f.rows(), 1, power);
      term = new BlockDiagonal(LargeMatrices.scaled(step / (k + 1), a.rows())).times(term);
      LargeMatrices.add(term, 1, RowMatrices.transposed(term));
      LargeMatrices.add(q, 1, term);
    }
    for (int i = 0; i < doublings; i++) {
      LargeMatrices.add(q, 1, f.sandwich(q));
      f = f.times(f);
    }
    LargeMatrices.mirror(q);
    return new ModalSystem(f, q, c, r);
  }

  int size() {
    return f.size();
  }

  int probes() {
    return c.length;
  }

  ModalSystem part(int[] kept) {
    int[] probes = IntStream.range(0, probes()).toArray();
    return new ModalSystem(
        f.part(kept), LargeMatrices.part(q, kept, kept), LargeMatrices.part(c, probes, kept), r);
  }

  ModalSystem withProbes(double[][] rows, double[][] noise) {
    return new ModalSystem(f, q, rows, noise);
  }

  /** Returns S = C·M·Cᵀ + R, given C·M. */
  double[][] innovations(double[][] cross) {
    return LargeMatrices.add(LargeMatrices.dots(cross, c), 1, r);
  }

  /** Returns the best gain for the covariance M before a sample. */
  double[][] kalmanGain(double[][] predicted) {
    double[][] cross = LargeMatrices.product(c, predicted);
    return LargeMatrices.product(LargeMatrices.inverse(innovations(cross)), cross);
  }

  /** Turns M into P = M − Z − Zᵀ, where Z = K·(C·M − S·Kᵀ/2), and returns it. */
  double[][] correct(double[][] predicted, double[][] gain) {
    double[][] cross = LargeMatrices.product(c, predicted);
    LargeMatrices.add(cross, -0.5, LargeMatrices.product(innovations(cross), gain));
    LargeMatrices.addSymmetric(
        predicted, -1, LargeMatrices.stacked(gain, cross), LargeMatrices.stacked(cross, gain));
    return predicted;
  }

  /** The same with the best gain, for which Z + Zᵀ = K·C·M. */
  double[][] correctOptimally(double[][] predicted) {
    double[][] cross = LargeMatrices.product(c, predicted);
    double[][] gain = LargeMatrices.product(LargeMatrices.inverse(innovations(cross)), cross);
    LargeMatrices.addSymmetric(predicted, -1, gain, cross);
    return predicted;
  }

  /** Returns F·P·Fᵀ + Q. */
  double[][] predict(double[][] corrected) {
    return LargeMatrices.add(f.sandwich(corrected), 1, q);
  }

  /** Returns F·(I − K·C). */
  double[][] closedLoop(double[][] gain) {
    return LargeMatrices.add(
        f.dense(), -1, LargeMatrices.product(f.times(RowMatrices.transposed(gain)), c));
  }

  /**
   * Returns the closed loop's spectral radius, from how fast it shrinks a random error once that
   * has become so small.
   */
  double spectralRadius(double[][] gain, double smallness) {
    double[] error = new SplittableRandom(0).doubles(size(), -1, 1).toArray();
    double[] seen = new double[probes()];
    double longest = MAX_POWER_WORK / size() / (2 * probes() + f.width());
    double shrunk = 0;
    for (int ticks = 8; ; ticks *= 2) {
      double logarithm = 0;
      for (int tick = 0; tick < ticks; tick++) {
        for (int j = 0; j < seen.length; j++) {
          seen[j] = -RowMatrices.dot(c[j], error);
        }
        RowMatrices.addRows(seen, seen.length, gain, 0, error, error.length);
        error = f.times(error);
        double norm = Math.sqrt(RowMatrices.dot(error, error));
        if (norm == 0) {
          return 0;
        }
        logarithm += StrictMath.log(norm);
        for (int i = 0; i < error.length; i++) {
          error[i] = Math.abs(error[i]) < 1e-100 * norm ? 0 : error[i] / norm;
        }
      }
      shrunk += logarithm;
      if (!(Math.abs(shrunk) < -StrictMath.log(smallness)) || 2 * ticks > longest) {
        return StrictMath.exp(logarithm / ticks);
      }
    }
  }
}
