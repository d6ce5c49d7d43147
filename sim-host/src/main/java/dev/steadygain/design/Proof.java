package dev.steadygain.design;

import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What can be shown of a filter's error. */
sealed interface Proof {
  /** The steady mean square error of each state is at most this. */
  record Bounded(double[] upper) implements Proof {}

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
    return this instanceof Bounded bounded
        ? bounded.upper()
        : DoubleStream.generate(() -> Double.NaN).limit(states).toArray();
  }
}
