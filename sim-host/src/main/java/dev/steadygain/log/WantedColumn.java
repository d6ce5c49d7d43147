package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesKey;
import dev.steadygain.log.series.SeriesSelection;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A signal or a reference that is to be read, and where the user says it is.
 *
 * @param name the signal's name; empty for a lone signal of any name
 * @param column the name or number of its column; null to find it by the signal's name
 * @param series the series that it is, where rows of several share that column
 * @param flag the flag that chooses its column
 */
record WantedColumn(
    String name, @Nullable String column, @Nullable SeriesSelection series, String flag) {
  /** The signals and then the references, with their series as yet unknown. */
  static List<WantedColumn> of(LogRequest request) {
    boolean unnamed = request.signals().isEmpty();
    List<WantedColumn> wanted = new ArrayList<>();
    for (String signal : unnamed ? List.of("") : request.signals()) {
      wanted.add(new WantedColumn(signal, null, null, "--column"));
    }
    for (String choice : request.options().columns) {
      int equals = choice.indexOf('=');
      String name = equals < 0 ? "" : choice.substring(0, equals).strip();
      int signal =
          unnamed || (equals < 0 && wanted.size() == 1) ? 0 : request.signals().indexOf(name);
      if (signal < 0) {
        throw new InputException(
            "--column "
                + choice
                + " must be NAME=COLUMN, where NAME is one of: "
                + String.join(", ", request.signals()));
      }
      if (wanted.get(signal).column != null) {
        throw new InputException(
            "--column " + choice + " chooses a second column for one signal; give one");
      }
      wanted.set(
          signal,
          new WantedColumn(
              unnamed ? name : wanted.get(signal).name,
              choice.substring(equals + 1).strip(),
              null,
              "--column"));
    }
    request
        .references()
        .forEach(column -> wanted.add(new WantedColumn(column, column, null, "--reference")));
    return wanted;
  }

  /** Reads COLUMN@VALUE, or a name that no column has but a series does. */
  WantedColumn in(TableExtent table) {
    String text = column == null ? name : column;
    if (text.isEmpty() || ColumnNames.has(table, text)) {
      return this;
    }
    for (int at = text.indexOf('@'); at > 0; at = text.indexOf('@', at + 1)) {
      if (ColumnNames.has(table, text.substring(0, at))) {
        return new WantedColumn(
            name,
            text.substring(0, at),
            SeriesSelection.anywhere(table, text.substring(at + 1)),
            flag);
      }
    }
    SeriesSelection named = SeriesSelection.named(table, text);
    if (named == null && column != null && LogHead.isFull(table) && SeriesKey.anySure(table)) {
      named = SeriesSelection.anywhere(table, text);
    }
    return named == null ? this : new WantedColumn(name, null, named, flag);
  }

  boolean isIn(Cells row) {
    return series == null || series.matches(row);
  }
}
