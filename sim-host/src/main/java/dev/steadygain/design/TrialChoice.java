package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockModel;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.kind.CandidateFilter;
import dev.steadygain.design.kind.Kind;
import dev.steadygain.design.kind.Kinds;
import dev.steadygain.design.trial.Trial;
import dev.steadygain.design.trial.TrialErrors;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses by simulation, where the bounds do not show that any fixed gain is near the best. */
final class TrialChoice {
  /** A proof, or failing that a reported sd, is worth this much simulated error. */
  private static final double ALLOWANCE = 1.15;

  /** No proof is worth this much, even in one case out of several. */
  private static final double TOO_FAR = 1.35;

  /** A signal is one thing that an input may do, and a proof covers them all. */
  private static final double TOO_FAR_ON_ONE_SIGNAL = 1.8;

  /** An ekf whose error is within this of its own estimate leaves others little to gain. */
  private static final double CONSISTENT = 1.25;

  /** A filter with this many times a raw sample's error has lost the signal. */
  private static final double USELESS = 5;

  /** Learning gains from paths takes too long for more states than this. */
  private static final int MAX_RESERVE_STATES = 4;

  private final Candidates candidates;
  private final Block block;
  private final List<CandidateFilter> fixed;
  private final List<CandidateFilter> proven;
  private final @Nullable CandidateFilter byBound;
  private final @Nullable CandidateFilter kalman;
  private final BlockModel solo;
  private final Trial trial;
  private final Map<CandidateFilter, TrialErrors> tried = new LinkedHashMap<>();

  /**
   * Takes the filters with gains fixed beforehand, those of them with a bound, and the best of
   * those.
   */
  TrialChoice(
      Candidates candidates,
      List<CandidateFilter> fixed,
      List<CandidateFilter> proven,
      @Nullable CandidateFilter byBound) {
    this.candidates = candidates;
    this.fixed = fixed;
    this.proven = proven;
    this.byBound = byBound;
    block = candidates.analysis().block();
    kalman = block.model().filter().kappa().isNeutral() ? candidates.of(FilterKind.EKF) : null;
    solo = new BlockModel(candidates.analysis());
    int cost =
        Stream.of(byBound, kalman)
            .mapToInt(filter -> filter == null ? 0 : filter.cost())
            .max()
            .orElseThrow();
    trial = new Trial(solo.model(), solo.plant(), cost, Set.of());
  }

  /** Refuses a block with a state that the Kalman filter never finds, however the inputs move. */
  void requireDetermined() {
    run(kalman);
    if (kalman != null && byBound == null && errors(kalman).undetermined() >= 0) {
      throw undetermined(block.states().get(errors(kalman).undetermined()));
    }
  }

  AutoChoice choose() {
    run(byBound);
    requireDetermined();
    if (byBound != null && worst(byBound) > ALLOWANCE) {
      proven.stream().filter(this::isAffordable).forEach(this::run);
    }
    if (!hasGoodFilter()) {
      fixed.stream().filter(this::isAffordable).forEach(this::run);
      reserves().forEach(this::run);
    }
    CandidateFilter best = bestOf(List.copyOf(tried.keySet()));
    if (best == null || Arrays.stream(errors(best).overall()).allMatch(Double::isNaN)) {
      CandidateFilter unseen = byBound != null ? byBound : kalman != null ? kalman : fixed.get(0);
      return new AutoChoice(
          unseen,
          unseen.kind().word() + " was taken unseen: the model runs away too fast to simulate.");
    }
    CandidateFilter challenger =
        kalman != null && worst(kalman) <= ALLOWANCE * worst(best) ? kalman : best;
    CandidateFilter holder =
        byBound != null && worst(byBound) <= ALLOWANCE ? byBound : bestOf(proven);
    if (holder != null && !displaces(challenger, holder)) {
      return new AutoChoice(
          holder,
          (holder.equals(byBound)
                  ? AutoChoice.cheapest(candidates, holder)
                  : holder.kind().word() + " has an upper bound")
              + ", and in a short simulation no other did much better."
              + warning(holder));
    }
    return new AutoChoice(challenger, reason(challenger, holder) + warning(challenger));
  }

  private void run(@Nullable CandidateFilter filter) {
    if (filter == null || tried.containsKey(filter)) {
      return;
    }
    try {
      CandidateFilter started = AutoChoice.started(block, filter);
      tried.put(filter, trial.run(solo.gains(started.finished().gains())));
    } catch (InputException unusable) {
      // It has no error to compare.
    }
  }

  private TrialErrors errors(CandidateFilter filter) {
    return Objects.requireNonNull(tried.get(filter));
  }

  /** A fixed gain is there to save work, so one that costs far more than ekf is no candidate. */
  private boolean isAffordable(CandidateFilter filter) {
    return kalman == null || filter.cost() <= 4 * kalman.cost() + 200;
  }

  private boolean hasGoodFilter() {
    if (tried.values().stream()
        .anyMatch(errors -> AutoChoice.isNear(errors.overall(), candidates.lower()))) {
      return true;
    }
    return kalman != null
        && (byBound == null || !candidates.certify(byBound).isWithheld())
        && block.hasWhiteNoise()
        && TrialErrors.worstRatio(errors(kalman).overall(), errors(kalman).reported())
            <= CONSISTENT;
  }

  /** What is learnt from paths holds only for paths like them, which inputs and time rule out. */
  private List<CandidateFilter> reserves() {
    boolean alwaysAlike =
        block.size() <= MAX_RESERVE_STATES
            && !Timeline.varies(block)
            && !Timeline.followsInputs(block)
            && (block.isLinear()
                || (block.hasFixedStart()
                    && block.dynamics().functions().stream()
                        .noneMatch(drift -> block.usesInput(drift) || drift.uses(Model.TIME))));
    List<CandidateFilter> reserves = new ArrayList<>();
    for (Kind kind : Kinds.with(Kind.Role.RESERVE, Kind.Role.LEARNT)) {
      try {
        if (alwaysAlike || kind.role() != Kind.Role.LEARNT) {
          reserves.add(candidates.of(kind.name()));
        }
      } catch (InputException unsuited) {
        // Nobody asked for it by name.
      }
    }
    return reserves.stream().filter(this::isAffordable).toList();
  }

  /** Returns the most by which any of a filter's errors exceeds the best, in any case. */
  private double worst(CandidateFilter filter) {
    if (!tried.containsKey(filter)) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] best = new double[errors(filter).cases().length][block.size()];
    for (int k = 0; k < best.length; k++) {
      int each = k;
      Arrays.setAll(
          best[k],
          i ->
              tried.values().stream()
                  .mapToDouble(errors -> errors.cases()[each][i])
                  .filter(Double::isFinite)
                  .min()
                  .orElse(Double.NaN));
    }
    return Arrays.stream(errors(filter).ratiosTo(best)).max().orElseThrow();
  }

  private @Nullable CandidateFilter bestOf(List<CandidateFilter> filters) {
    return AutoChoice.cheapestNearBest(filters, this::worst);
  }

  /**
   * An unproven filter must be clearly better in every case, unless the proven one fails in some.
   */
  private boolean displaces(CandidateFilter challenger, CandidateFilter holder) {
    double[] ratios = errors(holder).ratiosTo(errors(challenger).cases());
    double most = Arrays.stream(ratios).max().orElseThrow();
    if (challenger.gain() == CandidateFilter.Gain.EXACT) {
      return most > ALLOWANCE;
    }
    if (trial.waitsForSignal() && most <= TOO_FAR_ON_ONE_SIGNAL) {
      return false;
    }
    return worst(challenger) < worst(holder)
        && (most > TOO_FAR || Arrays.stream(ratios).allMatch(ratio -> ratio > ALLOWANCE));
  }

  private String reason(CandidateFilter chosen, @Nullable CandidateFilter holder) {
    String figures =
        holder == null
            ? ""
            : " In a short simulation its RMS error was "
                + errorText(chosen)
                + ", against "
                + errorText(holder)
                + " for "
                + holder.kind().word()
                + (candidates.certify(holder).isWithheld()
                    ? "."
                    : ". For a proven bound, use --filter " + holder.kind().word() + ".");
    if (chosen.equals(kalman)) {
      return "ekf, since "
          + AutoChoice.mustFollow(block)
          + (holder == null
              ? "no constant gain has a proof." + whatWouldGiveOne()
              : "no constant gain with a proof comes near it.")
          + figures;
    }
    return (holder == null
            ? "No filter has an upper bound"
            : "No upper bound is near the lower bound")
        + ", so a short simulation decided. "
        + chosen.kind().word()
        + " is the cheapest within 5% of the best there."
        + figures;
  }

  /** Names the cure where a constant gain lacks only a range for its proof, or the like. */
  private String whatWouldGiveOne() {
    for (CandidateFilter filter : fixed) {
      List<String> reasons =
          filter.proof() instanceof Proof.Bounded
              ? candidates.certify(filter).whyWithheld()
              : List.of();
      if (!reasons.isEmpty()) {
        return " For " + filter.kind().word() + ", " + reasons.get(0);
      }
    }
    return block.size() == 1
            && !Cone.of(block, block.limit()).isProper()
            && block.isSampledEveryTick()
        ? " For a constant gain, " + Cone.whyNoBound(block)
        : "";
  }

  private InputException undetermined(State state) {
    return block
        .model()
        .origin()
        .section("state")
        .error(
            state.name(),
            "cannot be told apart from the other states by any sensor, however the model moves (it"
                + " is undetectable). Add a sensor that reads it, give it an initial value, or"
                + " remove the state.");
  }

  /** The best of the candidates may still have lost the signal. */
  private String warning(CandidateFilter filter) {
    for (int i = 0; i < block.size(); i++) {
      State state = block.states().get(i);
      double times = Math.sqrt(errors(filter).overall()[i]) / block.rawError(state);
      if (times > USELESS
          && block.isSampledEveryTick()
          && block.sensors().stream().allMatch(sensor -> sensor.sampling().valid() == null)) {
        return " WARNING: for "
            + state.name()
            + " its error there was "
            + NumberText.rounded(times, 2, RoundingMode.HALF_EVEN)
            + " times that of one raw sample, so do not use this filter as it is. Give the"
            + " state a range over which each sensor clearly rises or falls, or undo the curve"
            + " before filtering, so that reads = \""
            + state.name()
            + "\".";
      }
    }
    return "";
  }

  private String errorText(CandidateFilter filter) {
    return Arrays.stream(errors(filter).overall())
        .mapToObj(
            square ->
                Double.isFinite(square)
                    ? NumberText.rounded(Math.sqrt(square), 3, RoundingMode.HALF_EVEN)
                    : "unknown")
        .collect(Collectors.joining(" and "));
  }
}
