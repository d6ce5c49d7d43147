package dev.steadygain.cli.device;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a length of time such as 90min, 12h or 7d as seconds, and words one. */
final class TimeSpan implements ITypeConverter<Double> {
  private static final List<String> SYMBOLS = List.of("s", "min", "h", "d");
  private static final List<String> WORDS = List.of("seconds", "minutes", "hours", "days");
  private static final double[] SECONDS = {1, 60, 3600, 86_400};

  @Override
  public Double convert(String text) {
    Matcher span = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(s|min|h|d)").matcher(text);
    if (span.matches() && Double.parseDouble(span.group(1)) > 0) {
      return Double.parseDouble(span.group(1)) * SECONDS[SYMBOLS.indexOf(span.group(2))];
    }
    throw new TypeConversionException("give a time above 0 in s, min, h or d, such as 12h or 7d");
  }

  /** Rounds down, in the largest unit of which there are at least two. */
  static String words(double seconds) {
    int unit = SECONDS.length - 1;
    while (unit > 0 && seconds < 2 * SECONDS[unit]) {
      unit--;
    }
    return seconds < 2
        ? "a second or so"
        : (long) (seconds / SECONDS[unit]) + " " + WORDS.get(unit);
  }
}
