package dev.steadygain.design.bounds;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Where a rising, concave recursion on one variance settles. */
public final class FixedPoint {
  private static final double LEAST = 1e-200;
  private static final double MAX_VALUE = 1e150;

  private FixedPoint() {}

  /** Returns the limit, or NaN if the recursion grows for ever or only creeps towards it. */
  public static double of(DoubleUnaryOperator next) {
    double high = LEAST;
    while (high < MAX_VALUE && !(next.applyAsDouble(high) <= high)) {
      high *= 16;
    }
    // Once a step is lost in rounding it looks like a limit, so demand a real fall from above.
    if (!(next.applyAsDouble(4 * high) < 4 * high * (1 - 1e-13))) {
      return Double.NaN;
    }
    double low = high / 16;
    for (int i = 0; i < 64; i++) {
      double middle = (low + high) / 2;
      if (next.applyAsDouble(middle) <= middle) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high <= LEAST ? 0 : high;
  }

  static Optional<double[]> carried(double... values) {
    return Double.isNaN(values[0]) ? Optional.empty() : Optional.of(values);
  }
}
