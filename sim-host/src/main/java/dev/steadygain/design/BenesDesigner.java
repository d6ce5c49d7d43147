package dev.steadygain.design;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.FixedPoint;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The Beneš filters, for a drift g with g′ + g²/σ² = a·x² + b·x + c. */
final class BenesDesigner {
  private static final int OWN_COST = 30;

  private final BlockAnalysis bench;
  private final Block block;
  private final FilterKind kind;
  private final State state;
  private final double noise;

  private BenesDesigner(BlockAnalysis bench, FilterKind kind) {
    this.bench = bench;
    this.kind = kind;
    block = bench.block();
    state = block.states().get(0);
    noise = block.noise().variance(block.limit()).high();
  }

  static CandidateFilter draft(BlockAnalysis bench, FilterKind kind) {
    return new BenesDesigner(bench, kind).draft();
  }

  private CandidateFilter draft() {
    require(!bench.model().discrete(), "a drift, not next");
    require(
        Set.of(state.name()).containsAll(state.dynamics().variables()) && !Timeline.varies(block),
        "a drift and noises that depend on neither t nor an input");
    require(noise > 0, "noise on the state");
    require(state.period() == 0, "a state that is not periodic");
    require(block.reads().isLinear(), "a sensor that reads the state as a straight line");
    double[] abc = quadratic();
    BlockAlgorithm.Benes variation = variation(abc[0], abc[1]);
    ErrorModel errors = errorModel(abc[0]);
    boolean exact =
        kind == FilterKind.BENES
            && state.initial() != null
            && state.startSd() == 0
            && LowerBound.appliesTo(block);
    CandidateFilter bounding = exact ? boundOptimal() : null;
    Proof proof =
        bounding != null
            ? bounding.proof()
            : new Proof.None(
                "this Beneš filter is optimal only once it has forgotten its start. steadygain"
                    + " simulate measures its error.");
    List<Expression> evaluated = new ArrayList<>(block.reads().functions());
    int cost =
        bench.cost(bench.standstill(), evaluated, evaluated.size())
            + OWN_COST
            + new VectorFunction(
                    List.of(variation.mean(), variation.variance()),
                    List.of(state.name(), BlockAlgorithm.Benes.SPREAD))
                .cost();
    String condition =
        "The drift of "
            + state.name()
            + " meets the Beneš condition with a = "
            + NumberText.brief(abc[0])
            + ", b = "
            + NumberText.brief(abc[1])
            + ", c = "
            + NumberText.brief(abc[2])
            + (exact ? ", so no filter can do better than this one." : ".");
    return new CandidateFilter(
        kind,
        cost,
        proof,
        () ->
            new CandidateFilter.Finished(
                gains(variation, errors, bounding, proof, exact), List.of(condition)));
  }

  /** No filter beats the exact one, so bof's bound holds for it too. */
  private @Nullable CandidateFilter boundOptimal() {
    return Cone.of(block, block.limit()).isProper() ? bench.draft(FilterKind.BOF) : null;
  }

  private BlockGains gains(
      BlockAlgorithm.Benes variation,
      ErrorModel errors,
      @Nullable CandidateFilter bounding,
      Proof proof,
      boolean exact) {
    GainRow own = ErrorModels.steadyRow(errors);
    List<GainRow> rows =
        bounding == null
            ? List.of(own)
            : bounding.finish().get().gains().schedule().stream()
                .map(
                    row ->
                        new GainRow(
                            row.from(), own.gain(), own.innovationVariance(), row.covariance()))
                .toList();
    return new BlockGains(
        kind,
        block.statePlaces(),
        block.sensorPlaces(),
        bench.standstill(),
        block.reads().functions(),
        variation,
        rows,
        true,
        errors,
        new BlockGains.Bounds(bench.lower(), proof.upper(1), exact));
  }

  private void require(boolean condition, String need) {
    if (!condition) {
      throw bench.refuse(kind, "needs " + need + ". For this model use --filter auto.");
    }
  }

  /** Fits a parabola through three points, and checks it at many more, near and far. */
  private double[] quadratic() {
    Expression squared = state.dynamics().squared().over(Expression.of(noise));
    Expression slope = block.dynamics().entry(0, 0);
    DoubleUnaryOperator sum = x -> slope.evaluate(name -> x) + squared.evaluate(name -> x);
    double step = Math.sqrt(noise) + Math.abs(state.start());
    double c = sum.applyAsDouble(0);
    double right = sum.applyAsDouble(step);
    double left = sum.applyAsDouble(-step);
    double rounding = 1e-12 * (Math.abs(c) + Math.abs(right) + Math.abs(left));
    double a = significant(right + left - 2 * c, rounding) / (2 * step * step);
    double b = significant(right - left, rounding) / (2 * step);
    boolean holds = a > 0 || (a == 0 && b == 0);
    for (int i = -400; i <= 400 && holds; i++) {
      double x = state.start() + step * 1e-3 * Math.sinh(i / 40.0);
      double size = Math.abs(slope.evaluate(name -> x)) + squared.evaluate(name -> x);
      double miss = sum.applyAsDouble(x) - (a * x * x + b * x + c);
      holds = Math.abs(miss) <= 1e-7 * (size + Math.abs(c) + a * x * x);
    }
    if (!holds) {
      throw bench
          .model()
          .error(
              state,
              "drift",
              "does not meet the Beneš condition: g' + g²/σ² must be a·x² + b·x + c with a ≥ 0, as"
                  + " it is for tanh(x) with noise = 1. For this drift use --filter auto.");
    }
    return new double[] {a, b, c};
  }

  private static double significant(double value, double rounding) {
    return Math.abs(value) <= rounding ? 0 : value;
  }

  /**
   * The mean is μ + θ ∂ log Z/∂μ, where Z is ψ = exp(∫g/σ²) smoothed by the Gaussian. As ψ solves
   * σ²ψ″ = (ax² + bx + c)ψ, Mehler's formula gives Z from ψ itself at a stretched point.
   */
  private BlockAlgorithm.Benes variation(double a, double b) {
    Expression theta = Expression.named(BlockAlgorithm.Benes.SPREAD);
    Expression mu = Expression.named(state.name());
    Expression share = theta.over(Expression.of(noise));
    Expression mean = mu.plus(share.times(state.dynamics()));
    if (a > 0) {
      Expression centre = Expression.of(-b / (2 * a));
      Expression offset = mu.minus(centre);
      Expression d = Expression.of(1).minus(Expression.of(a).times(theta).times(share));
      Expression root = d.apply(MathFunction.SQRT);
      Expression drift =
          state.dynamics().substitute(Map.of(state.name(), centre.plus(offset.over(root))));
      mean = centre.plus(offset.over(d)).plus(share.times(drift).over(root));
    }
    return new BlockAlgorithm.Benes(a, b, noise, mean, theta.times(mean.derivative(state.name())));
  }

  /** The recursion for θ alone, from θ′ = σ² − aθ². */
  private ErrorModel errorModel(double a) {
    double s = Math.sqrt(a * noise);
    double period = bench.model().period();
    double time = a == 0 ? period : Elementary.tanh(s * period) / s;
    SimpleMatrix c = block.reads().centre(block);
    SimpleMatrix r = SimpleMatrix.diag(block.sensorVariances(block.limit()));
    double information = c.transpose().mult(r.solve(c)).get(0);
    DoubleUnaryOperator correct = m -> m / (1 + information * m);
    double predicted =
        FixedPoint.of(
            m ->
                (correct.applyAsDouble(m) + noise * time)
                    / (1 + a * correct.applyAsDouble(m) * time));
    double corrected = correct.applyAsDouble(predicted);
    double[] shares = new double[c.getNumRows()];
    Arrays.fill(shares, 1);
    ErrorModel errors =
        ErrorModels.of(
            block,
            new LinearSystem(SimpleMatrix.diag(1), SimpleMatrix.diag(predicted - corrected), c, r),
            shares,
            SimpleMatrix.diag(corrected));
    double prior = kind == FilterKind.BENES ? errors.prior()[0] : predicted;
    double widest = a == 0 ? prior : Math.max(predicted, 0.9 * Math.sqrt(noise / a));
    return ErrorModels.with(errors, errors.sdScale(), new double[] {Math.min(prior, widest)});
  }
}
