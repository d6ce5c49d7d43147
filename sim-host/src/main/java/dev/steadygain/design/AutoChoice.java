package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.Observability;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.assumptions.WholeTurns;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.design.kind.CandidateFilter;
import dev.steadygain.design.kind.Kind;
import dev.steadygain.design.kind.Kinds;
import dev.steadygain.design.trial.TrialErrors;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The filter that {@code auto} takes for one block, and why. A gain with a proof comes first, if
 * the bounds show it to be near the best. Otherwise a {@link TrialChoice} decides.
 */
record AutoChoice(CandidateFilter filter, String reason) {
  static final double NEAR_BEST = 1.05;
  static final double NEAR_LOWER = 1.5;

  /** The share of a long choice that usually goes on designing the candidates. */
  private static final double BEFORE_TRIAL = 0.6;

  /**
   * A constant gain is too slow for a start that is this many times as uncertain as later ticks.
   */
  private static final double VAGUE_START = 4;

  /** Takes what is told the share of the work that is done, roughly. */
  static AutoChoice of(Candidates candidates, DoubleConsumer progress) {
    Block block = candidates.analysis().block();
    Observability.require(block);
    if (KalmanDesign.kindOf(block) == FilterKind.IMM) {
      return new AutoChoice(
          candidates.of(FilterKind.IMM),
          "imm, since no one gain suits both the quiet times and the bursts or glitches.");
    }
    if (block.sensors().isEmpty()) {
      return kalman(
          candidates, "there is no sensor: it follows the drift, and carries its error along.");
    }
    if (isAmbiguous(block)) {
      Observability.requireOneWaySensor(block);
    }
    if (block.hasBeliefs()) {
      return kalman(candidates, mustFollow(block) + "a belief leaves no bound to prove.");
    }
    AutoChoice choice = choose(candidates, progress);
    return new AutoChoice(started(block, choice.filter), choice.reason);
  }

  /** Returns a filter as {@code auto} runs it. */
  static CandidateFilter started(Block block, CandidateFilter filter) {
    return isSlowToStart(block, filter) ? filter.withQuickStart() : filter;
  }

  /** A known factor may change a sensor's sign, and a phase that turns is known by its motion. */
  private static boolean isAmbiguous(Block block) {
    State state = block.states().get(0);
    return block.reads().entry(0, 0).uses(state.name())
        && (state.period() == 0 || state.dynamics().is(0));
  }

  private static AutoChoice choose(Candidates candidates, DoubleConsumer progress) {
    Block block = candidates.analysis().block();
    boolean exact =
        KalmanDesign.isExact(block) && block.hasWhiteNoise() && WholeTurns.isPeriodic(block);
    boolean steady = block.isLinear() && !Timeline.varies(block) && !Timeline.followsInputs(block);
    boolean plainGain = block.model().filter().kappa().isNeutral();
    List<CandidateFilter> fixed = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    List<Kind> kinds = Kinds.with(Kind.Role.PROVABLE);
    for (Kind kind : kinds) {
      progress.accept(BEFORE_TRIAL * kinds.indexOf(kind) / kinds.size());
      try {
        CandidateFilter filter = candidates.of(kind.name());
        if (exact
            && steady
            && LinearPart.tangent(block).isExact()
            && (filter.proof() instanceof Proof.Bounded || !plainGain)) {
          return new AutoChoice(
              filter,
              block.model().filter().kappa() instanceof Kappa.Adaptive
                  ? kind.name().word() + " has the gain that kappa is meant to tune."
                  : cheapest(candidates, filter) + ".");
        }
        if (!(filter.proof() instanceof Proof.Diverges)
            && (!plainGain || keepsUp(candidates, filter))
            && (!plainGain || kind.keepsWholeModel() || mayLeaveOut(candidates, filter))) {
          fixed.add(filter);
        }
      } catch (InputException unsuited) {
        refusals.add(unsuited);
      }
    }
    if (fixed.isEmpty() && !plainGain) {
      throw refusals.isEmpty()
          ? candidates
              .analysis()
              .unstable(FilterKind.AUTO, "every filter's error bound grows without limit")
          : refusals.get(0);
    }
    if (fixed.isEmpty() && steady && block.noise().sources().isEmpty() && isAllSeen(block)) {
      throw Observability.noNoise(block);
    }
    List<CandidateFilter> proven =
        fixed.stream()
            .filter(
                filter ->
                    filter.proof() instanceof Proof.Bounded && candidates.certify(filter).keepsSd())
            .toList();
    CandidateFilter byBound = cheapestNearBest(proven, block.size());
    if (byBound != null
        && !candidates.certify(byBound).isWithheld()
        && isNear(byBound.proof().upper(block.size()), candidates.lower())) {
      return new AutoChoice(byBound, cheapest(candidates, byBound) + ".");
    }
    if (exact && plainGain && (byBound == null || Timeline.varies(block) || followsSignal(block))) {
      if (byBound == null
          && !block.hasInitialValues()
          && Timeline.followsInputs(block)
          && !Timeline.varies(block)
          && !followsSignal(block)) {
        new TrialChoice(candidates, fixed, proven, null).requireDetermined();
      }
      return kalman(candidates, whyNoFixedGain(block));
    }
    progress.accept(BEFORE_TRIAL);
    return new TrialChoice(candidates, fixed, proven, byBound).choose();
  }

  /**
   * Where a model changes with time, only a gain that follows it from the start will do. One that
   * follows the process noise alone competes too where a gate spoils what the bounds say of them.
   */
  private static boolean keepsUp(Candidates candidates, CandidateFilter filter) {
    Block block = candidates.analysis().block();
    if (!Timeline.varies(block) || !WholeTurns.isPeriodic(block)) {
      return true;
    }
    if (!(filter.proof() instanceof Proof.Bounded)) {
      return false;
    }
    if (filter.gain() != CandidateFilter.Gain.FOLLOWING) {
      return candidates.certify(filter).isWithheld()
          && filter.finished().gains().algorithm() instanceof BlockAlgorithm.BoundRecursion;
    }
    return filter.finished().gains().bounds().reportsSd();
  }

  /**
   * What a filter leaves out of a curved model may be harmless in a trial, and yet ruin it where an
   * input of unknown size or a later time takes the state. Only a tight bound then vouches for it.
   */
  private static boolean mayLeaveOut(Candidates candidates, CandidateFilter filter) {
    Block block = candidates.analysis().block();
    boolean unforeseen =
        block.driftUsesTime()
            || block.model().inputs().stream()
                .filter(input -> input.signal() != null || !input.range().isFinite())
                .anyMatch(
                    input ->
                        block.dynamics().functions().stream()
                            .anyMatch(drift -> drift.uses(input.name())));
    return block.isLinear()
        || !unforeseen
        || isNear(filter.proof().upper(block.size()), candidates.lower());
  }

  /** A short trial may miss what a signal does later. */
  private static boolean followsSignal(Block block) {
    return Timeline.followsInputs(block)
        && block.model().inputs().stream().anyMatch(input -> input.signal() != null);
  }

  private static boolean isAllSeen(Block block) {
    return block.seenPart().map(Block::size).orElse(0) == block.size();
  }

  static boolean isNear(double[] errors, double[] lower) {
    return Arrays.stream(lower).allMatch(Double::isFinite)
        && TrialErrors.worstRatio(errors, lower) <= NEAR_LOWER;
  }

  private static @Nullable CandidateFilter cheapestNearBest(
      List<CandidateFilter> proven, int states) {
    double[] best = new double[states];
    Arrays.setAll(
        best,
        i ->
            proven.stream().mapToDouble(filter -> filter.proof().upper(states)[i]).min().orElse(0));
    return cheapestNearBest(
        proven, filter -> TrialErrors.worstRatio(filter.proof().upper(states), best));
  }

  /** Takes each filter's error as a multiple of the best. Returns null if none has one. */
  static @Nullable CandidateFilter cheapestNearBest(
      List<CandidateFilter> filters, ToDoubleFunction<CandidateFilter> ratio) {
    double allowed = Math.max(NEAR_BEST, filters.stream().mapToDouble(ratio).min().orElse(0));
    return filters.stream()
        .filter(filter -> ratio.applyAsDouble(filter) <= allowed && Double.isFinite(allowed))
        .min(Comparator.comparingInt(CandidateFilter::cost))
        .orElse(null);
  }

  static String cheapest(Candidates candidates, CandidateFilter filter) {
    return filter.kind().word()
        + " is the cheapest filter "
        + (candidates.certify(filter).isWithheld()
            ? "that the theory puts"
            : "whose upper bound is")
        + " within 5% of the best";
  }

  private static AutoChoice kalman(Candidates candidates, String since) {
    return new AutoChoice(candidates.of(FilterKind.EKF), "ekf, since " + since);
  }

  private static String whyNoFixedGain(Block block) {
    String follow = mustFollow(block);
    if (!follow.isEmpty()) {
      return follow + "no constant gain does.";
    }
    if (!isAllSeen(block)) {
      return "a state that no sensor sees has an error that grows, which ekf carries along.";
    }
    return "the gain never settles on a constant or a short cycle.";
  }

  /** Returns "the gain must follow …, and ", or nothing if the slopes and noises are constant. */
  static String mustFollow(Block block) {
    List<Expression> coefficients =
        Stream.of(block.dynamics().entries(), block.reads().entries(), block.noiseSizes())
            .flatMap(List::stream)
            .toList();
    List<String> followed = new ArrayList<>();
    if (coefficients.stream().anyMatch(each -> each.usesAny(block.names()))) {
      followed.add("the state");
    }
    if (Timeline.followsInputs(block)) {
      followed.add("the inputs");
    }
    if (Timeline.varies(block)) {
      followed.add("the time");
    }
    return followed.isEmpty()
        ? ""
        : "the gain must follow " + String.join(" and ", followed) + ", and ";
  }

  /** A constant gain keeps the error of its start for as long as it remembers anything. */
  private static boolean isSlowToStart(Block block, CandidateFilter filter) {
    if (filter.gain() != CandidateFilter.Gain.CONSTANT
        || Timeline.varies(block)
        || !block.model().filter().kappa().isNeutral()) {
      return false;
    }
    if (!block.hasInitialValues()) {
      return true;
    }
    double[] upper = filter.proof().upper(block.size());
    return block.isLinear()
        && IntStream.range(0, upper.length)
            .anyMatch(i -> Math.pow(block.states().get(i).startSd(), 2) > VAGUE_START * upper[i]);
  }
}
