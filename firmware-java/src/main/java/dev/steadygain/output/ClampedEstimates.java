package dev.steadygain.output;

import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Counts the estimates that were held at an end of their state's range, which look sound in a row
 * but may be far from the truth. Counting a row allocates nothing.
 */
public final class ClampedEstimates {
  private static final int MIN_TOLD = 5;
  private static final int MIN_PERCENT_TOLD = 1;

  private final List<State> states;
  private final double[] lows;
  private final double[] highs;
  private final long[] held;
  private long rows;

  public ClampedEstimates(Model model) {
    states = model.states();
    lows = states.stream().map(State::limits).mapToDouble(Interval::low).toArray();
    highs = states.stream().map(State::limits).mapToDouble(Interval::high).toArray();
    held = new long[lows.length];
  }

  /** Tells a lasting condition from a stray sample or two. */
  public static boolean isRealShare(long count, long total) {
    return count >= MIN_TOLD && count * 100 >= total * MIN_PERCENT_TOLD;
  }

  public void add(IntToDoubleFunction estimates) {
    rows++;
    for (int state = 0; state < held.length; state++) {
      double estimate = estimates.applyAsDouble(state);
      if (estimate <= lows[state] || estimate >= highs[state]) {
        held[state]++;
      }
    }
  }

  /** Returns a line for each state that was held for a real share of the rows. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (int state = 0; state < held.length; state++) {
      if (isRealShare(held[state], rows)) {
        String name = states.get(state).name();
        lines.add(
            name
                + ": the estimate was held at an end of its range in "
                + Math.round(100.0 * held[state] / rows)
                + "% of the rows; if the true value can lie beyond it, widen range in [state."
                + name
                + "]");
      }
    }
    return lines;
  }
}
