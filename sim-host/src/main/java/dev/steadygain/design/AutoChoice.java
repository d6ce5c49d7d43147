package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import dev.steadygain.model.State;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The filter that {@code auto} takes for one block, and why. */
record AutoChoice(CandidateFilter draft, String reason) {
  private static final double NEAR_BEST = 1.05;
  private static final double NEAR_LOWER = 1.5;

  /** A proof is worth this much simulated error. */
  private static final double PROOF_ALLOWANCE = 1.15;

  /** A filter with this many times a raw sample's error has lost the signal. */
  private static final double USELESS = 5;

  /** Ties go to the earlier. */
  private static final List<FilterKind> PROVABLE =
      List.of(
          FilterKind.SSKF,
          FilterKind.CGBOF,
          FilterKind.LINEAR,
          FilterKind.KRENER,
          FilterKind.KF,
          FilterKind.BOF);

  private static final List<FilterKind> OTHERS =
      List.of(FilterKind.BENES, FilterKind.SECOND_ORDER, FilterKind.SMMSF);

  static AutoChoice of(BlockAnalysis bench) {
    Block block = bench.block();
    FilterKind kalman = KalmanDesign.kindOf(block);
    if (kalman == FilterKind.IMM
        || block.sensors().isEmpty()
        || block.sensors().stream()
            .anyMatch(sensor -> sensor.constant() != null || sensor.sampling().every() > 1)
        || (block.size() > 1 && !block.isLinear() && !block.model().inputs().isEmpty())) {
      return new AutoChoice(
          bench.draft(kalman), kalman.word() + " has a gain that follows the state.");
    }
    KindDesigners.requireOneWaySensors(block);
    List<InputException> refusals = new ArrayList<>();
    List<CandidateFilter> drafts = drafts(bench, PROVABLE, refusals);
    if (drafts.isEmpty()) {
      throw refusals.get(0);
    }
    if (bench.model().filter().kappa() instanceof Kappa.Adaptive && bench.block().isLinear()) {
      return new AutoChoice(
          drafts.get(0),
          drafts.get(0).kind().word() + " has the gain that kappa is meant to tune.");
    }
    CandidateFilter byBound =
        cheapestNearBest(drafts, draft -> draft.proof().upper(bench.block().size()));
    if (byBound != null
        && worstRatio(upper(bench, byBound), bench.lower()) <= NEAR_LOWER * NEAR_BEST
        && drafts.stream()
            .anyMatch(draft -> worstRatio(upper(bench, draft), bench.lower()) <= NEAR_LOWER)) {
      return new AutoChoice(byBound, cheapest(byBound) + ".");
    }
    return bySimulation(bench, drafts, byBound);
  }

  private static double[] upper(BlockAnalysis bench, CandidateFilter draft) {
    return draft.proof().upper(bench.block().size());
  }

  private static String cheapest(CandidateFilter draft) {
    return draft.kind().word()
        + " is the cheapest filter whose upper bound is within 5% of the best";
  }

  private static List<CandidateFilter> drafts(
      BlockAnalysis bench, List<FilterKind> kinds, List<InputException> refusals) {
    List<CandidateFilter> drafts = new ArrayList<>();
    for (FilterKind kind : kinds) {
      boolean tabulated = kind == FilterKind.KF || kind == FilterKind.BOF;
      // On a linear block these two only repeat the Kalman filters.
      boolean repeats =
          bench.block().size() > 1
              && bench.block().isLinear()
              && LinearPart.tangent(bench.block()).isExact()
              && (kind == FilterKind.KRENER || kind == FilterKind.BOF);
      try {
        if (!repeats && (!tabulated || Timeline.hasLimit(bench.block()))) {
          CandidateFilter draft = bench.draft(kind);
          if (!(draft.proof() instanceof Proof.Diverges)) {
            drafts.add(draft);
          }
        }
      } catch (InputException unsuited) {
        refusals.add(unsuited);
      }
    }
    if (drafts.isEmpty() && refusals.isEmpty()) {
      refusals.add(
          bench.unstable(FilterKind.AUTO, "every filter's error bound grows without limit"));
    }
    return drafts;
  }

  /** Returns null if no draft has an error to compare. */
  private static @Nullable CandidateFilter cheapestNearBest(
      List<CandidateFilter> drafts, Function<CandidateFilter, double[]> errors) {
    List<CandidateFilter> known =
        drafts.stream()
            .filter(draft -> Arrays.stream(errors.apply(draft)).allMatch(Double::isFinite))
            .toList();
    if (known.isEmpty()) {
      return null;
    }
    double[] best = least(known.stream().map(errors).toList());
    ToDoubleFunction<CandidateFilter> ratio = draft -> worstRatio(errors.apply(draft), best);
    double allowed = Math.max(NEAR_BEST, known.stream().mapToDouble(ratio).min().orElseThrow());
    return known.stream()
        .filter(draft -> ratio.applyAsDouble(draft) <= allowed)
        .min(Comparator.comparingInt(CandidateFilter::cost))
        .orElseThrow();
  }

  private static double[] least(List<double[]> errors) {
    double[] least = new double[errors.get(0).length];
    Arrays.setAll(least, i -> errors.stream().mapToDouble(each -> each[i]).min().orElseThrow());
    return least;
  }

  /** Returns the largest ratio over the states; NaN if any is unknown. */
  private static double worstRatio(double[] errors, double[] yardstick) {
    double worst = 0;
    for (int i = 0; i < errors.length; i++) {
      worst = Math.max(worst, errors[i] == 0 ? 0 : errors[i] / yardstick[i]);
    }
    return worst;
  }

  private static AutoChoice bySimulation(
      BlockAnalysis bench, List<CandidateFilter> drafts, @Nullable CandidateFilter byBound) {
    CandidateSimulation audition =
        new CandidateSimulation(
            bench, drafts.stream().mapToInt(CandidateFilter::cost).max().orElseThrow());
    if (byBound != null) {
      audition.hear(List.of(byBound));
      double gap = worstRatio(audition.errors(byBound), audition.lower());
      if (gap <= NEAR_LOWER) {
        return new AutoChoice(
            byBound,
            cheapest(byBound) + ", and a short simulation puts its error near the least possible.");
      }
    }
    List<CandidateFilter> all = new ArrayList<>(drafts);
    all.addAll(drafts(bench, OTHERS, new ArrayList<>()));
    audition.hear(all);
    CandidateFilter best = cheapestNearBest(all, audition::errors);
    if (best == null) {
      CandidateFilter fallback = byBound != null ? byBound : drafts.get(0);
      return new AutoChoice(
          fallback,
          fallback.kind().word() + " was taken unseen: the model runs away too fast to simulate.");
    }
    if (byBound != null
        && worstRatio(audition.errors(byBound), audition.errors(best)) <= PROOF_ALLOWANCE) {
      return new AutoChoice(
          byBound, cheapest(byBound) + ", and in a short simulation no other did much better.");
    }
    String opening =
        byBound == null ? "No filter has an upper bound" : "No upper bound is near the lower bound";
    String against =
        byBound == null
            ? ""
            : ", against " + errorText(audition.errors(byBound)) + " for " + byBound.kind().word();
    return new AutoChoice(
        best,
        opening
            + ", so a short simulation decided. "
            + best.kind().word()
            + " is the cheapest within 5% of the best there, with an RMS error of "
            + errorText(audition.errors(best))
            + against
            + "."
            + warning(bench.block(), audition.errors(best)));
  }

  /** The best of the candidates may still have lost the signal. */
  private static String warning(Block block, double[] errors) {
    for (int i = 0; i < errors.length; i++) {
      State state = block.states().get(i);
      double times = Math.sqrt(errors[i]) / block.rawError(state);
      if (times > USELESS) {
        return " WARNING: for "
            + state.name()
            + " that is "
            + NumberText.rounded(times, 2, RoundingMode.HALF_EVEN)
            + " times the error of one raw sample, so do not use this filter as it is. Give the"
            + " state a range over which each sensor clearly rises or falls, or undo the curve"
            + " before filtering, so that reads = \""
            + state.name()
            + "\".";
      }
    }
    return "";
  }

  private static String errorText(double[] squares) {
    return Arrays.stream(squares)
        .mapToObj(square -> NumberText.rounded(Math.sqrt(square), 3, RoundingMode.HALF_EVEN))
        .collect(Collectors.joining(" and "));
  }
}
