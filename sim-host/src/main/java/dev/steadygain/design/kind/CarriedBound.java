package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.Integration;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.FixedPoint;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One state whose bound U is carried on the board, since no table can follow its noises. The gains
 * depend on the time and the inputs but not on the samples, so U is a proof at every tick.
 */
final class CarriedBound {
  /** The range of σ² is cut into so many parts to find the largest U of a gain that follows it. */
  private static final int PARTS = 400;

  private static final int OWN_COST = 12;

  private final BlockAnalysis analysis;
  private final Block block;
  private final TimeInterval always;
  private final Cone cone;
  private final Expression wander;

  CarriedBound(BlockAnalysis analysis) {
    this.analysis = analysis;
    block = analysis.block();
    always = block.periods().from(0);
    cone = Cone.of(block, always);
    wander = block.noise().varianceExpression();
  }

  static boolean suits(BlockAnalysis analysis) {
    Block block = analysis.block();
    if (block.size() > 1
        || !analysis.model().filter().kappa().isNeutral()
        || !block.hasWhiteNoise()
        || block.noiseSizes().stream().anyMatch(size -> size.usesAny(block.names()))) {
      return false;
    }
    Cone cone = Cone.of(block, block.periods().from(0));
    return Double.isFinite(cone.growth()) && cone.limitsSensors();
  }

  /** The least U rises with both noises, so their largest sizes give its largest value. */
  CandidateFilter boundOptimal() {
    Step step = new Step(cone.alpha().high(), cone.growth(), 0);
    int[] every = block.sensors().stream().mapToInt(sensor -> sensor.sampling().every()).toArray();
    // A further sample never raises U, so however slow sensors are staggered, each alone gives a
    // bound.
    int[] fast = IntStream.range(0, every.length).filter(j -> every[j] == 1).toArray();
    double upper =
        IntStream.range(0, every.length)
            .mapToDouble(
                j ->
                    every[j] == 1 ? largest(step, fast, 1) : largest(step, new int[] {j}, every[j]))
            .filter(Double::isFinite)
            .min()
            .orElse(Double.NaN);
    return candidate(FilterKind.BOF, analysis.wholeDrift(), step, List.of(), upper);
  }

  /** Returns U at the worst tick if only these sensors came, together, once in so many ticks. */
  private double largest(Step step, int[] sensors, int every) {
    double added = step.added(cone.noise().high());
    DoubleUnaryOperator correct =
        m -> {
          double u = m;
          for (int j : sensors) {
            double b = Math.abs(cone.gentlest(j));
            double r = cone.variance()[j].high();
            double k =
                b == 0
                    ? 0
                    : Math.min(u * b / (b * b * u + r), 2 / (b + Math.abs(cone.steepest(j))));
            u = (1 - k * b) * (1 - k * b) * u + k * k * r;
          }
          return u;
        };
    double after =
        correct.applyAsDouble(FixedPoint.of(m -> coasted(correct.applyAsDouble(m), added, every)));
    return Math.max(after, coasted(after, added, every - 1));
  }

  private double coasted(double u, double added, int ticks) {
    double growth = Math.pow(cone.growth(), ticks);
    return growth * u
        + added * (Math.abs(cone.growth() - 1) < 1e-9 ? ticks : (growth - 1) / (cone.growth() - 1));
  }

  /**
   * K = 2s/((s + √(s² + 4))β₊), with s = σβ₊√(Δ/R) at each tick's σ. Sensors share it by precision.
   */
  CandidateFilter lowNoise(FilterKind kind, boolean still) {
    double[] weights = new double[block.sensors().size()];
    double information = 0;
    for (int j = 0; j < weights.length; j++) {
      weights[j] = LowNoiseKind.slope(block, cone, j) / cone.variance()[j].high();
      information += weights[j] * LowNoiseKind.slope(block, cone, j);
    }
    double push = still ? always.of(ownChange()).magnitude() * seconds() : 0;
    new Needs(analysis, kind)
        .that(information > 0, "sensor noise with a largest size")
        .that(
            Double.isFinite(push),
            "a drift with a largest size, if its gain is to follow the noise");
    Expression s = wander.times(Expression.of(seconds() * information)).apply(MathFunction.SQRT);
    Expression share =
        Expression.of(2)
            .times(s)
            .over(s.plus(s.squared().plus(Expression.of(4)).apply(MathFunction.SQRT)));
    // The board takes the sensors in turn, so each gain allows for those before it.
    List<Expression> gains = new ArrayList<>();
    double later = information;
    for (int j = 0; j < weights.length; j++) {

      later -= weights[j] * LowNoiseKind.slope(block, cone, j);
      Expression after = share.times(Expression.of(later / information));
      gains.add(
          share.times(Expression.of(weights[j] / information)).over(Expression.of(1).minus(after)));
    }
    Step step = still ? new Step(0, 1, push) : new Step(cone.alpha().high(), cone.growth(), 0);
    double upper = block.isSampledEveryTick() ? largest(step, weights, information) : Double.NaN;
    return candidate(
        kind, still ? analysis.standstill() : analysis.wholeDrift(), step, gains, upper);
  }

  private Expression ownChange() {
    Expression dynamics = block.states().get(0).dynamics();
    return analysis.model().discrete() ? dynamics.minus(Expression.named(block.label())) : dynamics;
  }

  private double seconds() {
    return analysis.model().discrete() ? 1 : analysis.model().period();
  }

  /**
   * No M rises past the largest of those on which it would settle with σ held, and each U is one
   * correction of such an M.
   */
  private double largest(Step step, double[] weights, double information) {
    Interval range = cone.noise();
    double predicted = 0;
    List<DoubleUnaryOperator> corrections = new ArrayList<>();
    double excess = excess();
    for (int part = 0; part < PARTS && range.isFinite(); part++) {
      double low = square(Math.sqrt(range.low()), Math.sqrt(range.high()), part);
      double high = square(Math.sqrt(range.low()), Math.sqrt(range.high()), part + 1);
      DoubleUnaryOperator correct =
          m ->
              Math.max(
                  corrected(m, low, weights, information),
                  corrected(m, high, weights, information));
      double added = step.added(Math.min(range.high(), high + 2 * excess));
      predicted =
          Math.max(predicted, FixedPoint.of(m -> step.predict(correct.applyAsDouble(m), added)));
      corrections.add(correct);
    }
    double most = predicted;
    return corrections.stream()
        .mapToDouble(correct -> correct.applyAsDouble(most))
        .max()
        .orElse(Double.NaN);
  }

  private static double square(double from, double to, int part) {
    return Math.pow(from + (to - from) * part / PARTS, 2);
  }

  private double corrected(
      double predicted, double variance, double[] weights, double information) {
    double s = Math.sqrt(variance * seconds() * information);
    double share = 2 * s / (s + Math.sqrt(s * s + 4));
    double u = predicted;
    double later = information;
    for (int j = 0; j < weights.length; j++) {
      later -= weights[j] * LowNoiseKind.slope(block, cone, j);
      double[] gain = new double[weights.length];
      gain[j] = share * weights[j] / information / (1 - share * later / information);
      u = cone.correct(u, gain);
    }
    return u;
  }

  /** M = (√(e^{2αΔ}U + σ²φ(2α)) + push)². */
  private final class Step {
    private final double growth;
    private final double lasting;
    private final double push;

    Step(double alpha, double growth, double push) {
      this.growth = growth;
      this.push = push;
      lasting = analysis.model().discrete() ? 1 : Elementary.growthIntegral(2 * alpha, seconds());
    }

    double added(double variance) {
      return lasting * variance;
    }

    double predict(double corrected, double added) {
      return Math.pow(Math.sqrt(growth * corrected + added) + push, 2);
    }
  }

  /** These slopes give only small terms, for which a quick and loose bound will do. */
  private double steepest(Expression slope) {
    return block.periods().between(0, 2 * TimeInterval.FAR_FUTURE).of(slope).magnitude();
  }

  /** Returns how far σ² can rise within a tick above its value at the start. */
  private double excess() {
    return analysis.model().discrete()
        ? 0
        : Math.min(cone.noise().width(), steepest(wander.derivative(Model.TIME)) * seconds());
  }

  /**
   * Returns a bound on σ² over the tick that starts at t: its larger end, and its bulge between.
   */
  private Expression wanderInTick() {
    if (analysis.model().discrete() || !wander.uses(Model.TIME)) {
      return wander;
    }
    double step = seconds();
    Expression slope = wander.derivative(Model.TIME);
    double bulge =
        Math.min(
            steepest(slope.derivative(Model.TIME)) * step * step / 8,
            steepest(slope.withoutImpulses()) * step);
    Expression atEnd =
        wander.substitute(
            Map.of(Model.TIME, Expression.named(Model.TIME).plus(Expression.of(step))));
    Expression ends =
        wander.apply(Operator.MAX, atEnd).plus(Expression.of(Double.isFinite(bulge) ? bulge : 0));
    return Double.isFinite(cone.noise().high())
        ? ends.apply(Operator.MIN, Expression.of(cone.noise().high()))
        : ends;
  }

  private CandidateFilter candidate(
      FilterKind kind, Integration predictor, Step step, List<Expression> gains, double upper) {
    List<Expression> variances =
        block.sensors().stream().map(sensor -> sensor.noiseSd().squared()).toList();
    BlockAlgorithm.BoundRecursion recursion =
        new BlockAlgorithm.BoundRecursion(
            wanderInTick().times(Expression.of(step.lasting)), variances, gains, step.push);
    double[] typical = variances.stream().mapToDouble(this::largestOrTypical).toArray();
    ErrorModel errors =
        ErrorModels.ofCone(
                block,
                new Cone(
                    cone.alpha(),
                    cone.noise(),
                    cone.beta(),
                    cone.variance(),
                    step.growth,
                    step.added(largestOrTypical(wander))),
                typical,
                false)
            .orElseThrow(
                () ->
                    analysis.unstable(
                        kind, "errors can grow faster than this sensor corrects them"));
    List<Expression> evaluated = new ArrayList<>(analysis.reads());
    evaluated.add(recursion.addedVariance());
    evaluated.addAll(variances);
    evaluated.addAll(gains);
    BlockGains carried =
        new BlockGains(
            kind,
            block.statePlaces(),
            block.sensorPlaces(),
            predictor.motion(),
            analysis.reads(),
            recursion,
            List.of(ErrorModels.steadyRow(errors)),
            false,
            errors,
            FilterStructure.uncertified(block, true));
    return new CandidateFilter(
        kind,
        gains.isEmpty() ? CandidateFilter.Gain.FOLLOWING : CandidateFilter.Gain.CONSTANT,
        analysis.cost(predictor.motion(), evaluated, variances.size()) + OWN_COST,
        Double.isFinite(upper)
            ? new Proof.Bounded(
                new double[] {upper}, ErrorModels.slowestLoop(block, errors), predictor)
            : new Proof.None(
                "no one figure holds for all times and inputs, but _sd is a proven bound at each"
                    + " tick."),
        () ->
            new CandidateFilter.Finished(
                carried,
                List.of(
                    "The gain for "
                        + block.label()
                        + " is worked out on the board, and _sd is its bound at each"
                        + " tick. The figures here are for the worst tick.")));
  }

  private double largestOrTypical(Expression variance) {
    double largest = always.of(variance).high();
    return Double.isFinite(largest)
        ? largest
        : Math.max(1e-30, block.atRest(variance.substitute(Map.of(Model.TIME, Expression.of(1)))));
  }
}
