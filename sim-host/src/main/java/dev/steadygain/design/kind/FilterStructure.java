package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.Integration;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.ConeBound;
import dev.steadygain.design.bounds.ErrorBound;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.design.schedule.GainPlan;
import dev.steadygain.design.schedule.GainScheduler;
import dev.steadygain.design.schedule.Schedule;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The one recursion with its parts chosen: a predictor, a sensor map, and gains worked out
 * beforehand.
 */
record FilterStructure(
    BlockAnalysis analysis,
    FilterKind kind,
    Integration predictor,
    List<Expression> reads,
    GainPlan plan,
    ErrorModel errors,
    BlockAlgorithm algorithm) {

  FilterStructure(
      BlockAnalysis analysis,
      FilterKind kind,
      Integration predictor,
      List<Expression> reads,
      GainPlan plan,
      ErrorModel errors) {
    this(
        analysis,
        kind,
        predictor,
        reads,
        plan,
        errors,
        analysis.model().filter().kappa() instanceof Kappa.Adaptive adaptive
            ? new BlockAlgorithm.AdaptiveGain(adaptive.low(), adaptive.high())
            : new BlockAlgorithm.Plain());
  }

  /** Returns why no theory covers a block's sensor noise, or null. */
  static @Nullable String whyNotWhite(Block block) {
    return block.hasWhiteNoise()
        ? null
        : "the bounds assume sensor noise that is independent from sample to sample, and"
            + " noise_correlation says that it is not. smmsf is made for such noise.";
  }

  static String whyLeftOut(FilterKind kind, String what) {
    return "the part of the "
        + what
        + " that "
        + kind.word()
        + " leaves out has no largest size, and nothing holds the state in. Give the state and any"
        + " input a range.";
  }

  CandidateFilter unbounded(String reason) {
    requireLinearStability();
    return candidate(new Proof.None(reason), null);
  }

  CandidateFilter boundedBy(ErrorBound bound) {
    Block block = analysis.block();
    String coloured = whyNotWhite(block);
    if (coloured != null) {
      return unbounded(coloured);
    }
    if (algorithm instanceof BlockAlgorithm.AdaptiveGain) {
      return unbounded("with kappa = \"adaptive\" the gain depends on the samples.");
    }
    if (!block.isSampledEveryTick()) {
      return unbounded(
          kind.word()
              + "'s gain is for a sample at every tick. --filter auto follows each sensor's"
              + " every.");
    }
    TimeInterval limit = block.limit();
    Optional<double[]> upper =
        bound
            .steady(plan.steady(), limit)
            .map(m -> ErrorBound.variances(bound.correct(m, plan.steady(), limit), block.size()));
    if (upper.isPresent()) {
      return candidate(
          new Proof.Bounded(upper.get(), ErrorModels.loop(errors, plan.steady()), predictor),
          bound);
    }
    requireLinearStability();
    return candidate(
        block.size() == 1 ? new Proof.Diverges() : new Proof.None(Cone.whyNoBound(block)), null);
  }

  /** For one state, with the whole model in the filter. */
  CandidateFilter boundedByCone() {
    Block block = analysis.block();
    ConeBound cone = ConeBound.of(block);
    return Cone.of(block, block.limit()).isProper()
            || cone.steady(plan.steady(), block.limit()).isPresent()
        ? boundedBy(cone)
        : unbounded(Cone.whyNoBound(block));
  }

  /** A filter whose predictor is its linear error model is stable only if that model is. */
  private void requireLinearStability() {
    boolean linear =
        predictor.motion().terms().stream()
                .allMatch(term -> analysis.block().split(term).isLinear())
            && reads.stream().allMatch(read -> analysis.block().split(read).isLinear());
    if (!linear || kind == FilterKind.LINEAR) {
      return;
    }
    LinearSystem system = ErrorModels.system(errors);
    double least = algorithm instanceof BlockAlgorithm.AdaptiveGain adaptive ? adaptive.low() : 1;
    SimpleMatrix gain = Matrices.of(analysis.block().size(), reads.size(), plan.steady());
    if (!Matrices.isStable(system.closedLoop(gain))
        || !Matrices.isStable(system.closedLoop(gain.scale(least)))) {
      throw analysis.unstable(kind, "its error grows from step to step");
    }
  }

  private CandidateFilter candidate(Proof proof, @Nullable ErrorBound bound) {
    // Of two filters that do the same sums, the one with no table is the cheaper.
    int cost =
        analysis.cost(predictor.motion(), reads, plan.steady().length)
            + (plan.isTabulated() ? 1 : 0);
    return new CandidateFilter(
        kind,
        plan.isTabulated() ? CandidateFilter.Gain.FOLLOWING : CandidateFilter.Gain.CONSTANT,
        cost,
        proof,
        () -> finish(proof, bound));
  }

  private CandidateFilter.Finished finish(Proof proof, @Nullable ErrorBound bound) {
    Block block = analysis.block();
    Schedule schedule = new GainScheduler(analysis, kind, plan, errors, bound).tabulate();
    double[] upper = proof.upper(block.size());
    List<String> caveats = new ArrayList<>(schedule.caveats());
    if (Arrays.stream(plan.steady()).allMatch(gain -> gain == 0)) {
      caveats.add(
          "The steady gain for "
              + block.label()
              + (block.noise().sources().isEmpty() || block.reads().isLinear()
                  ? " is zero: with no noise on the state, the filter ends by ignoring its sensor."
                      + " Give noise a positive value: how far the state can wander in a second."
                  : " is zero: the sensors' slopes vary too widely for one gain to use them. Give"
                      + " the states narrower ranges, or use --filter auto."));
    }
    BlockGains gains =
        new BlockGains(
            kind,
            block.statePlaces(),
            block.sensorPlaces(),
            predictor.motion(),
            reads,
            algorithm,
            schedule.rows(),
            schedule.fromStart(),
            ErrorModels.scaledTo(errors, upper),
            uncertified(block, schedule.isProven()));
    return new CandidateFilter.Finished(gains, caveats);
  }

  /** Returns the bounds that gains bear until they are certified. */
  static BlockGains.Bounds uncertified(Block block, boolean reportsSd) {
    return new BlockGains.Bounds(
        Proof.unknown(block.size()), Proof.unknown(block.size()), reportsSd);
  }
}
