package dev.steadygain.gains;

import dev.steadygain.expression.Expression;
import java.util.List;
import java.util.Locale;

/**
 * How a block's states move over a stretch of time, in equal sub-steps.
 *
 * @param step the seconds in one sub-step
 * @param terms for each state, its next value under {@link Scheme#MAP} and otherwise its drift
 */
public record Discretisation(Scheme scheme, int substeps, double step, List<Expression> terms) {
  public static final int MAX_SUBSTEPS = 4096;

  /** How one sub-step is taken. */
  public enum Scheme {
    MAP,
    EULER,
    MIDPOINT,
    RK4;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns the motion that sets each state to its term, once. */
  public static Discretisation map(double step, List<Expression> next) {
    return new Discretisation(Scheme.MAP, 1, step, next);
  }
}
