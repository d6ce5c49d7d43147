package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.linalg.Riccati;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The upper bound for several states (Gilman and Rhodes). The slopes lie within S of a centre A,
 * and the sensors' within S_h of C. For a linear block S is zero and this is the Kalman recursion.
 *
 * <pre>
 *   at a sample:  U ← (1 + μ)(I − KC)U(I − KC)ᵀ + K(R + (1 + 1/μ)D_h(U))Kᵀ
 * </pre>
 */
public final class MatrixBound implements GainOptimalBound {
  private static final int MAX_PASSES = 400;

  /**
   * The free numbers λ and μ, each as a multiple of the size of its S, so that they fade as the
   * nonlinearity does.
   */
  record YoungWeights(double drift, double sensors) {}

  private record SamplingTerms(SimpleMatrix radius, double mu, SimpleMatrix variance) {}

  private final int n;
  private final SimpleMatrix c;
  private final IntervalCache<MatrixStep> steps;
  private final IntervalCache<SamplingTerms> samplings;
  private final double tolerance;

  /** With no weights, the centres are taken for the truth. */
  MatrixBound(
      Block block,
      SimpleMatrix a,
      SimpleMatrix c,
      @Nullable YoungWeights weights,
      double tolerance) {
    this.c = c;
    this.tolerance = tolerance;
    n = block.size();
    steps =
        new IntervalCache<>(
            period -> {
              SimpleMatrix radius =
                  weights == null ? a.createLike() : block.dynamics().radius(a, period);
              double lambda = weights == null ? 0 : weights.drift() * radius.elementMaxAbs();
              return new MatrixStep(
                  block.model(), a, radius, lambda, block.noise().largestIntensity(period));
            });
    samplings =
        new IntervalCache<>(
            period -> {
              SimpleMatrix radius =
                  weights == null ? c.createLike() : block.reads().radius(c, period);
              double mu = weights == null ? 0 : weights.sensors() * radius.elementMaxAbs();
              return new SamplingTerms(
                  radius, mu, SimpleMatrix.diag(block.sensorVariances(period)));
            });
  }

  /** Returns the Kalman recursion, which takes a linear part for the truth. */
  public static MatrixBound trusting(Block block, SimpleMatrix a, SimpleMatrix c) {
    return new MatrixBound(block, a, c, null, 1e-12);
  }

  /** Returns the linear system whose Kalman step, on (1 + μ)U, is this bound's. */
  private LinearSystem equivalent(SimpleMatrix predicted, TimeInterval period) {
    SamplingTerms sampling = samplings.at(period);
    SimpleMatrix variance = sampling.variance();
    if (sampling.mu() > 0) {
      double[] spill = MatrixStep.spill(sampling.radius(), Matrices.diagonal(predicted));
      variance = variance.plus(1 + 1 / sampling.mu(), SimpleMatrix.diag(spill));
    }
    return new LinearSystem(SimpleMatrix.identity(n), new SimpleMatrix(n, n), c, variance);
  }

  private double widening(TimeInterval period) {
    return 1 + samplings.at(period).mu();
  }

  private SimpleMatrix square(double[] flat) {
    return Matrices.of(n, n, flat);
  }

  private SimpleMatrix gain(double[] flat) {
    return Matrices.of(n, c.getNumRows(), flat);
  }

  @Override
  public double[] seeded(TimeInterval period) {
    throw new IllegalStateException("One sample cannot start several states.");
  }

  @Override
  public double[] correct(double[] predicted, double[] gain, TimeInterval period) {
    SimpleMatrix m = square(predicted);
    return Matrices.flat(equivalent(m, period).correct(m.scale(widening(period)), gain(gain)));
  }

  @Override
  public double[] predict(double[] corrected, TimeInterval period) {
    return Matrices.flat(steps.at(period).predict(square(corrected)));
  }

  @Override
  public double[] bestGain(double[] predicted, TimeInterval period) {
    SimpleMatrix m = square(predicted);
    return Matrices.flat(equivalent(m, period).kalmanGain(m.scale(widening(period))));
  }

  @Override
  public Optional<double[]> steady(double[] gain, TimeInterval period) {
    return settle(new SimpleMatrix(n, n), predicted -> gain, period);
  }

  @Override
  public Optional<double[]> steadyBest(TimeInterval period) {
    SimpleMatrix noise = square(predict(new double[n * n], period));
    LinearSystem first =
        new LinearSystem(transition(period), noise, c, samplings.at(period).variance());
    if (noise.hasUncountable()
        || first.f().hasUncountable()
        || !Double.isFinite(widening(period))) {
      return Optional.empty();
    }
    return Riccati.solve(first) instanceof Riccati.Solved solved
        ? settle(solved.predicted(), predicted -> bestGain(predicted, period), period)
        : Optional.empty();
  }

  private SimpleMatrix transition(TimeInterval period) {
    return steps.at(period).transition().scale(Math.sqrt(widening(period)));
  }

  private Optional<double[]> settle(
      SimpleMatrix start, UnaryOperator<double[]> gainFor, TimeInterval period) {
    try {
      return iterate(start, gainFor, period);
    } catch (SingularMatrixException runaway) {
      // Beside a bound that runs away R is lost in rounding, and two sensors then look like one.
      return Optional.empty();
    }
  }

  /** Each pass solves the linear part of the recursion exactly, and leaves D as it was. */
  private Optional<double[]> iterate(
      SimpleMatrix start, UnaryOperator<double[]> gainFor, TimeInterval period) {
    SimpleMatrix m = start;
    double last = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < MAX_PASSES && m.elementMaxAbs() < 1e100; pass++) {
      double[] flat = Matrices.flat(m);
      double[] gain = gainFor.apply(flat);
      SimpleMatrix rise = square(predict(correct(flat, gain, period), period)).minus(m);
      SimpleMatrix loop = transition(period).mult(equivalent(m, period).kept(gain(gain)));
      Optional<SimpleMatrix> next = Matrices.lyapunov(loop, rise).map(m::plus);
      if (next.isEmpty()) {
        break;
      }
      double moved = Matrices.distance(next.get(), m);
      m = next.get();
      // Rounding sets a floor, on which the moves stop shrinking.
      if (moved <= tolerance || (moved < 1e-7 && moved >= last)) {
        return Optional.of(Matrices.flat(m));
      }
      if (pass > 30 && moved > 0.1) {
        break;
      }
      last = moved;
    }
    return Optional.empty();
  }
}
