package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.State;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The states stay within their ranges, and are not held there. An estimate is clamped, so whatever
 * lies beyond is all error; and a wall tells a filter more than the lower bound knows.
 */
public final class WithinRanges implements Assumption {
  private static final double MAX_FACTOR = 1.1;
  private static final double NEGLIGIBLE = 1e-3;

  /** The lower bound goes if the state is within its error of an end for this share of the time. */
  private static final double OFTEN = 0.02;

  @Override
  public List<Consequence> check(
      BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower) {
    Block block = analysis.block();
    List<Consequence> consequences = new ArrayList<>();
    double[] upper = bound == null ? Proof.unknown(block.size()) : bound.upper();
    if (block.states().stream().allMatch(state -> state.limits().equals(Interval.WHOLE))
        || (bound == null && Arrays.stream(lower).allMatch(Double::isNaN))) {
      return consequences;
    }
    List<Spread> spreads = Spreads.of(analysis, bound == null ? 1 : bound.loop().memory());
    double[] factors = new double[block.size()];
    Arrays.fill(factors, 1);
    for (int i = 0; i < factors.length; i++) {
      State state = block.states().get(i);
      Interval range = state.limits();
      Spread spread = spreads.get(i);
      if (range.equals(Interval.WHOLE)) {
        continue;
      }
      if (nearAnEnd(spread, range, Math.sqrt(lower[i])) > OFTEN) {
        consequences.add(
            new Consequence.NoLower(
                "the range holds " + state.name() + " in, and so tells more than the samples do."));
      }
      factors[i] = upper[i] > 0 ? factor(spread, range, upper[i]) : 1;
      if (factors[i] > MAX_FACTOR) {
        consequences.add(new Consequence.LeavesRange(leaves(state, spread, upper[i])));
      }
    }
    consequences.add(
        new Consequence.Allowance(
            "the times when a state is past its range", factors, NEGLIGIBLE, false));
    return consequences;
  }

  /** A state that only its range holds in is as likely to be anywhere within it. */
  private static double nearAnEnd(Spread spread, Interval range, double error) {
    if (!spread.settles() || 2 * error >= range.width()) {
      return 2 * error / range.width();
    }
    return Double.isNaN(error)
        ? 0
        : spread.shareOutside(new Interval(range.low() + error, range.high() - error));
  }

  /** Past an end by d, the error is at most d + e, and (d + e)² ≤ 2d² + 2e². */
  private static double factor(Spread spread, Interval range, double upper) {
    return 1 + 2 * spread.meanSquareOutside(range) / upper + spread.shareOutside(range);
  }

  private static String leaves(State state, Spread spread, double upper) {
    Interval range = state.limits();
    Interval wider = range;
    for (double margin = Math.sqrt(upper) / 10;
        factor(spread, wider, upper) > 1 + NEGLIGIBLE;
        margin *= 1.1) {
      Interval all = spread.span();
      wider =
          range.hull(all.intersection(new Interval(range.low() - margin, range.high() + margin)));
    }
    // A tail is known less well than the middle, so an end that has to move goes a little further.
    double room = spread.span().width() / 20;
    Interval cure =
        BoundText.rounded(
            new Interval(
                wider.low() < range.low() ? wider.low() - room : range.low(),
                wider.high() > range.high() ? wider.high() + room : range.high()),
            true);
    return "the model itself takes "
        + state.name()
        + " out of its range"
        + (spread.settles()
            ? ", for "
                + NumberText.rounded(100 * spread.shareOutside(range), 2, RoundingMode.HALF_EVEN)
                + "% of the time"
            : "")
        + ", and the estimate cannot follow it there. "
        + (spread.settles()
            ? "Give state."
                + state.name()
                + " a range = ["
                + NumberText.brief(cure.low())
                + ", "
                + NumberText.brief(cure.high())
                + "]."
            : "Its drift goes on pushing: widen or remove the range, or give the drift what stops"
                + " it.");
  }
}
