package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.Inverse;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;

/**
 * The least mean square error that any estimator of one state can have (Bobrovsky and Zakai).
 *
 * <pre>
 *   at a sample:  L ← LR/(R + β₊²L)      between:  L′ = σ² + 2α₋L − max(0, WL − 2σ²)²/4σ²
 * </pre>
 */
public final class LowerBound {
  private final Block block;
  private final IntervalCache<Cone> cones;

  public LowerBound(Block block) {
    this.block = block;
    cones = new IntervalCache<>(period -> Cone.of(block, period));
  }

  /** Tells whether the theory covers the block's noises. One that follows a state tells of it. */
  public static boolean appliesTo(Block block) {
    return block.hasWhiteNoise()
        && block.hasGaussianNoise()
        && !block.hasBeliefs()
        && !block.sensors().isEmpty()
        && block.states().stream().allMatch(state -> state.bursts() == null)
        && block.sensors().stream().allMatch(sensor -> sensor.noise().glitches() == null)
        && block.noiseSizes().stream().noneMatch(size -> size.usesAny(block.names()));
  }

  /**
   * Returns the least steady mean square error of any filter at any tick, NaN where it is unknown.
   */
  public static double[] of(Block block) {
    double[] lower = Proof.unknown(block.size());
    Block seen = appliesTo(block) ? block.seenPart().orElse(null) : null;
    if (seen != null) {
      double[] own = ofSeen(seen);
      for (int i = 0; i < own.length; i++) {
        lower[block.names().indexOf(seen.names().get(i))] = own[i];
      }
    }
    return lower;
  }

  private static double[] ofSeen(Block block) {
    Optional<double[]> kalman =
        block.size() > 1 || !block.isSampledEveryTick() ? kalmanLimit(block) : Optional.empty();
    return kalman.orElseGet(
        () ->
            block.size() == 1
                ? new double[] {new LowerBound(block).steady()}
                : Proof.unknown(block.size()));
  }

  /** Where the block ends up linear with steady noises, its Kalman filter is the best there is. */
  private static Optional<double[]> kalmanLimit(Block block) {
    if (Timeline.followsInputs(block)
        || !(block.isLinear() || Timeline.varies(block))
        || !Timeline.hasLimit(block)) {
      return Optional.empty();
    }
    TimeInterval limit = block.limit();
    SimpleMatrix a = block.dynamics().centre(block);
    SimpleMatrix c = block.reads().centre(block);
    if (!(block.dynamics().radius(a, limit).elementMaxAbs() <= 1e-10 * a.elementMaxAbs())
        || !(block.reads().radius(c, limit).elementMaxAbs() <= 1e-10 * c.elementMaxAbs())) {
      return Optional.empty();
    }
    if (!block.isSampledEveryTick()) {
      return KalmanCycle.of(block, SteadyKalman.discretise(block, a, c)).map(KalmanCycle::best);
    }
    MatrixBound kalman = MatrixBound.trusting(block, a, c);
    return kalman
        .steadyBest(limit)
        .map(
            m ->
                ErrorBound.variances(
                    kalman.correct(m, kalman.bestGain(m, limit), limit), block.size()));
  }

  /** Returns the steady bound after a sample; NaN where it says no more than "not negative". */
  public double steady() {
    TimeInterval limit = block.limit();
    double lower = correct(FixedPoint.of(m -> predict(correct(m, limit), limit)), limit);
    return lower > 0 ? lower : Double.NaN;
  }

  public double correct(double predicted, TimeInterval period) {
    Cone cone = cones.at(period);
    double information = 0;
    for (int j = 0; j < cone.beta().length; j++) {
      information += cone.steepest(j) * cone.steepest(j) / cone.variance()[j].low();
    }
    return predicted == 0 ? 0 : predicted / (1 + information * predicted);
  }

  public double predict(double corrected, TimeInterval period) {
    Cone cone = cones.at(period);
    Interval alpha = cone.alpha();
    double noise = cone.noise().low();
    if (block.model().discrete()) {
      return noise + survivingPart(alpha, noise, corrected);
    }
    if (!alpha.isFinite() || (noise == 0 && !alpha.isPoint())) {
      return 0;
    }
    double step = block.model().period();
    if (alpha.isPoint()) {
      return linear(alpha, noise, corrected, step);
    }
    double knee = 2 * noise / alpha.width();
    boolean below = corrected <= knee;
    DoubleUnaryOperator path =
        time ->
            below ? linear(alpha, noise, corrected, time) : logistic(alpha, noise, corrected, time);
    double end = path.applyAsDouble(step);
    if ((end <= knee) == below) {
      return end;
    }
    // L moves one way only, so it passes the knee once.
    double left = step - Inverse.of(path, knee, 0, step);
    return below ? logistic(alpha, noise, knee, left) : linear(alpha, noise, knee, left);
  }

  /** Solves L′ = σ² + 2α₋L. */
  private static double linear(Interval alpha, double noise, double start, double time) {
    return Elementary.exp(2 * alpha.low() * time) * start
        + noise * Elementary.growthIntegral(2 * alpha.low(), time);
  }

  /** Solves L′ = (α₋ + α₊)L − W²L²/4σ², which is linear in 1/L. */
  private static double logistic(Interval alpha, double noise, double start, double time) {
    double rate = -(alpha.low() + alpha.high());
    double loss = alpha.width() * alpha.width() / (4 * noise);
    return 1 / (Elementary.exp(rate * time) / start + loss * Elementary.growthIntegral(rate, time));
  }

  /** The least of m²/(1/L + (α₊ − m)(m − α₋)/Q) over the slope's mean m. */
  private static double survivingPart(Interval alpha, double noise, double corrected) {
    if (alpha.isPoint()) {
      return alpha.low() * alpha.low() * corrected;
    }
    if (alpha.contains(0) || !alpha.isFinite() || noise == 0 || corrected == 0) {
      return 0;
    }
    double low = alpha.abs().low();
    double high = alpha.abs().high();
    double mean = alpha.abs().clamp(2 * (low * high - noise / corrected) / (low + high));
    return mean * mean / (1 / corrected + (high - mean) * (mean - low) / noise);
  }
}
