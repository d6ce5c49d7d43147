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
 * @param initial an expression in the inputs' first samples, or null to start from the first good
 *     sample
 * @param period the value at which the state wraps round, or 0
 */
public record State(
    String name,
    Expression dynamics,
    @Nullable Expression linearDynamics,
    Map<String, Expression> noise,
    @Nullable Bursts bursts,
    @Nullable Expression initial,
    @Nullable Double initialSd,
    Interval range,
    double period,
    String unit,
    String deviceClass)
    implements Quantity {
  public static final String OWN_NOISE = "";

  /** Returns the values that the state can take. A periodic state's range only places its wrap. */
  public Interval limits() {
    return period > 0 ? Interval.WHOLE : range;
  }

  /** Returns the low end of the turn in which a periodic state is reported. */
  public double wrapsAt() {
    return Double.isFinite(range.low()) ? range.low() : 0;
  }

  /** Returns the initial value where that is a number, or else a neutral stand-in for it. */
  public double start() {
    if (initial instanceof Expression.Constant constant) {
      return constant.value();
    }
    return limits().isFinite() ? limits().middle() : limits().clamp(0);
  }

  public double startSd() {
    return initialSd == null ? 0 : initialSd;
  }

  /** Tells whether the initial value is a number, and so known before any sample. */
  public boolean hasFixedStart() {
    return initial instanceof Expression.Constant;
  }

  public State withNoise(Map<String, Expression> other) {
    return new State(
        name,
        dynamics,
        linearDynamics,
        other,
        bursts,
        initial,
        initialSd,
        range,
        period,
        unit,
        deviceClass);
  }

  public State withStart(@Nullable Expression value, @Nullable Double sd) {
    return new State(
        name, dynamics, linearDynamics, noise, bursts, value, sd, range, period, unit, deviceClass);
  }
}
