package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.Integration;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.ConeBound;
import dev.steadygain.design.bounds.GainOptimalBound;
import dev.steadygain.design.bounds.KalmanCycle;
import dev.steadygain.design.bounds.MatrixBound;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.bounds.ResidualBound;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.design.schedule.GainPlan;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code sskf} and {@code kf}: the Kalman filter of the linear part, with its steady gain or with a
 * table that ends in it. With slow sensors both have the gains of one cycle.
 */
record KalmanKind(FilterKind name) implements Kind {
  @Override
  public Role role() {
    return Role.PROVABLE;
  }

  @Override
  public boolean keepsWholeModel() {
    return false;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name).oneWaySensor();
    Block block = analysis.block();
    LinearPart part = LinearPart.tangent(block);
    SteadyKalman steady = SteadyKalman.of(part);
    if (!block.isSampledEveryTick()) {
      return periodic(analysis, steady);
    }
    FilterStructure filter =
        new FilterStructure(
            analysis,
            name,
            analysis.linearDrift(part),
            part.readsExpressions(),
            GainPlan.kalman(analysis, steady, trusting(part), name == FilterKind.KF),
            ErrorModels.of(block, steady));
    if (block.size() > 1) {
      return part.isExact() ? filter.boundedBy(trusting(part)) : filter.unbounded(leavesOut());
    }
    ResidualBound bound = ResidualBound.of(part);
    return bound.limitsDrift() && bound.limitsSensors()
        ? filter.boundedBy(bound)
        : filter.unbounded(
            FilterStructure.whyLeftOut(name, bound.limitsDrift() ? "sensor's curve" : "drift"));
  }

  private String leavesOut() {
    return name.word()
        + " leaves out the nonlinear part of the model. krener and bof keep it, and have"
        + " a bound where its slopes vary little enough.";
  }

  /** Returns the Kalman recursion, which takes a linear part for the truth. */
  static GainOptimalBound trusting(LinearPart part) {
    return part.block().size() == 1
        ? ConeBound.trusting(part)
        : MatrixBound.trusting(part.block(), part.a(), part.c());
  }

  private CandidateFilter periodic(BlockAnalysis analysis, SteadyKalman steady) {
    new Needs(analysis, name)
        .that(
            analysis.model().filter().kappa().isNeutral(),
            "a sample at every tick for kappa or decay");
    Block block = analysis.block();
    LinearPart part = steady.part();
    KalmanCycle cycle =
        KalmanCycle.of(block, steady.system())
            .orElseThrow(
                () ->
                    analysis.refuse(
                        name,
                        "finds no cycle of gains for "
                            + block.label()
                            + ": the sensors' values of every have too large a common multiple, or"
                            + " their samples miss an oscillation. Use --filter auto."));
    GainRow first = cycle.rows().get(0);
    ErrorModel errors =
        ErrorModels.of(
            block, steady.system(), Matrices.of(block.size(), block.size(), first.covariance()));
    Integration predictor = analysis.linearDrift(part);
    String objection = whyNoCycleBound(part);
    boolean fits = (long) cycle.rows().size() * first.size() <= analysis.tableShare();
    BlockGains gains =
        new BlockGains(
            name,
            block.statePlaces(),
            block.sensorPlaces(),
            predictor.motion(),
            part.readsExpressions(),
            new BlockAlgorithm.Periodic(),
            fits ? cycle.rows() : List.of(first),
            false,
            errors,
            FilterStructure.uncertified(block, objection == null));
    List<String> caveats =
        cycle.anyPhase() || objection != null
            ? List.of()
            : List.of(
                "The bounds for "
                    + block.label()
                    + " take the sensors to be due together once in "
                    + cycle.rows().size()
                    + " ticks. _sd is right however they are staggered.");
    boolean exact =
        objection == null && KalmanDesign.isExact(block) && !Timeline.followsInputs(block);
    return new CandidateFilter(
        name,
        exact ? CandidateFilter.Gain.EXACT : CandidateFilter.Gain.CONSTANT,
        analysis.cost(predictor.motion(), gains.reads(), first.gain().length),
        objection == null
            ? new Proof.Bounded(cycle.worst(), ErrorModels.slowestLoop(block, errors), predictor)
            : new Proof.None(objection),
        () -> new CandidateFilter.Finished(gains, caveats));
  }

  private @Nullable String whyNoCycleBound(LinearPart part) {
    if (!part.isExact()) {
      return name.word() + " leaves out the nonlinear part of the model. --filter auto keeps it.";
    }
    return Timeline.varies(part.block())
        ? "a cycle of gains cannot follow a model that changes with t. --filter auto does."
        : FilterStructure.whyNotWhite(part.block());
  }
}
