package dev.steadygain.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Numerals {
  private static final MathContext FOUR_DIGITS = new MathContext(4);
  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  private static final int SHORT_LABEL = 7;

  private Numerals() {}

  /** Writes four significant digits, or all of the whole part up to a billion; a dash for NaN. */
  public static String format(double value) {
    if (Double.isNaN(value)) {
      return "–";
    }
    if (Double.isInfinite(value)) {
      return value > 0 ? "∞" : "−∞";
    }
    double size = Math.abs(value);
    if (size == 0 || (size >= 1000 && size < 1e9)) {
      return plain(BigDecimal.valueOf(Math.round(value)));
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(FOUR_DIGITS);
    BigDecimal padded =
        rounded.setScale(rounded.scale() + FOUR_DIGITS.getPrecision() - rounded.precision());
    return size >= 1e-4 && size < 1000 ? plain(padded) : scientific(padded);
  }

  /** Labels an axis's ticks in one notation: plain, unless that is long and powers are shorter. */
  static List<String> labels(List<BigDecimal> ticks) {
    List<String> plain = ticks.stream().map(Numerals::plain).toList();
    List<String> powers =
        ticks.stream().map(tick -> scientific(tick.stripTrailingZeros())).toList();
    if (powers.stream().allMatch(label -> label.startsWith("1×"))) {
      powers = powers.stream().map(label -> label.substring(2)).toList();
    }
    return longest(plain) <= Math.max(SHORT_LABEL, longest(powers)) ? plain : powers;
  }

  static int longest(List<String> labels) {
    return labels.stream().mapToInt(String::length).max().orElse(0);
  }

  static String plain(BigDecimal value) {
    return value.signum() == 0 ? "0" : value.toPlainString().replace('-', '−');
  }

  private static String scientific(BigDecimal value) {
    if (value.signum() == 0) {
      return "0";
    }
    int exponent = value.precision() - value.scale() - 1;
    String mantissa = plain(value.scaleByPowerOfTen(-exponent));
    StringBuilder text = new StringBuilder(mantissa + "×10");
    Integer.toString(exponent)
        .chars()
        .forEach(c -> text.append(c == '-' ? '⁻' : SUPERSCRIPTS.charAt(c - '0')));
    return text.toString();
  }

  /** Returns a share as a percentage with one decimal, or "none" for NaN. */
  public static String percent(double share) {
    return Double.isNaN(share) ? "none" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
