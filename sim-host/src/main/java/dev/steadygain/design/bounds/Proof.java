package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Integration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the theory shows of a filter's error, before its assumptions are checked. */
public sealed interface Proof {
  /**
   * The steady mean square error of each state is at most this; NaN for one that no sensor sees.
   *
   * @param loop how an error dies away, by which anything that the theory leaves out is weighed
   * @param predictor which the theory takes to be exact
   */
  record Bounded(double[] upper, ErrorLoop loop, Integration predictor) implements Proof {}

  /** The theory does not reach this case. */
  record None(String reason) implements Proof {}

  /** The theory applies, and its bound grows for ever. */
  record Diverges() implements Proof {}

  /** Returns why there is no bound, as the end of a sentence; null if there is one. */
  default @Nullable String objection() {
    if (this instanceof None none) {
      return none.reason();
    }
    return this instanceof Diverges ? "the filter is not proven stable at this rate." : null;
  }

  /** Returns the bound for each of so many states, NaN where there is none. */
  default double[] upper(int states) {
    return this instanceof Bounded bounded ? bounded.upper() : unknown(states);
  }

  static double[] unknown(int states) {
    double[] unknown = new double[states];
    Arrays.fill(unknown, Double.NaN);
    return unknown;
  }
}
