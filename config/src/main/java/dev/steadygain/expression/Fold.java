package dev.steadygain.expression;

import java.util.HashMap;
import java.util.Map;

/**
 * Works out a result for an expression from those of its parts. A part that appears many times, as
 * definitions and derivatives make it do, is worked out once.
 */
public abstract class Fold<R> {
  /** Up to this size a part is as quickly worked out again as looked up. */
  private static final int SMALL = 16;

  private final Map<Expression, R> known = new HashMap<>();

  public final R of(Expression part) {
    if (part.size() <= SMALL) {
      return compute(part);
    }
    R result = known.get(part);
    if (result == null) {
      result = compute(part);
      known.put(part, result);
    }
    return result;
  }

  /** Works out one part's result, calling {@link #of} for its operands. */
  protected abstract R compute(Expression part);
}
