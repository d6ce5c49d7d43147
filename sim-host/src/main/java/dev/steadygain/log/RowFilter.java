package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesSelection;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Which of a table's rows are wanted, by {@code --where} and by each signal's own series. */
final class RowFilter {
  private static final String ANY = "*";

  /** The signals, then the references. */
  final List<WantedColumn> wanted;

  /**
   * The flags' conditions with their columns named, so that they hold if the table is found again.
   */
  final List<String> where = new ArrayList<>();

  private final TableExtent table;
  private final List<SeriesSelection> conditions = new ArrayList<>();

  /** The columns whose values the user has chosen among, or has said are one series. */
  private final List<Integer> settled = new ArrayList<>();

  RowFilter(TableExtent table, List<WantedColumn> columns, List<String> flags) {
    this.table = table;
    wanted = columns.stream().map(column -> column.in(table)).toList();
    for (String flag : flags) {
      int equals = flag.indexOf('=');
      if (equals < 1) {
        throw new InputException(
            "--where takes COLUMN=VALUE, not " + flag + ColumnNames.listing(table));
      }
      String name = flag.substring(0, equals).strip();
      int column = ColumnNames.find(table, name, "--where");
      String value = flag.substring(equals + 1).strip();
      String heading = table.headings.get(column).text();
      // A word that no longer changes gives its column no name.
      boolean byPlace = table.dialect.splitter().headings().isEmpty() || heading.isEmpty();
      where.add((byPlace ? Integer.toString(column + 1) : heading) + "=" + value);
      settled.add(column);
      if (!value.equals(ANY)) {
        conditions.add(SeriesSelection.in(table, column, value));
      }
    }
  }

  boolean takesAll() {
    return conditions.isEmpty() && wanted.stream().allMatch(column -> column.series() == null);
  }

  /** Whether the signals lie in different rows. */
  boolean fuses() {
    return wanted.stream()
            .map(column -> column.series() == null ? "" : column.series().value)
            .distinct()
            .count()
        > 1;
  }

  boolean takes(Cells row) {
    boolean all = true;
    for (int i = 0; i < conditions.size(); i++) {
      all &= conditions.get(i).matches(row);
    }
    boolean any = false;
    for (int i = 0; i < wanted.size() && all; i++) {
      any |= wanted.get(i).isIn(row);
    }
    return any;
  }

  boolean hasSeenAll() {
    return selections().allMatch(SeriesSelection::isSeen);
  }

  void requireSeen() {
    selections().forEach(selection -> selection.requireSeen(table));
  }

  /** Whether a column may yet hold several series within one signal's rows. */
  boolean leavesOpen(int column, WantedColumn signal) {
    return !settled.contains(column) && (signal.series() == null || !signal.series().uses(column));
  }

  private Stream<SeriesSelection> selections() {
    return Stream.concat(
        conditions.stream(), wanted.stream().map(WantedColumn::series).filter(Objects::nonNull));
  }
}
