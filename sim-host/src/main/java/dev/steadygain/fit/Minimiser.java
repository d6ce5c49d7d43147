package dev.steadygain.fit;

import dev.steadygain.fit.CostSurface.Point;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * Finds the least cost. Scans over powers of ten escape the plateaus on which a noise is too small
 * to matter; Nelder and Mead's simplex, laid along the cost's principal axes, follows its valleys;
 * and Newton's steps give the last digits.
 */
final class Minimiser {
  private static final double DECADE = 2.302585092994046;
  private static final int SCANNED_DECADES = 6;
  private static final int MAX_ROUNDS = 60;
  private static final int EVALUATIONS_A_DIAL = 25;

  private static final int PATIENCE = 2;
  private static final double NEAR = 2;
  private static final double INWARDS = 0.5;

  private final CostSurface surface;
  private final double[] origin;
  private final double[] probes;

  /** A fall in cost that is worth another step. */
  private final double progress;

  /** On a smooth surface, a fall that moves no value by more than 0.002 standard errors. */
  private final double closeEnough;

  private Point best;
  private boolean converged;

  Minimiser(CostSurface surface, double[] start) {
    this.surface = surface;
    progress = Math.max(CostSurface.SMOOTH, surface.grain() / 4);
    closeEnough = 2 * progress * progress;
    best = surface.at(start);
    origin = best.positions();
    probes = Hessian.firstProbes(start.length);
  }

  Point best() {
    return best;
  }

  boolean hasConverged() {
    return converged;
  }

  /** Tries these dials at each power of ten about their start, first together, then one by one. */
  Minimiser scan(IntPredicate dials) {
    Point from = best;
    for (int k = -SCANNED_DECADES; k <= SCANNED_DECADES; k++) {
      double[] positions = from.positions().clone();
      for (int i = 0; i < positions.length; i++) {
        positions[i] += dials.test(i) && surface.dials().get(i).positive() ? k * DECADE : 0;
      }
      consider(surface.at(positions));
    }
    for (int i = 0; i < origin.length; i++) {
      // Outwards from the start, so that of equally good positions the nearest is kept.
      for (int k = 0; k <= 2 * SCANNED_DECADES && dials.test(i); k++) {
        int decades = k % 2 == 0 ? -k / 2 : (k + 1) / 2;
        double position = origin[i] + decades * DECADE;
        if (position == surface.dials().get(i).clamp(position)) {
          consider(surface.turned(best, i, position));
        }
      }
    }
    return this;
  }

  private void consider(Point point) {
    best = point.cost() < best.cost() - 10 * progress ? point : best;
  }

  /** Descends, and goes on for as long as a scan from the bottom finds somewhere lower. */
  Minimiser explore() {
    for (int attempt = 0; attempt < 4; attempt++) {
      Point bottom = descend().best;
      if (scan(dial -> true).best.cost() >= bottom.cost()) {
        return this;
      }
    }
    return descend();
  }

  /** Goes down to the nearest minimum. */
  Minimiser descend() {
    converged = false;
    for (int round = 0; round < MAX_ROUNDS && !converged && Double.isFinite(best.cost()); round++) {
      double before = best.cost();
      Hessian curvature = new Hessian(surface, best, probes, new boolean[probes.length]);
      double promise = curvature.promise();
      // Far from the bottom, a long step of Newton's could leave the valley that the start is in.
      if (round > 0 || promise < NEAR) {
        follow(curvature.newtonStep());
      }
      if (promise > progress && before - best.cost() < promise / 4) {
        simplex(curvature, Math.min(promise, 1e6));
      }
      // Among bumps a search can crawl on for ever, so each further round must gain more.
      double crawl =
          surface.grain() > CostSurface.SMOOTH ? (round - PATIENCE) * surface.grain() : 0;
      converged =
          (promise < closeEnough
                  || before - best.cost() < crawl
                  || before - best.cost() < Math.min(progress, promise / 10)
                  || before - best.cost() < closeEnough)
              && !leavesLimit();
    }
    return this;
  }

  /** The curvature holds a dial that is at a limit, so each of those is tried further in. */
  private boolean leavesLimit() {
    Point before = best;
    for (int i = 0; i < origin.length; i++) {
      FreeParameter dial = surface.dials().get(i);
      double position = best.positions()[i];
      if (position == dial.low() || position == dial.high()) {
        Point inside =
            surface.turned(best, i, position + (position == dial.low() ? INWARDS : -INWARDS));
        best = inside.cost() < best.cost() - progress ? inside : best;
      }
    }
    return best.cost() < before.cost();
  }

  /** Takes a step, and doubles or halves it for as long as that helps. */
  private void follow(double[] step) {
    Point from = best;
    best = best.orBetter(along(from, step, 1));
    double factor = best.cost() < from.cost() ? 2 : 0.5;
    double length = factor;
    for (int i = 0; i < 3; i++, length *= factor) {
      Point next = along(from, step, length);
      if (!(next.cost() < best.cost() - progress) && best.cost() < from.cost()) {
        return;
      }
      best = best.orBetter(next);
    }
  }

  private Point along(Point from, double[] step, double length) {
    double[] positions = new double[step.length];
    Arrays.setAll(positions, i -> from.positions()[i] + length * step[i]);
    return surface.at(positions);
  }

  private void simplex(Hessian curvature, double promise) {
    int n = probes.length;
    double[] from = best.positions();
    double[][] strides = new double[n][];
    Arrays.setAll(strides, axis -> curvature.stride(axis, Math.max(promise, 0.1)));
    double tolerance = Math.max(progress / 10, 1e-4 * Math.min(promise, 100));
    try {
      new SimplexOptimizer(0, tolerance)
          .optimize(
              new ObjectiveFunction(weights -> visit(from, strides, weights)),
              GoalType.MINIMIZE,
              new InitialGuess(new double[n]),
              new NelderMeadSimplex(corners(n)),
              new MaxEval(EVALUATIONS_A_DIAL * n));
    } catch (MathIllegalStateException outOfEvaluations) {
      // The best point so far stands, and the next round lays a new simplex there.
    }
  }

  private static double[][] corners(int n) {
    double[][] corners = new double[n + 1][n];
    for (int i = 0; i < n; i++) {
      corners[i + 1][i] = 1;
    }
    return corners;
  }

  private double visit(double[] from, double[][] strides, double[] weights) {
    double[] positions = from.clone();
    for (int axis = 0; axis < strides.length; axis++) {
      for (int i = 0; i < positions.length; i++) {
        positions[i] += weights[axis] * strides[axis][i];
      }
    }
    Point point = surface.at(positions);
    best = best.orBetter(point);
    return Math.min(point.cost(), Double.MAX_VALUE);
  }
}
