package dev.steadygain.log.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.LogText;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows in which a cell holds a given value: one series among several. */
public final class SeriesSelection {
  static final int MAX_LISTED = 24;

  /** The value as the log spells it. */
  public final String value;

  /** The columns that may hold it: one, unless it was not among the sampled rows. */
  private final int[] columns;

  private final byte[] bytes;
  private final Set<String> others = new LinkedHashSet<>();
  private boolean seen;

  private SeriesSelection(int[] columns, String value, byte[] bytes) {
    this.columns = columns;
    this.value = value;
    this.bytes = bytes;
  }

  /** Selects by a value in one column. */
  public static SeriesSelection in(TableExtent table, int column, String value) {
    SeriesSelection found = find(table, column, value, Match.EXACT);
    found = found == null ? find(table, column, value, Match.BUT_FOR_CASE) : found;
    return found == null
        ? new SeriesSelection(new int[] {column}, value, value.getBytes(UTF_8))
        : found;
  }

  /** Selects by a value in whichever column tells series apart. It may first come further down. */
  public static SeriesSelection anywhere(TableExtent table, String value) {
    SeriesSelection found = search(table, value, SeriesKey.Sign.NUMBERS);
    int[] keys =
        SeriesKey.of(table).stream()
            .filter(key -> key.sign() != SeriesKey.Sign.NUMBERS && key.repeats(table))
            .mapToInt(SeriesKey::column)
            .toArray();
    if (found == null && keys.length == 0) {
      throw new InputException(
          "no column tells series apart, so none is called "
              + LogText.quote(value)
              + "; leave out the @ and what follows it");
    }
    return found == null ? new SeriesSelection(keys, value, value.getBytes(UTF_8)) : found;
  }

  /** Returns the sampled series that has this name, or null. */
  public static @Nullable SeriesSelection named(TableExtent table, String name) {
    return search(table, name, SeriesKey.Sign.WORDS);
  }

  private static @Nullable SeriesSelection search(
      TableExtent table, String value, SeriesKey.Sign least) {
    List<SeriesKey> keys =
        SeriesKey.of(table).stream()
            .filter(key -> key.sign().compareTo(least) >= 0)
            .filter(key -> key.repeats(table))
            .toList();
    for (Match match : Match.values()) {
      for (SeriesKey key : keys) {
        SeriesSelection found = find(table, key.column(), value, match);
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  /** From the strictest. */
  private enum Match {
    EXACT,
    BUT_FOR_CASE,
    /** As tank_depth names "Tank Depth", and shed_temperature "sensor.shed_temperature". */
    AS_A_NAME;

    boolean accepts(String text, String wanted) {
      return switch (this) {
        case EXACT -> text.equals(wanted);
        case BUT_FOR_CASE -> text.equalsIgnoreCase(wanted);
        case AS_A_NAME ->
            wanted.chars().anyMatch(Character::isLetter)
                && (Heading.of(text).fit(wanted) > 0
                    || Heading.of(text).fit("sensor" + wanted) > 0);
      };
    }
  }

  private static @Nullable SeriesSelection find(
      TableExtent table, int column, String value, Match match) {
    Map<String, byte[]> all = new LinkedHashMap<>();
    table.forEachRow(row -> all.computeIfAbsent(row.text(column), text -> row.copy(column)));
    List<Map.Entry<String, byte[]>> found =
        all.entrySet().stream().filter(entry -> match.accepts(entry.getKey(), value)).toList();
    return found.size() == 1
        ? new SeriesSelection(new int[] {column}, found.get(0).getKey(), found.get(0).getValue())
        : null;
  }

  public boolean matches(Cells row) {
    for (int column : columns) {
      if (row.holds(column, bytes)) {
        seen = true;
        return true;
      }
    }
    if (!seen && others.size() <= MAX_LISTED && row.count > 1 && !row.isEmpty(columns[0])) {
      others.add(row.text(columns[0]));
    }
    return false;
  }

  /** Whether any row has matched so far. */
  public boolean isSeen() {
    return seen;
  }

  public boolean uses(int column) {
    return columns.length == 1 && columns[0] == column;
  }

  /** Refuses a value that no row had, and lists those that there were. */
  public void requireSeen(TableExtent table) {
    if (!seen) {
      throw new InputException(
          "no row has "
              + LogText.quoteWhole(value)
              + " in "
              + table.describe(columns[0])
              + (others.isEmpty() ? "" : ". Its values are: " + SeriesKey.listed(others)));
    }
  }
}
