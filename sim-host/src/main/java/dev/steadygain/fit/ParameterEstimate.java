package dev.steadygain.fit;

import dev.steadygain.expression.NumberText;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * A fitted parameter.
 *
 * @param standardError NaN where the data give none
 * @param doubt why the data do not determine it, or null if they do
 */
record ParameterEstimate(String name, double value, double standardError, @Nullable String doubt) {
  static final String ANY_SMALLER = "any smaller value fits as well or better";
  static final String ANY_LARGER = "any larger value fits as well or better";
  static final String NO_EFFECT = "it has no effect on the fit, and was left as it was";
  static final String IMPRECISE = "its standard error is larger than it is";

  /** Tells whether the log cannot tell the value from 0, or from the least that it may be. */
  boolean isNothing() {
    return ANY_SMALLER.equals(doubt) || IMPRECISE.equals(doubt);
  }

  /**
   * Returns the value to six digits, or to a hundredth of its standard error if that takes more.
   */
  static double rounded(double value, double standardError) {
    double digits = Math.ceil(Math.log10(Math.abs(value) / standardError)) + 3;
    return Double.parseDouble(
        NumberText.rounded(
            value, digits > 6 ? (int) Math.min(digits, 17) : 6, RoundingMode.HALF_EVEN));
  }

  boolean isOnPlateau() {
    return ANY_SMALLER.equals(doubt) || ANY_LARGER.equals(doubt) || NO_EFFECT.equals(doubt);
  }

  /** Returns the sentence for a value that is in doubt. */
  String warning() {
    return name + " is not determined by this log: " + doubt + ".";
  }

  String valueText() {
    return NumberText.rounded(value, 15, RoundingMode.HALF_EVEN);
  }

  String errorText() {
    return Double.isNaN(standardError)
        ? "unknown"
        : NumberText.rounded(standardError, 2, RoundingMode.HALF_EVEN);
  }

  /** Returns how well it is known, for a comment. */
  String accuracy() {
    if (doubt != null) {
      return "not determined by the log";
    }
    return Double.isNaN(standardError) ? "tuned to the reference" : "+/- " + errorText();
  }
}
