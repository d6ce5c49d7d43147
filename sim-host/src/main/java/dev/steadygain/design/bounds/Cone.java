package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The bounds on a one-state block's slopes and noises within a period.
 *
 * @param alpha the slope of the drift, or of the next value
 * @param noise σ²
 * @param beta each sensor's slope
 * @param variance each sensor's R
 * @param growth the most by which a step can multiply a squared error
 * @param added the most that a step's noise can add to it
 */
public record Cone(
    Interval alpha,
    Interval noise,
    Interval[] beta,
    Interval[] variance,
    double growth,
    double added) {

  public static Cone of(Block block, TimeInterval period) {
    return of(
        block,
        period,
        period.of(block.dynamics().entry(0, 0)),
        block.reads().entries().stream().map(period::of).toArray(Interval[]::new));
  }

  /** Returns the cone of a linear part, which has no width. */
  public static Cone of(LinearPart part, TimeInterval period) {
    return of(
        part.block(),
        period,
        Interval.point(part.a().get(0)),
        Arrays.stream(Matrices.flat(part.c())).mapToObj(Interval::point).toArray(Interval[]::new));
  }

  static Cone of(Block block, TimeInterval period, Interval alpha, Interval[] beta) {
    Interval noise = block.noise().variance(period);
    Interval[] variance =
        block.sensors().stream()
            .map(sensor -> period.of(sensor.noiseSd()).abs())
            .map(sd -> sd.times(sd))
            .toArray(Interval[]::new);
    if (block.model().discrete()) {
      double most = alpha.magnitude();
      return new Cone(alpha, noise, beta, variance, most * most, noise.high());
    }
    double step = block.model().period();
    return new Cone(
        alpha,
        noise,
        beta,
        variance,
        Elementary.exp(2 * alpha.high() * step),
        noise.high() * Elementary.growthIntegral(2 * alpha.high(), step));
  }

  /** Returns β₋ with the sensor's sign: the slope nearest to zero. */
  public double gentlest(int sensor) {
    return beta[sensor].clamp(0);
  }

  /** Returns β₊ with the sensor's sign. */
  public double steepest(int sensor) {
    Interval slopes = beta[sensor];
    return slopes.high() >= -slopes.low() ? slopes.high() : slopes.low();
  }

  /** Tells whether all that the upper bound needs is finite, and some sensor never goes flat. */
  public boolean isProper() {
    return Double.isFinite(growth + added) && limitsSensors();
  }

  /** Tells whether every sensor's slope is finite, and some sensor never goes flat. */
  public boolean limitsSensors() {
    return Arrays.stream(beta).allMatch(Interval::isFinite)
        && Arrays.stream(beta).anyMatch(slopes -> !slopes.contains(0));
  }

  /** Returns why no gain bounds the error, with the cure, as the end of a sentence. */
  public static String whyNoBound(Block block) {
    for (Expression slope :
        Stream.concat(block.dynamics().entries().stream(), block.reads().entries().stream())
            .toList()) {
      if (!slope.equals(slope.withoutImpulses()) && !block.limit().of(slope).isFinite()) {
        return "a drift or a sensor jumps, and there its slope is infinite. Smooth the jump, as"
            + " with tanh in place of sign, or give a range that keeps clear of it.";
      }
    }
    if (block.size() > 1) {
      return "the slopes vary too widely. Give the states narrow ranges, or sample faster.";
    }
    Cone cone = of(block, block.limit());
    String cure =
        " Give state."
            + block.label()
            + (Timeline.followsInputs(block) ? " and each input" : "")
            + " a range = [low, high].";
    if (!Arrays.stream(cone.beta()).allMatch(Interval::isFinite)) {
      return "the sensor's slope has no largest value." + cure;
    }
    if (Arrays.stream(cone.beta()).allMatch(slopes -> slopes.contains(0))) {
      return "the sensor goes flat, where it tells nothing." + cure;
    }
    return Double.isFinite(cone.growth())
        ? "errors can grow faster than this sensor corrects them. Sample faster, or narrow the"
            + " range."
        : "the drift's slope has no largest value." + cure;
  }

  /** U = max((1 − Kβ₋)², (1 − Kβ₊)²) M + K²R. */
  public double correct(double predicted, double[] gain) {
    double least = 1;
    double most = 1;
    double noiseLetIn = 0;
    for (int j = 0; j < gain.length; j++) {
      if (gain[j] != 0) {
        least -= Math.max(gain[j] * beta[j].low(), gain[j] * beta[j].high());
        most -= Math.min(gain[j] * beta[j].low(), gain[j] * beta[j].high());
        noiseLetIn += gain[j] * gain[j] * variance[j].high();
      }
    }
    return Math.max(least * least, most * most) * predicted + noiseLetIn;
  }

  /** M = e^{2α₊Δ} U + σ² φ(2α₊). */
  public double predict(double corrected) {
    return growth * corrected + added;
  }

  /**
   * K = min(Mβ₋/(β₋²M + R), 2/(β₋ + β₊)). Several sensors are first fused into one, with weights
   * β₋/R, which makes the fused β₋ and R equal.
   */
  double[] bestGain(double predicted) {
    double[] gain = new double[beta.length];
    double gentlest = 0;
    double steepest = 0;
    for (int j = 0; j < gain.length; j++) {
      gain[j] = gentlest(j) / variance[j].high();
      gentlest += gain[j] * gentlest(j);
      steepest += gain[j] == 0 ? 0 : gain[j] * steepest(j);
    }
    double fused = Math.min(predicted / (gentlest * predicted + 1), 2 / (gentlest + steepest));
    for (int j = 0; j < gain.length; j++) {
      gain[j] *= fused;
    }
    return gain;
  }
}
