package dev.steadygain.log.series;

import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeNames;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.LogText;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A column that may tell series apart.
 *
 * @param sign how much its heading says so
 */
public record SeriesKey(int column, Sign sign) {
  /** From the least to the most telling. */
  public enum Sign {
    /** Numbers, under any name. */
    NUMBERS,
    /** Words, which may as well be a state or a note. */
    WORDS,
    LIKELY,
    SURE
  }

  private static final String THING =
      "(entity|statistic|sensor|device|node|mote|station|series|probe|meter)";
  private static final Pattern SURE_WORDS =
      Pattern.compile(
          THING
              + "(id|name|type)?|topic|field|measurement|metric|variable|parameter|tags|mac|host(name)?|channel|deveui|room");
  private static final Pattern SURE_NUMBERS =
      Pattern.compile(THING + "(id|no|nr|number|type)|node|mote|station|device|instance");
  private static final Pattern LIKELY =
      Pattern.compile(
          THING
              + "|.*id|table|name|key|tag|type|model|source|channel|ch|instance|addr(ess)?|location|site|serial.*");
  private static final int MAX_PLAIN_NUMBERS = 32;

  /** The table's such columns, the most telling first, and words before numbers. */
  public static List<SeriesKey> of(TableExtent table) {
    return IntStream.range(0, table.recording ? 0 : table.shape.width())
        .filter(i -> table.shape.kind(i) != Dialect.CellKind.STAMP && i >= table.shape.margin())
        .filter(i -> !TimeNames.isTime(table.headings.get(i)) && !table.headings.get(i).isOfUnits())
        .mapToObj(i -> new SeriesKey(i, signOf(table, i)))
        .filter(key -> key.sign != Sign.NUMBERS || key.column < MAX_PLAIN_NUMBERS)
        .sorted(
            Comparator.comparing(SeriesKey::sign)
                .reversed()
                .thenComparing(key -> table.shape.kind(key.column) == Dialect.CellKind.NUMBER))
        .toList();
  }

  /** Whether some heading leaves no doubt that the table has series. */
  public static boolean anySure(TableExtent table) {
    return of(table).stream().anyMatch(key -> key.sign == Sign.SURE);
  }

  private static Sign signOf(TableExtent table, int column) {
    String name = Heading.key(table.headings.get(column).name());
    boolean numbers = table.shape.kind(column) == Dialect.CellKind.NUMBER;
    if ((numbers ? SURE_NUMBERS : SURE_WORDS).matcher(name).matches()) {
      return Sign.SURE;
    }
    boolean likely = LIKELY.matcher(name).matches() && !name.matches(".*(humid|valid|grid|pid)");
    return likely ? Sign.LIKELY : numbers ? Sign.NUMBERS : Sign.WORDS;
  }

  /** The different values in the sampled rows, in their order. */
  public List<String> values(TableExtent table) {
    Set<String> values = new LinkedHashSet<>();
    table.forEachRow(row -> values.add(row.text(column)));
    values.remove("");
    return List.copyOf(values);
  }

  /** Whether its values come again as a series' name does, and a row's own number does not. */
  boolean repeats(TableExtent table) {
    int most = table.body.size() / 3;
    return sign == Sign.SURE
        || table.shape.kind(column) != Dialect.CellKind.NUMBER
        || values(table).size()
            <= (sign == Sign.NUMBERS ? Math.min(SeriesSelection.MAX_LISTED, most) : most);
  }

  /** Some values, quoted for a message. */
  public static String listed(Collection<String> values) {
    return values.stream()
        .limit(SeriesSelection.MAX_LISTED)
        .map(LogText::quoteWhole)
        .collect(
            Collectors.joining(
                ", ", "", values.size() > SeriesSelection.MAX_LISTED ? ", ..." : ""));
  }
}
