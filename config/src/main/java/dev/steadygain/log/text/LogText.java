package dev.steadygain.log.text;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers and the file's own text, as they appear in messages. */
public final class LogText {
  private static final int MAX_QUOTED = 60;

  private LogText() {}

  /** Quotes text, short and without the characters that would steer a terminal. */
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return '"' + printable(shown) + '"';
  }

  /** Quotes a value that the user may have to type again. */
  public static String quoteWhole(String text) {
    return text.length() > 4 * MAX_QUOTED ? quote(text) : '"' + printable(text) + '"';
  }

  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", " ");
  }

  public static String number(double value) {
    return Double.isFinite(value) && (value == 0 || Math.abs(Math.log10(Math.abs(value))) < 15)
        ? BigDecimal.valueOf(value).round(new MathContext(5)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  public static String duration(double seconds) {
    if (seconds >= 0.99995) {
      return number(seconds) + " s";
    }
    return seconds >= 0.99995e-3 ? number(seconds * 1e3) + " ms" : number(seconds * 1e6) + " us";
  }

  /** A period with its rate, such as "5 ms (rate 200)". */
  public static String pace(double period) {
    return duration(period) + " (rate " + number(1 / period) + ")";
  }

  public static String count(long count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }
}
