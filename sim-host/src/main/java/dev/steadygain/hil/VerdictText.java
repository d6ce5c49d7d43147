package dev.steadygain.hil;

import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Model;
import java.math.RoundingMode;
import java.util.Locale;

/** Small pieces of the verdict's sentences. */
final class VerdictText {
  private VerdictText() {}

  /** Returns, say, "1,200 ticks" or "1 tick". */
  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** Returns a value to three digits, with its unit if it has one. */
  static String amount(double value, String unit) {
    return (NumberText.rounded(value, 3, RoundingMode.HALF_EVEN) + " " + unit).strip();
  }

  static String time(long tick, Model model) {
    return NumberText.rounded(tick / model.rate(), 7, RoundingMode.HALF_EVEN) + " s";
  }

  /** Keeps other programs' text from steering a terminal or breaking XML. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\\n]]", "?");
  }
}
