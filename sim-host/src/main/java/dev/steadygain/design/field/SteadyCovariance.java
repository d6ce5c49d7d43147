package dev.steadygain.design.field;

import dev.steadygain.field.PivotedCholesky;
import dev.steadygain.field.RowMatrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/**
 * The settled covariance M before a sample, for the best gain or a given one. A pass of the
 * recursion costs n²m, but there are as many as ticks to settle; a doubling of the ticks costs n³.
 * The cheaper way is taken. A result is empty where the errors do not settle.
 */
final class SteadyCovariance {
  private static final double CONVERGED = 1e-10;

  /** Once the closed loop's power is under this, the rest of the sum is under its square. */
  private static final double DECAYED = 1e-6;

  private static final int MAX_DOUBLINGS = 42;

  /** Growth beyond this means a mode that the probes see only through rounding. */
  private static final double MAX_GROWTH = 1e13;

  private SteadyCovariance() {}

  /** Returns the passes that a closed loop with this spectral radius needs. */
  static double passes(double radius) {
    return radius < 1 ? 2 + StrictMath.log(CONVERGED) / (2 * StrictMath.log(radius)) : 1e12;
  }

  /** Returns the multiplications that the cheaper way takes. */
  static double work(int size, int width, int probes, double radius) {
    return Math.min(passesWork(size, width, probes, radius), doublingWork(size, radius));
  }

  private static double passesWork(double size, int width, int probes, double radius) {
    return passes(radius) * size * size * (2.0 * probes + 4.0 * width + 20);
  }

  private static double doublingWork(double size, double radius) {
    return doublings(radius) * 3 * size * size * size;
  }

  private static double doublings(double radius) {
    return 2 + StrictMath.log(passes(radius)) / StrictMath.log(2);
  }

  /** Solves the Riccati equation. The radius is a guess at the closed loop's, or 1 for none. */
  static Optional<double[][]> optimal(ModalSystem system, double radius) {
    return optimal(system, radius, share -> {});
  }

  static Optional<double[][]> optimal(ModalSystem system, double radius, DoubleConsumer progress) {
    return byPasses(system, radius, system::correctOptimally, progress)
        .or(() -> doubleRiccati(system, round -> progress.accept(round / doublings(radius))));
  }

  /** Solves a gain's Lyapunov equation. */
  static Optional<double[][]> of(ModalSystem system, double[][] gain, double radius) {
    return of(system, gain, radius, share -> {});
  }

  static Optional<double[][]> of(
      ModalSystem system, double[][] gain, double radius, DoubleConsumer progress) {
    return byPasses(system, radius, predicted -> system.correct(predicted, gain), progress)
        .or(
            () -> {
              double[][] carried =
                  RowMatrices.transposed(system.f().times(RowMatrices.transposed(gain)));
              double[][] noise = LargeMatrices.copy(system.q());
              LargeMatrices.addSymmetric(
                  noise, 1, carried, LargeMatrices.product(system.r(), carried));
              return lyapunov(new BlockDiagonal(system.closedLoop(gain)), noise);
            });
  }

  /** Solves X = F·X·Fᵀ + Q. */
  static Optional<double[][]> lyapunov(BlockDiagonal transition, double[][] noise) {
    double[][] sum = LargeMatrices.copy(noise);
    BlockDiagonal power = transition;
    for (int i = 0; i < MAX_DOUBLINGS && LargeMatrices.largest(power.rows()) < 1e100; i++) {
      if (LargeMatrices.largest(power.rows()) < DECAYED) {
        return Optional.of(sum);
      }
      LargeMatrices.mirror(LargeMatrices.add(sum, 1, power.sandwich(sum)));
      power = power.times(power);
    }
    return Optional.empty();
  }

  private static Optional<double[][]> byPasses(
      ModalSystem system,
      double radius,
      UnaryOperator<double[][]> correct,
      DoubleConsumer progress) {
    int size = system.size();
    double cost = passesWork(size, system.f().width(), system.probes(), radius);
    if (cost > doublingWork(size, radius)) {
      return Optional.empty();
    }
    double[][] predicted = LargeMatrices.copy(system.q());
    // The radius may have been a poor guess, so give up once doubling would have been done.
    double most = passes(radius) * Math.max(2, doublingWork(size, radius) / cost);
    for (long pass = 0; pass < most; pass++) {
      progress.accept((double) pass / passes(radius));
      double[] before = LargeMatrices.diagonal(predicted);
      predicted = system.predict(correct.apply(predicted));
      double largest = Arrays.stream(before).max().orElse(0);
      if (!(largest < MAX_GROWTH * scale(system))) {
        break;
      }
      boolean converged = true;
      for (int i = 0; i < size; i++) {
        converged &=
            Math.abs(predicted[i][i] - before[i]) <= CONVERGED * (before[i] + 1e-9 * largest);
      }
      if (converged) {
        return Optional.of(predicted);
      }
    }
    return Optional.empty();
  }

  private static double scale(ModalSystem system) {
    return Arrays.stream(LargeMatrices.diagonal(system.q())).sum()
        + Arrays.stream(LargeMatrices.diagonal(system.r())).min().orElse(0);
  }

  /**
   * Each round makes two ticks into one. The information Cᵀ·R⁻¹·C of all their samples has a low
   * rank, so it is held as probes with unit noise, and only a small matrix is inverted.
   */
  private static Optional<double[][]> doubleRiccati(ModalSystem start, IntConsumer rounds) {
    double[][] probes =
        squareRoot(
            start.c(),
            LargeMatrices.product(LargeMatrices.inverse(start.r()), start.c()),
            start.q());
    BlockDiagonal transition = new BlockDiagonal(start.f().dense());
    double[][] covariance = LargeMatrices.copy(start.q());
    for (int i = 0; i < MAX_DOUBLINGS; i++) {
      rounds.accept(i);
      double size = LargeMatrices.largest(transition.rows());
      if (!(size < 1e100 && LargeMatrices.largest(covariance) < MAX_GROWTH * scale(start))) {
        break;
      }
      if (size < DECAYED) {
        return Optional.of(covariance);
      }
      ModalSystem system =
          new ModalSystem(transition, covariance, probes, LargeMatrices.identity(probes.length));
      double[][] cross = LargeMatrices.product(probes, covariance);
      double[][] shrink = LargeMatrices.inverse(system.innovations(cross));
      double[][] gain = LargeMatrices.product(shrink, cross);
      double[][] corrected = LargeMatrices.copy(covariance);
      LargeMatrices.addSymmetric(corrected, -1, gain, cross);
      covariance = system.predict(corrected);
      LargeMatrices.mirror(covariance);
      double[][] later = LargeMatrices.product(probes, transition.rows());
      probes =
          squareRoot(
              LargeMatrices.stacked(probes, later),
              LargeMatrices.stacked(probes, LargeMatrices.product(shrink, later)),
              covariance);
      transition = new BlockDiagonal(system.closedLoop(gain)).times(transition);
    }
    return Optional.empty();
  }

  /** Returns a few rows Z with ZᵀZ = AᵀB, as far as that matters beside a covariance. */
  private static double[][] squareRoot(double[][] a, double[][] b, double[][] covariance) {
    double[][] columns = RowMatrices.transposed(a);
    double[][] others = RowMatrices.transposed(b);
    double[] diagonal = new double[columns.length];
    Arrays.setAll(diagonal, i -> RowMatrices.dot(columns[i], others[i]));
    double[] weights = LargeMatrices.diagonal(covariance);
    // A mode that the noise has not reached yet may matter later.
    double floor = 1e-4 * Arrays.stream(weights).max().orElse(0);
    Arrays.setAll(weights, i -> weights[i] + floor);
    double[][] root =
        PivotedCholesky.of(
            diagonal,
            i -> LargeMatrices.product(new double[][] {columns[i]}, b)[0],
            weights,
            1e-13);
    return root.length > 0 ? root : new double[1][columns.length];
  }
}
