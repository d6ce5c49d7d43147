package dev.steadygain.hil;

import dev.steadygain.expression.Numbers;
import dev.steadygain.model.Model;
import java.math.RoundingMode;
import java.util.Locale;

/** Small pieces of the verdict's sentences. */
final class Wording {
  private Wording() {}

  /** Returns, say, "1,200 ticks" or "1 tick". */
  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** Returns a value to three digits, with its unit if it has one. */
  static String amount(double value, String unit) {
    return (Numbers.rounded(value, 3, RoundingMode.HALF_EVEN) + " " + unit).strip();
  }

  static String time(long tick, Model model) {
    return Numbers.rounded(tick / model.rate(), 7, RoundingMode.HALF_EVEN) + " s";
  }

  /** Keeps other programs' text from steering a terminal or breaking XML. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\\n]]", "?");
  }
}
