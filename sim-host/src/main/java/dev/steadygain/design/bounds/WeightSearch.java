package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.analysis.Timeline;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;

/** Finds the λ and μ that make the bound for several states least. Any choice of them is sound. */
public final class WeightSearch {
  // As logarithms of λΔ and of μ.
  private static final double LOWEST = Math.log(1e-7);
  private static final double HIGHEST = Math.log(5);
  private static final double STRIDE = 0.7;
  private static final double NO_BOUND = 1e9;

  private final Block block;
  private final double @Nullable [] gain;
  private final SimpleMatrix a;
  private final SimpleMatrix c;
  private final TimeInterval always;
  private final double driftSize;
  private final double sensorSize;

  private WeightSearch(Block block, double @Nullable [] gain) {
    this.block = block;
    this.gain = gain;
    a = block.dynamics().centre(block);
    c = block.reads().centre(block);
    always = Timeline.varies(block) ? block.periods().from(0) : block.limit();
    double step = block.model().discrete() ? 1 : block.model().period();
    driftSize = block.dynamics().radius(a, always).elementMaxAbs() * step;
    sensorSize = block.reads().radius(c, always).elementMaxAbs();
  }

  /** Returns the tightest bound for a constant gain or, given none, for the best gains. */
  public static MatrixBound tightest(Block block, double @Nullable [] gain) {
    WeightSearch search = new WeightSearch(block, gain);
    double[] best = search.search();
    return search.bound(best[0], best[1], 1e-12);
  }

  private double[] search() {
    double fallback = Math.log(0.01);
    if (driftSize + sensorSize == 0 || !Double.isFinite(driftSize + sensorSize)) {
      return new double[] {fallback, fallback};
    }
    double both = fallback;
    double least = NO_BOUND;
    for (double x = LOWEST; x < HIGHEST; x += STRIDE) {
      double size = size(x, x);
      if (size > least) {
        break;
      }
      both = size < least ? x : both;
      least = size;
    }
    double[] best = {both, both};
    boolean two = driftSize > 0 && sensorSize > 0;
    for (int round = 0; round < (two ? 2 : 1) && least < NO_BOUND; round++) {
      double reach = two ? 4 * STRIDE : STRIDE;
      best[0] = driftSize > 0 ? refine(x -> size(x, best[1]), best[0], reach) : best[0];
      best[1] = sensorSize > 0 ? refine(x -> size(best[0], x), best[1], reach) : best[1];
    }
    return best;
  }

  private static double refine(DoubleUnaryOperator size, double start, double reach) {
    return new BrentOptimizer(1e-6, 0.02)
        .optimize(
            new MaxEval(1000),
            new UnivariateObjectiveFunction(size::applyAsDouble),
            GoalType.MINIMIZE,
            new SearchInterval(start - reach, start + reach, start))
        .getPoint();
  }

  private MatrixBound bound(double logLambda, double logMu, double tolerance) {
    MatrixBound.YoungWeights weights =
        new MatrixBound.YoungWeights(
            driftSize > 0 && Double.isFinite(driftSize) ? Math.exp(logLambda) / driftSize : 1,
            sensorSize > 0 && Double.isFinite(sensorSize) ? Math.exp(logMu) / sensorSize : 1);
    return new MatrixBound(block, a, c, weights, tolerance);
  }

  /** The sum of the variances' logarithms, which does not depend on the states' units. */
  private double size(double logLambda, double logMu) {
    MatrixBound bound = bound(logLambda, logMu, 1e-4);
    int n = block.size();
    return (gain == null ? bound.steadyBest(always) : bound.steady(gain, always))
        .map(m -> bound.correct(m, gain == null ? bound.bestGain(m, always) : gain, always))
        .map(u -> IntStream.range(0, n).mapToDouble(i -> Math.log(u[i * n + i] + 1e-300)).sum())
        .filter(Double::isFinite)
        .orElse(NO_BOUND);
  }
}
