package dev.steadygain.expression;

import java.util.function.DoubleUnaryOperator;

/** Inverts a monotone function by bisection, in bounded time and without allocating. */
public final class Inverse {
  private Inverse() {}

  /**
   * Returns the x in [low, high] whose value is nearest to the target. Both ends must be finite. An
   * end at which the function is undefined is taken to lie beyond the target.
   */
  public static double of(DoubleUnaryOperator function, double target, double low, double high) {
    double left = low;
    double right = high;
    double quarter = (high - low) / 4;
    boolean rising =
        function.applyAsDouble(low + quarter) <= function.applyAsDouble(high - quarter);
    for (int i = 0; i < 200; i++) {
      double middle = left / 2 + right / 2;
      double value = function.applyAsDouble(middle);
      if (value == target || middle <= left || middle >= right) {
        return middle;
      }
      boolean goRight =
          Double.isNaN(value) ? middle < low + 2 * quarter : (value < target) == rising;
      left = goRight ? middle : left;
      right = goRight ? right : middle;
    }
    return left / 2 + right / 2;
  }
}
