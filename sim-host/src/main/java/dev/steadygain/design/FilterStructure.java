package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.ConeBound;
import dev.steadygain.design.bounds.ErrorBound;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The one recursion with its parts chosen: a predictor, a sensor map, gains, and a bound or the
 * reason for none.
 */
record FilterStructure(
    BlockAnalysis bench,
    FilterKind kind,
    Discretisation motion,
    List<Expression> reads,
    GainPlan plan,
    ErrorModel errors,
    BlockAlgorithm variation,
    @Nullable ErrorBound bound,
    String whyUnbounded) {

  FilterStructure(
      BlockAnalysis bench,
      FilterKind kind,
      Discretisation motion,
      List<Expression> reads,
      GainPlan plan,
      ErrorModel errors) {
    this(bench, kind, motion, reads, plan, errors, variationOf(bench.model()), null, "");
  }

  private static BlockAlgorithm variationOf(Model model) {
    return model.filter().kappa() instanceof Kappa.Adaptive adaptive
        ? new BlockAlgorithm.AdaptiveGain(adaptive.low(), adaptive.high())
        : new BlockAlgorithm.Plain();
  }

  FilterStructure with(BlockAlgorithm other) {
    return new FilterStructure(
        bench, kind, motion, reads, plan, errors, other, bound, whyUnbounded);
  }

  FilterStructure unbounded(String reason) {
    return new FilterStructure(bench, kind, motion, reads, plan, errors, variation, null, reason);
  }

  FilterStructure boundedBy(ErrorBound proof) {
    if (!bench.block().hasWhiteNoise()) {
      return unbounded(
          "the bounds assume sensor noise that is independent from sample to sample, and"
              + " noise_correlation says that it is not. smmsf is made for such noise.");
    }
    if (variation instanceof BlockAlgorithm.AdaptiveGain) {
      return unbounded("with kappa = \"adaptive\" the gain depends on the samples.");
    }
    return new FilterStructure(bench, kind, motion, reads, plan, errors, variation, proof, "");
  }

  /** For one state, with the whole model in the filter. */
  FilterStructure boundedByCone() {
    Block block = bench.block();
    ConeBound cone = ConeBound.of(block);
    return Cone.of(block, block.limit()).isProper()
            || cone.steady(plan.steady(), block.limit()).isPresent()
        ? boundedBy(cone)
        : unbounded(whyNoCone(block));
  }

  static String whyNoCone(Block block) {
    if (block.size() > 1) {
      return "the slopes vary too widely. Give the states narrow ranges, or sample faster.";
    }
    Cone cone = Cone.of(block, block.limit());
    String cure = " Give state." + block.label() + " a range = [low, high].";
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

  CandidateFilter draft() {
    Proof proof = prove();
    // Of two filters that do the same sums, the one with no table is the cheaper.
    int cost = bench.cost(motion, reads, plan.steady().length) + (plan.isTabulated() ? 1 : 0);
    return new CandidateFilter(kind, cost, proof, () -> finish(proof));
  }

  private Proof prove() {
    Block block = bench.block();
    TimeInterval limit = block.limit();
    Optional<double[]> upper =
        Optional.ofNullable(bound)
            .flatMap(
                proof ->
                    proof
                        .steady(plan.steady(), limit)
                        .map(m -> bench.variances(proof.correct(m, plan.steady(), limit))));
    if (upper.isPresent()) {
      return new Proof.Bounded(upper.get());
    }
    boolean runsOnLinearModel =
        block.isLinear() || kind == FilterKind.SSKF || kind == FilterKind.KF;
    if (runsOnLinearModel && kind != FilterKind.LINEAR && !isLinearlyStable()) {
      throw bench.unstable(kind, "its error grows from step to step");
    }
    if (bound == null) {
      return new Proof.None(whyUnbounded);
    }
    return block.size() == 1 ? new Proof.Diverges() : new Proof.None(whyNoCone(block));
  }

  private boolean isLinearlyStable() {
    LinearSystem system = ErrorModels.system(errors);
    double least = variation instanceof BlockAlgorithm.AdaptiveGain adaptive ? adaptive.low() : 1;
    SimpleMatrix gain = Matrices.of(bench.block().size(), reads.size(), plan.steady());
    return Matrices.isStable(system.closedLoop(gain))
        && Matrices.isStable(system.closedLoop(gain.scale(least)));
  }

  private CandidateFilter.Finished finish(Proof proof) {
    Block block = bench.block();
    boolean proven = proof instanceof Proof.Bounded;
    Schedule schedule = new GainScheduler(this, proven ? bound : null).tabulate();
    double[] upper = proof.upper(block.size());
    List<String> caveats = new ArrayList<>(schedule.caveats());
    if (Arrays.stream(plan.steady()).allMatch(gain -> gain == 0)) {
      caveats.add(
          "The steady gain for "
              + block.label()
              + " is zero: with no noise on the state, the filter ends by ignoring its sensor. Give"
              + " noise a positive value: how far the state can wander in a second.");
    }
    BlockGains gains =
        new BlockGains(
            kind,
            block.statePlaces(),
            block.sensorPlaces(),
            motion,
            reads,
            variation,
            schedule.rows(),
            schedule.fromStart(),
            ErrorModels.scaledTo(errors, upper),
            new BlockGains.Bounds(notAbove(upper, bench.lower()), upper, schedule.isProven()));
    return new CandidateFilter.Finished(gains, caveats);
  }

  /** Where the bounds meet, rounding may leave the lower one a few bits above the upper. */
  private static double[] notAbove(double[] upper, double[] lower) {
    double[] ordered = new double[lower.length];
    Arrays.setAll(
        ordered,
        i -> lower[i] > upper[i] && lower[i] < upper[i] * (1 + 1e-9) ? upper[i] : lower[i]);
    return ordered;
  }
}
