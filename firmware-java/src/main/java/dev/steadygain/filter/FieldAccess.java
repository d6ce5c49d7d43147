package dev.steadygain.filter;

import java.util.Objects;

/**
 * What Steadygain's own modules need of a filter for fields beyond its API.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // The linter does not know @hidden.
public final class FieldAccess {
  private FieldAccess() {}

  /** Returns a probe's last sample less its prediction, or NaN if that was not used. */
  public static double innovation(Filter filter, int probe) {
    return recursion(filter).innovation(probe);
  }

  /** Returns the variance of that innovation, or NaN while the estimate may be far out. */
  public static double innovationVariance(Filter filter, int probe) {
    return recursion(filter).innovationVariance(probe);
  }

  /** Returns the work of one step, counted in additions and multiplications. */
  public static long cost(Filter filter) {
    return recursion(filter).cost();
  }

  private static FieldRecursion recursion(Filter filter) {
    return Objects.requireNonNull(filter.fieldRecursion);
  }
}
