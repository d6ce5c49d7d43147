package dev.steadygain.design.kind;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.FixedPoint;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.schedule.ErrorModels;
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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The Beneš filters, for a drift g with g′ + g²/σ² = a·x² + b·x + c. */
record BenesKind(FilterKind name) implements Kind {
  private static final int OWN_COST = 30;

  @Override
  public Role role() {
    return name == FilterKind.BENES ? Role.RESERVE : Role.SPECIAL;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    Block block = analysis.block();
    State state = block.states().get(0);
    new Needs(analysis, name)
        .oneState()
        .noKappa()
        .oneWaySensor()
        .that(!analysis.model().discrete(), "a drift, not next")
        .that(
            Set.of(state.name()).containsAll(state.dynamics().variables())
                && block.noiseSizes().stream().allMatch(size -> size.variables().isEmpty()),
            "a drift that depends on neither t nor an input, and constant noises")
        .that(noise(block) > 0, "noise on the state")
        .that(state.period() == 0, "a state that is not periodic")
        .that(block.reads().isLinear(), "a sensor that reads the state as a straight line")
        .that(block.isSampledEveryTick(), "a sample at every tick");
    double[] abc = quadratic(block);
    BlockAlgorithm.Benes density = density(block, abc[0], abc[1]);
    ErrorModel errors = errorModel(block, abc[0]);
    boolean exact =
        name == FilterKind.BENES
            && state.hasFixedStart()
            && state.startSd() == 0
            && LowerBound.appliesTo(block);
    CandidateFilter bounding = exact ? boundOptimal(analysis) : null;
    Proof proof =
        bounding != null
            ? withoutIntegrator(bounding.proof(), analysis)
            : new Proof.None("this Beneš filter is optimal only once it has forgotten its start.");
    List<Expression> evaluated = new ArrayList<>(block.reads().functions());
    int cost =
        analysis.cost(analysis.standstill().motion(), evaluated, evaluated.size())
            + OWN_COST
            + new VectorFunction(
                    List.of(density.mean(), density.variance()),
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
        name,
        CandidateFilter.Gain.ESTIMATED,
        cost,
        proof,
        () ->
            new CandidateFilter.Finished(
                gains(analysis, density, errors, bounding, exact), List.of(condition)));
  }

  /** No filter beats the exact one, so bof's bound holds for it too. */
  private static @Nullable CandidateFilter boundOptimal(BlockAnalysis analysis) {
    Block block = analysis.block();
    return Cone.of(block, block.limit()).isProper()
        ? new BoundOptimalKind().design(analysis)
        : null;
  }

  private static Proof withoutIntegrator(Proof proof, BlockAnalysis analysis) {
    return proof instanceof Proof.Bounded bounded
        ? new Proof.Bounded(bounded.upper(), bounded.loop(), analysis.standstill())
        : proof;
  }

  private static double noise(Block block) {
    return block.noise().variance(block.limit()).high();
  }

  private BlockGains gains(
      BlockAnalysis analysis,
      BlockAlgorithm.Benes density,
      ErrorModel errors,
      @Nullable CandidateFilter bounding,
      boolean exact) {
    Block block = analysis.block();
    GainRow own = ErrorModels.steadyRow(errors);
    List<GainRow> rows =
        bounding == null
            ? List.of(own)
            : bounding.finished().gains().schedule().stream()
                .map(
                    row ->
                        new GainRow(
                            row.from(), own.gain(), own.innovationVariance(), row.covariance()))
                .toList();
    return new BlockGains(
        name,
        block.statePlaces(),
        block.sensorPlaces(),
        analysis.standstill().motion(),
        block.reads().functions(),
        density,
        rows,
        true,
        errors,
        FilterStructure.uncertified(block, exact));
  }

  /** Fits a parabola through three points, and checks it at many more, near and far. */
  private static double[] quadratic(Block block) {
    State state = block.states().get(0);
    double noise = noise(block);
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
      throw block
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
  private static BlockAlgorithm.Benes density(Block block, double a, double b) {
    State state = block.states().get(0);
    double noise = noise(block);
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
  private ErrorModel errorModel(Block block, double a) {
    double noise = noise(block);
    double s = Math.sqrt(a * noise);
    double period = block.model().period();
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
    ErrorModel errors =
        ErrorModels.of(
            block,
            new LinearSystem(SimpleMatrix.diag(1), SimpleMatrix.diag(predicted - corrected), c, r),
            SimpleMatrix.diag(corrected));
    double prior = name == FilterKind.BENES ? errors.prior()[0] : predicted;
    double widest = a == 0 ? prior : Math.max(predicted, 0.9 * Math.sqrt(noise / a));
    return ErrorModels.with(errors, errors.sdScale(), new double[] {Math.min(prior, widest)});
  }
}
