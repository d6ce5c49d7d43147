package dev.steadygain.log;

import static java.util.stream.Collectors.joining;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeNames;
import dev.steadygain.log.table.TimeScale;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect.Kind;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.time.Spacing;
import dev.steadygain.log.time.TimeColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which column holds each signal, the time and the status. */
final class ColumnChoice {
  private static final int MAX_LISTED = 24;

  final List<String> signals;
  final int[] columns;
  final @Nullable TimeColumn time;

  /** The status column, or -1. */
  final int status;

  private final TableExtent table;
  private final LogOptions options;
  private final boolean unnamed;

  ColumnChoice(TableExtent table, LogRequest request) {
    this.table = table;
    options = request.options();
    unnamed = request.signals().isEmpty();
    signals = new ArrayList<>(unnamed ? List.of("") : request.signals());
    columns = new int[signals.size()];
    Arrays.fill(columns, -1);
    options.columns.forEach(this::choose);
    boolean untimed = "none".equalsIgnoreCase(options.time);
    int given = options.time == null || untimed ? -1 : find(options.time, "--time");
    for (int i = 0; i < columns.length && !unnamed; i++) {
      columns[i] = columns[i] < 0 ? byName(signals.get(i), given) : columns[i];
    }
    TimeColumn found = given >= 0 ? timeIn(given) : untimed ? null : findTime();
    time = found;
    for (int i = 0; i < columns.length; i++) {
      columns[i] = columns[i] < 0 ? onlyOneLeft(signals.get(i), found) : columns[i];
      if (table.shape.kind(columns[i]) == Kind.TEXT || table.shape.kind(columns[i]) == Kind.STAMP) {
        throw new InputException(
            table.describe(columns[i])
                + " does not hold numbers; choose another with --column"
                + listing());
      }
    }
    status =
        all()
            .filter(i -> table.headings.get(i).fit("status") > 1 && !isSignal(i))
            .findFirst()
            .orElse(-1);
  }

  private void choose(String choice) {
    int equals = choice.indexOf('=');
    String name = equals < 0 ? "" : choice.substring(0, equals).strip();
    int signal = signals.indexOf(name);
    if (unnamed || (equals < 0 && columns.length == 1)) {
      signal = 0;
      signals.set(0, unnamed ? name : signals.get(0));
    }
    if (signal < 0) {
      throw new InputException(
          "--column "
              + choice
              + " must be NAME=COLUMN, where NAME is one of: "
              + String.join(", ", signals));
    }
    if (columns[signal] >= 0) {
      throw new InputException(
          "--column " + choice + " chooses a second column for one signal; give one");
    }
    columns[signal] = find(choice.substring(equals + 1).strip(), "--column");
  }

  private int find(String wanted, String flag) {
    int column =
        wanted.matches("\\d{1,9}")
            ? Integer.parseInt(wanted) - 1
            : best(wanted, i -> table.headings.get(i).fit(wanted), flag);
    if (column < 0 || column >= table.headings.size()) {
      throw new InputException(
          "there is no column "
              + LogText.quote(wanted)
              + "; give "
              + flag
              + " a name, or a number from 1"
              + listing());
    }
    return column;
  }

  private int byName(String signal, int timeColumn) {
    return best(
        signal,
        i -> {
          Heading heading = table.headings.get(i);
          int numbered = Math.min(1, Heading.of(Heading.unnumbered(heading.text())).fit(signal));
          int fit = Math.max(heading.fit(signal), numbered);
          // A sensor called T must not take the time column t.
          if (i == timeColumn
              || table.shape.kind(i) == Kind.STAMP
              || (fit < 3 && fit > 0 && isNamedTime(i))) {
            return 0;
          }
          // Where a state has the sensor's name, the plain column holds the estimate.
          return heading.fit(signal + "_raw") > 1 ? 4 : fit;
        },
        "--column " + signal + "=COLUMN");
  }

  private int best(String wanted, IntUnaryOperator fit, String flag) {
    int most = all().map(fit).max().orElse(0);
    int[] fitting = all().filter(i -> most > 0 && fit.applyAsInt(i) == most).toArray();
    if (fitting.length > 1) {
      throw new InputException(
          "several columns are called "
              + LogText.quote(wanted)
              + "; give "
              + flag
              + " with a number"
              + listing());
    }
    return fitting.length == 0 ? -1 : fitting[0];
  }

  /** Prefers a time by name, then a clock or date, then an index, then an even first column. */
  private @Nullable TimeColumn findTime() {
    int[] free = Arrays.stream(table.shape.live()).filter(i -> !isSignal(i)).toArray();
    int column =
        Stream.<IntPredicate>of(
                i -> isNamedTime(i) && timeIn(i).spacing.seldomFalls(),
                i -> table.shape.kind(i) == Kind.STAMP,
                this::isNamedTime,
                this::isCounter)
            .flatMapToInt(test -> Arrays.stream(free).filter(test))
            .findFirst()
            .orElse(-1);
    if (column < 0) {
      all().forEach(this::refuseUnreadableTime);
    }
    return column < 0 || (table.shape.live().length == 1 && !isNamedTime(column))
        ? null
        : timeIn(column);
  }

  /** To pass over such a column would leave the log's rate unchecked. */
  private void refuseUnreadableTime(int column) {
    if (table.shape.kind(column) == Kind.TEXT && TimeNames.isTime(table.headings.get(column))) {
      table.forEachRow(
          row -> {
            if (row.text(column).chars().anyMatch(Cells::isDigit)) {
              throw new InputException(
                  table.describe(column)
                      + " holds times such as "
                      + LogText.quote(row.text(column))
                      + ", which cannot be read; write them as numbers or as 2024-03-04 10:00:00,"
                      + " or give --time none for evenly spaced rows");
            }
          });
    }
  }

  private boolean isNamedTime(int column) {
    Heading heading = table.headings.get(column);
    if (table.shape.kind(column) != Kind.NUMBER || !TimeNames.isTime(heading)) {
      return false;
    }
    // A column such as "loop time", or the year of a date, is not the time of the rows.
    Spacing spacing = timeIn(column).spacing;
    boolean plain = heading.fit("time") > 0 || heading.fit("timestamp") > 0;
    return plain || spacing.advances() || (spacing.isEmpty() && column == 0);
  }

  private boolean isCounter(int column) {
    Heading heading = table.headings.get(column);
    boolean index = TimeNames.isIndex(heading);
    boolean first =
        Arrays.stream(table.shape.live())
            .noneMatch(i -> i < column && table.shape.kind(i) == Kind.NUMBER);
    boolean measured = !heading.unit().isEmpty() && TimeScale.named(heading.unit()) == null;
    if (table.shape.kind(column) != Kind.NUMBER || !(index || (first && !measured))) {
      return false;
    }
    Spacing spacing = timeIn(column).spacing;
    return spacing.risingShare() >= 0.8 && (index || spacing.isEven());
  }

  private int onlyOneLeft(String signal, @Nullable TimeColumn timeColumn) {
    int[] left =
        Arrays.stream(table.shape.live())
            .filter(i -> table.shape.kind(i) == Kind.NUMBER && !isNamedTime(i))
            .filter(i -> timeColumn == null || i != timeColumn.column)
            .toArray();
    if (left.length > 1) {
      left = Arrays.stream(left).filter(i -> !isCounter(i)).toArray();
    }
    long states = table.headings.stream().filter(h -> h.text().endsWith("_sd")).count();
    if (table.recording && columns.length == 1) {
      // Of time, signals, states, their deviations and status, only the signals were measured.
      left = IntStream.range(1, table.headings.size() - 1 - 2 * (int) states).toArray();
    }
    if (left.length == 1 && columns.length == 1) {
      return left[0];
    }
    throw new InputException(
        (unnamed
                ? "say which column holds the signal with --column COLUMN"
                : "no column is called "
                    + LogText.quote(signal)
                    + "; choose one with --column "
                    + signal
                    + "=COLUMN")
            + listing());
  }

  private TimeColumn timeIn(int column) {
    return new TimeColumn(table, column, options.dateOrder);
  }

  private boolean isSignal(int column) {
    return Arrays.stream(columns).anyMatch(chosen -> chosen == column);
  }

  private IntStream all() {
    return IntStream.range(0, table.headings.size());
  }

  private String listing() {
    List<String> names =
        all()
            .filter(
                i -> table.shape.kind(i) != Kind.EMPTY || !table.headings.get(i).text().isEmpty())
            .mapToObj(i -> table.describe(i).substring("column ".length()))
            .toList();
    return names.stream()
        .limit(MAX_LISTED)
        .collect(joining(", ", ". The columns are: ", names.size() > MAX_LISTED ? ", ..." : ""));
  }
}
