package dev.steadygain.expression;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as text, the same in every locale. */
public final class NumberText {
  private NumberText() {}

  /** Returns text that reads back as exactly this value, and is valid TOML. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    boolean whole = Math.abs(value) < 1e15 && Double.compare(value, (double) (long) value) == 0;
    return whole ? Long.toString((long) value) : Double.toString(value).replace('E', 'e');
  }

  /** Returns the value to four significant digits, for people. */
  public static String brief(double value) {
    return rounded(value, 4, RoundingMode.HALF_EVEN);
  }

  /** Returns the value to so many significant digits; a bound is rounded to its safe side. */
  public static String rounded(double value, int digits, RoundingMode mode) {
    if (!Double.isFinite(value) || value == 0) {
      return exact(value + 0.0);
    }
    // Twelve digits first, so that rounding noise does not push 0.25 up to 0.2501.
    BigDecimal decimal =
        new BigDecimal(value)
            .round(new MathContext(Math.max(12, digits)))
            .round(new MathContext(digits, mode))
            .stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -4 && exponent < 9
        ? decimal.toPlainString()
        : decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
