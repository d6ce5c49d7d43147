package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A quantity to estimate.
 *
 * @param dynamics the drift, or the next value in a discrete-time model
 * @param noise the strength of each noise source; a source of the state's own has the key ""
 * @param initial null to start from the first good sample
 * @param period the value at which the state wraps round, or 0
 */
public record State(
    String name,
    Expression dynamics,
    @Nullable Expression linearDynamics,
    Map<String, Expression> noise,
    @Nullable Double initial,
    @Nullable Double initialSd,
    Interval range,
    double period,
    String unit) {
  public static final String OWN_NOISE = "";

  /** Returns the values that the state can take. A periodic state's range only places its wrap. */
  public Interval limits() {
    return period > 0 ? Interval.WHOLE : range;
  }

  /** Returns the low end of the turn in which a periodic state is reported. */
  public double wrapsAt() {
    return Double.isFinite(range.low()) ? range.low() : 0;
  }

  /** Returns the initial value, or a neutral stand-in for it. */
  public double start() {
    if (initial != null) {
      return initial;
    }
    return limits().isFinite() ? limits().middle() : limits().clamp(0);
  }

  public double startSd() {
    return initialSd == null ? 0 : initialSd;
  }
}
