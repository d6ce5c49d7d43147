package dev.steadygain.log.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a log calls a column.
 *
 * @param text the heading as written
 * @param name the heading without its unit
 * @param unit the unit, from the heading, a row of units or the values; or empty
 */
public record Heading(String text, String name, String unit) {
  public static final Heading NONE = new Heading("", "", "");

  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]$");
  private static final Pattern UNIT_AFTER = Pattern.compile("(?: ?/ ?| in )(\\S+)$");
  private static final Pattern UNIT_AFTER_COMMA =
      Pattern.compile("([^,]+), ([^\\s,(]+)(?: \\(.*\\))?");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[(\\[].*[)\\]]|-|%.{0,3}|°.?|deg ?[cf]?|degrees?|rad|rpm|counts?|lsb|sequence|value"
              + "|seconds?|secs?|min|volts?|amps?|amperes?|watts?|ohms?|psi|ppm|lux|db|units?|text|(?-i:TS|RN)"
              + "|[numµμkch]?(s|v|a|m|w|g|l|n|k|c|f|h|hz|pa|bar|ω)(/\\S+)?|(rad|deg|°)/\\S+");

  public static Heading of(String text) {
    Matcher comma = UNIT_AFTER_COMMA.matcher(text);
    if (comma.matches() && (isUnit(comma.group(2)) || text.contains("S/N"))) {
      // HOBO loggers write: Temp, °C (LGR S/N: 1, SEN S/N: 1).
      return new Heading(text, comma.group(1).strip(), comma.group(2));
    }
    Matcher brackets = BRACKETS.matcher(text);
    if (brackets.find()) {
      String inside = brackets.group(1).strip();
      // The 0 of gyro_rad[0] is a place in a list.
      return new Heading(
          text, text.substring(0, brackets.start()).strip(), inside.matches("\\d+") ? "" : inside);
    }
    Matcher after = UNIT_AFTER.matcher(text);
    return after.find() && after.start() > 0 && isUnit(after.group(1))
        ? new Heading(text, text.substring(0, after.start()).strip(), after.group(1))
        : new Heading(text, text, "");
  }

  public static String unnumbered(String name) {
    return name.replaceFirst("^\\d+ ?: ?", "");
  }

  static boolean isUnit(String text) {
    return UNIT.matcher(text).matches();
  }

  /** This heading, with the unit if it has none. */
  Heading orUnit(String other) {
    String bare = other.replaceAll("^[(\\[](.*)[)\\]]$", "$1").strip();
    return !unit.isEmpty() || bare.matches("(?i)value|-") ? this : new Heading(text, name, bare);
  }

  /** How well a name fits: 3 as written, 2 but for case, 1 but for punctuation too, else 0. */
  public int fit(String wanted) {
    if (text.equals(wanted) || name.equals(wanted)) {
      return 3;
    }
    if (text.equalsIgnoreCase(wanted) || name.equalsIgnoreCase(wanted)) {
      return 2;
    }
    String key = key(wanted);
    return !key.isEmpty() && (key.equals(key(name)) || key.equals(key(name + unit))) ? 1 : 0;
  }

  /** Whether the column holds the unit of another's values. */
  public boolean isOfUnits() {
    return key(name).matches("units?|uom|unitofmeasure(ment)?");
  }

  /** Whether the name is a path that ends in this one, as AM2301.Humidity does in humidity. */
  public boolean endsIn(String wanted) {
    String key = key(wanted);
    for (int i = 0; i < name.length() && !key.isEmpty(); i++) {
      if ((name.charAt(i) == '.' || name.charAt(i) == '/') && key(name.substring(i)).equals(key)) {
        return true;
      }
    }
    return false;
  }

  /** The letters and digits alone, in lower case. */
  public static String key(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
