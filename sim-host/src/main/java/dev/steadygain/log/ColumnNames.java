package dev.steadygain.log;

import static java.util.stream.Collectors.joining;

import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesKey;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.LogText;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds a table's columns by what a user calls them, and lists them when that fails. */
final class ColumnNames {
  private static final int MAX_LISTED = 24;

  private ColumnNames() {}

  static boolean has(TableExtent table, String wanted) {
    return isNumber(wanted)
        || table.headings.stream()
            .anyMatch(heading -> fit(heading, wanted) > 0 || heading.fit(wanted + "_raw") > 1);
  }

  /** Returns the column of a name or a number from 1, which the flag gave. */
  static int find(TableExtent table, String wanted, String flag) {
    int column =
        isNumber(wanted)
            ? Integer.parseInt(wanted) - 1
            : best(table, wanted, i -> fit(table.headings.get(i), wanted), flag);
    if (column < 0 || column >= table.headings.size()) {
      throw new InputException(
          "there is no column "
              + LogText.quote(wanted)
              + "; give "
              + flag
              + " a name, or a number from 1"
              + listing(table));
    }
    return column;
  }

  /**
   * How well a name fits: 0 if not, 1 as the end of a path, and more as {@link Heading#fit} does.
   */
  static int fit(Heading heading, String wanted) {
    int fit = heading.fit(wanted);
    return fit > 0 ? fit + 1 : heading.endsIn(wanted) ? 1 : 0;
  }

  /** Returns the one column that fits best, or -1 if none does. */
  static int best(TableExtent table, String wanted, IntUnaryOperator fit, String flag) {
    int[] fits = IntStream.range(0, table.headings.size()).map(fit).toArray();
    int most = Arrays.stream(fits).max().orElse(0);
    int[] fitting =
        IntStream.range(0, fits.length).filter(i -> most > 0 && fits[i] == most).toArray();
    if (fitting.length > 1) {
      throw new InputException(
          "several columns are called "
              + LogText.quote(wanted)
              + ", so it is ambiguous; give "
              + flag
              + " with a whole name or a number"
              + listing(table, Arrays.stream(fitting)));
    }
    return fitting.length == 0 ? -1 : fitting[0];
  }

  /** Sentences that end a message: the columns, and any series. */
  static String listing(TableExtent table) {
    String columns =
        listing(
            table,
            IntStream.range(0, table.headings.size())
                .filter(
                    i ->
                        table.shape.kind(i) != Dialect.CellKind.EMPTY
                            || !table.headings.get(i).text().isEmpty()));
    String series =
        SeriesKey.of(table).stream()
            .filter(key -> key.sign() == SeriesKey.Sign.SURE && !key.values(table).isEmpty())
            .findFirst()
            .map(
                key ->
                    ". The series at the start of "
                        + table.describe(key.column())
                        + ", for --where or COLUMN@VALUE, are: "
                        + SeriesKey.listed(key.values(table)))
            .orElse("");
    String late =
        LogHead.isFull(table) && !table.dialect.splitter().headings().isEmpty()
            ? ". A name that first comes after line 2000 is not seen; cut off the log's start"
            : "";
    return columns + series + late + (table.headerFault.isEmpty() ? "" : ". " + table.headerFault);
  }

  private static String listing(TableExtent table, IntStream columns) {
    List<String> names =
        columns.mapToObj(i -> table.describe(i).substring("column ".length())).toList();
    return names.stream()
        .limit(MAX_LISTED)
        .collect(joining(", ", ". The columns are: ", names.size() > MAX_LISTED ? ", ..." : ""));
  }

  static boolean isNumber(String wanted) {
    return wanted.matches("\\d{1,9}");
  }
}
