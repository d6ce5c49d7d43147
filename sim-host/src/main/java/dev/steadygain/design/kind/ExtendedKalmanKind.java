package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.Integration;
import dev.steadygain.design.analysis.Observability;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.FilterKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code ekf} and {@code imm}: the Kalman filter that carries its covariance on the board. */
record ExtendedKalmanKind(FilterKind name) implements Kind {
  @Override
  public Role role() {
    return Role.SPECIAL;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name).noKappa();
    Block block = analysis.block();
    if (!block.hasInitialValues()) {
      Observability.require(block);
    }
    BlockGains gains = KalmanDesign.gains(block, name);
    String objection = whyNotExact(block, gains);
    return new CandidateFilter(
        name,
        objection == null ? CandidateFilter.Gain.EXACT : CandidateFilter.Gain.ESTIMATED,
        KalmanDesign.cost(analysis.model(), gains),
        objection == null
            ? borrowedBound(analysis)
            : new Proof.None(objection + " Its _sd is an estimate, not a bound."),
        () -> new CandidateFilter.Finished(gains, List.of()));
  }

  private @Nullable String whyNotExact(Block block, BlockGains gains) {
    if (KalmanDesign.kindOf(block) == FilterKind.IMM) {
      return name.word() + " weighs its regimes by the samples.";
    }
    if (block.sensors().isEmpty() && !KalmanDesign.isExact(block)) {
      return "no sensor checks it, so it is as good as its inputs and its drift.";
    }
    if (block.hasBeliefs()) {
      return "a sensor with a constant is a belief, not a measurement.";
    }
    if (!KalmanDesign.keepsUpWithTime(block, gains)) {
      return "the drift changes with t faster than any affordable integrator follows. Sample"
          + " faster.";
    }
    return KalmanDesign.isExact(block)
        ? FilterStructure.whyNotWhite(block)
        : name.word() + " linearises the model at its own estimate.";
  }

  /**
   * No linear filter beats the exact one, so another's bound on the states that are seen is its
   * too.
   */
  private static Proof borrowedBound(BlockAnalysis analysis) {
    Block block = analysis.block();
    Block seen = block.seenPart().orElse(null);
    if (seen == null) {
      return new Proof.None("no sensor sees it.");
    }
    BlockAnalysis part = new BlockAnalysis(seen, analysis.tableShare(), analysis.resolutions());
    Kind other = seen.isLinear() ? new KalmanKind(FilterKind.SSKF) : new BoundOptimalKind();
    try {
      if (other.design(part).proof() instanceof Proof.Bounded bounded) {
        int[] places = seen.names().stream().mapToInt(block.names()::indexOf).toArray();
        double[] upper = Proof.unknown(block.size());
        for (int i = 0; i < places.length; i++) {
          upper[places[i]] = bounded.upper()[i];
        }
        return new Proof.Bounded(
            upper,
            bounded.loop().within(block.size(), places),
            Integration.exact(bounded.predictor().motion()));
      }
    } catch (InputException noFixedGain) {
      // Then no one figure holds.
    }
    return new Proof.None("no one figure holds for all times and inputs.");
  }
}
