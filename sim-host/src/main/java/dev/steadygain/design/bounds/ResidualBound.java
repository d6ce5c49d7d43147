package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.Inverse;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The upper bound for one state, when the filter leaves part of the model out and pays for it
 * through θ, the root mean square of what is left out:
 *
 * <pre>
 *   √U = √((1 − Kc)²M + K²R) + |K|θ_h        √M = √(e^{2aΔ}U + σ²φ(2a)) + θ_g φ(a)
 * </pre>
 *
 * <p>Beside the bound it carries the state's root mean square distance from a centre, which limits
 * a residual that has no largest size.
 */
public final class ResidualBound implements ErrorBound {
  /** |residual| ≤ |level| + |slope| · |x − centre|. */
  private record Residual(Expression level, Expression slope) {
    double size(TimeInterval period, double distance) {
      double steepest = period.of(slope).magnitude();
      return period.of(level).magnitude() + (steepest == 0 ? 0 : steepest * distance);
    }
  }

  private final Block block;
  private final double centre;
  private final IntervalCache<Cone> filter;
  private final IntervalCache<Cone> truth;
  private final Residual drift;
  private final List<Residual> reads = new ArrayList<>();
  private final Expression pushAtCentre;
  private final boolean needsDistance;

  private ResidualBound(
      Block block, Function<TimeInterval, Cone> filter, Expression drift, List<Expression> reads) {
    this.block = block;
    this.filter = new IntervalCache<>(filter);
    truth = new IntervalCache<>(period -> Cone.of(block, period));
    Expression push = change(block);
    centre = restingPlace(push);
    pushAtCentre = at(push, centre);
    this.drift = residual(drift);
    reads.forEach(each -> this.reads.add(residual(each)));
    needsDistance =
        !this.drift.slope().is(0) || this.reads.stream().anyMatch(each -> !each.slope().is(0));
  }

  /** For a filter that runs on a linear part. */
  public static ResidualBound of(LinearPart part) {
    return new ResidualBound(
        part.block(),
        period -> Cone.of(part, period),
        part.dynamicsResidual(0),
        IntStream.range(0, part.reads().size()).mapToObj(part::readsResidual).toList());
  }

  /** For a filter that keeps the sensors whole and ignores the drift. */
  public static ResidualBound withoutDrift(Block block) {
    Interval still = Interval.point(block.model().discrete() ? 1 : 0);
    return new ResidualBound(
        block,
        period -> Cone.of(block, period, still, Cone.of(block, period).beta()),
        change(block),
        List.of());
  }

  private static Expression change(Block block) {
    LinearSplit dynamics = block.split(block.states().get(0).dynamics());
    LinearSplit itself = block.split(Expression.named(block.names().get(0)));
    return dynamics.plus(block.model().discrete() ? -1 : 0, itself).joined(block.names());
  }

  private Expression at(Expression expression, double state) {
    return expression.substitute(Map.of(block.names().get(0), Expression.of(state)));
  }

  /** Any centre is sound, and the one where the drift vanishes is the tightest. */
  private double restingPlace(Expression push) {
    State state = block.states().get(0);
    for (double reach = 1; reach < 1e12; reach *= 8) {
      double low = state.limits().clamp(state.start() - reach);
      double high = state.limits().clamp(state.start() + reach);
      if (block.atRest(at(push, low)) > 0 && block.atRest(at(push, high)) < 0) {
        return Inverse.of(x -> block.atRest(at(push, x)), 0, low, high);
      }
    }
    return state.start();
  }

  private Residual residual(Expression expression) {
    return block.periods().from(0).of(expression).isFinite()
        ? new Residual(expression, Expression.of(0))
        : new Residual(at(expression, centre), expression.derivative(block.names().get(0)));
  }

  @Override
  public List<Expression> watched() {
    List<Expression> watched = new ArrayList<>(needsDistance ? List.of(pushAtCentre) : List.of());
    Stream.concat(Stream.of(drift), reads.stream())
        .forEach(each -> watched.addAll(List.of(each.level(), each.slope())));
    return watched;
  }

  /** Tells whether the drift's residual has a finite root mean square in the far future. */
  public boolean limitsDrift() {
    return Double.isFinite(drift.size(block.limit(), steadyDistance(block.limit())));
  }

  /** Tells the same of every sensor's. */
  public boolean limitsSensors() {
    double distance = steadyDistance(block.limit());
    return reads.stream().allMatch(each -> Double.isFinite(each.size(block.limit(), distance)));
  }

  @Override
  public double[] start(double[] variances) {
    State state = block.states().get(0);
    double distance =
        !state.hasFixedStart()
            ? Double.POSITIVE_INFINITY
            : Math.hypot(state.start() - centre, state.startSd());
    return new double[] {variances[0], needsDistance ? distance : 0};
  }

  @Override
  public double[] seeded(TimeInterval period) {
    return correct(start(new double[1]), new double[] {1 / filter.at(period).gentlest(0)}, period);
  }

  @Override
  public double[] correct(double[] predicted, double[] gain, TimeInterval period) {
    double root = Math.sqrt(filter.at(period).correct(predicted[0], gain));
    for (int j = 0; j < reads.size(); j++) {
      root += Math.abs(gain[j]) * reads.get(j).size(period, predicted[1]);
    }
    return new double[] {root * root, predicted[1]};
  }

  @Override
  public double[] predict(double[] corrected, TimeInterval period) {
    double distance = needsDistance ? nextDistance(corrected[1], period) : 0;
    double theta = drift.size(period, Math.max(corrected[1], distance));
    double root = moved(filter.at(period), corrected[0], theta);
    return new double[] {root * root, distance};
  }

  private double nextDistance(double distance, TimeInterval period) {
    return moved(truth.at(period), distance * distance, period.of(pushAtCentre).magnitude());
  }

  /** Returns the root of a mean square after one step with noise and a steady push. */
  private double moved(Cone cone, double square, double push) {
    Model model = block.model();
    double lasting =
        push == 0 || model.discrete()
            ? 1
            : Elementary.growthIntegral(cone.alpha().high(), model.period());
    return Math.sqrt(cone.predict(square)) + push * lasting;
  }

  private double steadyDistance(TimeInterval period) {
    if (!needsDistance) {
      return 0;
    }
    double square = FixedPoint.of(m -> Math.pow(nextDistance(Math.sqrt(m), period), 2));
    return Double.isNaN(square) ? Double.POSITIVE_INFINITY : Math.sqrt(square);
  }

  @Override
  public Optional<double[]> steady(double[] gain, TimeInterval period) {
    double distance = steadyDistance(period);
    return FixedPoint.carried(
        FixedPoint.of(m -> predict(correct(new double[] {m, distance}, gain, period), period)[0]),
        distance);
  }
}
