package dev.steadygain.log.table;

import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.DelimitedSplitter;
import dev.steadygain.log.text.TextLine;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A sample period that a log states in a comment or among an instrument's settings.
 *
 * @param value the period, in its scale
 * @param scale its unit, or null if the log gives none
 * @param start the time of the first sample in seconds, or 0
 * @param line where it is stated
 */
public record StatedPeriod(double value, @Nullable TimeScale scale, double start, long line) {
  private static final int SETTINGS_BESIDE = 30;
  private static final String PERIOD =
      "(?:(?:sampl(?:e|ing)|logging|log|time|scan)[ _]?(?:interval|period)|sampl(?:e|ing)["
          + " _]time|time[ _]?step|x?increment|delta["
          + " _]?[xt]|interval|dt|tinc|abtastintervall|(?<=^\\W{0,4})period)";
  private static final String RATE =
      "(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|(?:data|scan)[ _]rate|abtastrate|fs"
          + "|(?<=^\\W{0,4})rate|sampled at)";
  private static final Pattern SETTING =
      Pattern.compile(
          "(?<![\\p{L}_])(?:(?<period>"
              + PERIOD
              + ")|"
              + RATE
              + ")"
              + "(?:[ _]?[(\\[_](?<before>[\\p{L}/]{1,12})[)\\]]?)?[\\s:=,;\"]{1,40}(?:ch\\d:)?"
              + "(?<number>\\+?\\d+(?:[.,]\\d+)?(?:e[-+]?\\d{1,3})?)(?![\\d:])"
              + "[ ,;\t\"]{0,3}(?<after>[\\p{L}/]{1,12})?",
          Pattern.CASE_INSENSITIVE);

  public static @Nullable StatedPeriod find(TableExtent table) {
    List<TextLine> lines = table.preamble;
    Cells cells = new Cells();
    for (int i = 0; i < lines.size(); i++) {
      StatedPeriod found = in(lines.get(i).text(), 0, lines.get(i).number, table);
      if (found == null && i > 0 && table.dialect.splitter() instanceof DelimitedSplitter) {
        found = underNames(lines.get(i - 1), lines.get(i), table, cells);
      }
      if (found != null) {
        return found;
      }
    }
    int beside = table.shape.margin() > 0 ? Math.min(SETTINGS_BESIDE, table.body.size()) : 0;
    for (TextLine line : table.body.subList(0, beside)) {
      StatedPeriod found = in(line.text(), 0, line.number, table);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Settings as a small table: names in one line, values in the next. */
  private static @Nullable StatedPeriod underNames(
      TextLine top, TextLine line, TableExtent table, Cells cells) {
    List<String> names = table.dialect.texts(top, cells);
    List<String> values = table.dialect.texts(line, cells);
    double start = 0;
    for (int i = 0; i < Math.min(names.size(), values.size()); i++) {
      double value = table.dialect.numbers().parse(cells, i);
      if (!Double.isNaN(value)) {
        start = names.get(i).equalsIgnoreCase("start") ? value : start;
        StatedPeriod found = in(names.get(i) + "=" + values.get(i), start, line.number, table);
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  private static @Nullable StatedPeriod in(
      String text, double start, long line, TableExtent table) {
    Matcher match = SETTING.matcher(text);
    if (!match.find()) {
      return null;
    }
    String number = match.group("number");
    boolean nextCell = table.shape.margin() > 0 && table.dialect.numbers().mark() == '.';
    double value =
        Double.parseDouble(nextCell ? number.replaceAll(",.*", "") : number.replace(',', '.'));
    String unit = match.group(match.group("before") == null ? "after" : "before");
    unit = unit == null ? "" : unit;
    if (value <= 0 || !Double.isFinite(value)) {
      return null;
    }
    if (match.group("period") == null) {
      return new StatedPeriod(1 / (value * multiple(unit)), TimeScale.SECONDS, start, line);
    }
    TimeScale scale = TimeScale.named(unit);
    if (scale == null || scale == TimeScale.INDEX) {
      // Instruments state seconds; a sketch's "interval 100" may well be milliseconds.
      scale = number.matches("\\d+") ? null : TimeScale.SECONDS;
    }
    return new StatedPeriod(value, scale, start, line);
  }

  private static double multiple(String unit) {
    String lower = unit.toLowerCase(Locale.ROOT);
    if (!lower.matches("[kmg](hz|sa?/s|sps|sa)")) {
      return 1;
    }
    return lower.charAt(0) == 'k' ? 1e3 : lower.charAt(0) == 'm' ? 1e6 : 1e9;
  }
}
