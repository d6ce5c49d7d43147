package dev.steadygain.log;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesGuard;
import dev.steadygain.log.series.SeriesKey;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.text.TimestampParser;
import dev.steadygain.log.time.TimeColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * All that the first lines of a log tell about its columns.
 *
 * @param isImpatient whether they are only those that a live source had sent in time
 */
record Layout(TableExtent table, RowFilter filter, ColumnChoice choice, boolean isImpatient) {
  /** A table, and which of its rows are wanted. */
  private record Found(TableExtent table, RowFilter filter) {}

  static Layout read(LineReader reader, LogRequest request, RowTally tally) throws IOException {
    List<WantedColumn> wanted = WantedColumn.of(request);
    LogHead head = new LogHead(reader);
    Found found =
        head.read(
            line -> head.add(line.copy()),
            lines -> find(lines, request, wanted, request.options().where),
            first -> isConvincing(first, request));
    if (found.filter.takesAll()) {
      return of(found, request, head);
    }
    LogHead selected = new LogHead(reader);
    return of(findAmongSelected(found, selected, wanted, request, tally), request, selected);
  }

  /** The wanted series may start far down, and its rows may look quite unlike the others. */
  private static Found findAmongSelected(
      Found all, LogHead head, List<WantedColumn> wanted, LogRequest request, RowTally tally)
      throws IOException {
    Cells cells = new Cells();
    List<TextLine> row = new ArrayList<>();
    Consumer<TextLine> take =
        line -> {
          if (line.torn) {
            tally.add(RowTally.Event.TORN, line.number);
          } else if (line.isBlank() || line.isComment()) {
            return;
          } else if (!all.table.dialect.splitter().split(line, cells)) {
            if (row.size() < Cells.MAX_COLUMNS) {
              row.add(line.copy());
            }
          } else {
            if (all.filter.takes(cells)) {
              row.forEach(head::add);
              head.add(line.copy());
            } else if (cells.count > 1) {
              tally.addOtherSeries(1);
            }
            row.clear();
          }
        };
    if (all.table.dialect.splitter().headings().isEmpty()) {
      all.table.preamble.forEach(head::add);
    }
    int above = head.lines.size();
    all.table.body.forEach(take);
    return head.read(
        take,
        lines -> {
          if (lines.size() == above) {
            all.filter.requireSeen();
            throw new InputException(
                "no row meets all the conditions of --where and --column together");
          }
          return find(lines, request, wanted, all.filter.where);
        },
        found -> all.filter.hasSeenAll() && isConvincing(found, request));
  }

  private static Found find(
      List<TextLine> lines, LogRequest request, List<WantedColumn> wanted, List<String> where) {
    refuseModelOrGains(lines);
    List<String> names = new ArrayList<>(request.signals());
    wanted.stream().map(WantedColumn::column).filter(Objects::nonNull).forEach(names::add);
    TableExtent table = new TableExtent(List.copyOf(lines), request.textHints(), names);
    return new Found(table, new RowFilter(table, wanted, where));
  }

  private static Layout of(Found found, LogRequest request, LogHead head) {
    return new Layout(
        found.table,
        found.filter,
        new ColumnChoice(found.table, found.filter.wanted, request),
        head.isImpatient);
  }

  private static boolean isConvincing(Found found, LogRequest request) {
    TimeColumn time = new ColumnChoice(found.table, found.filter.wanted, request).time;
    return LogHead.hasEnoughRows(found.table) && (time == null || time.spacing.isSettled());
  }

  /** Their lines of "name = number" would pass for labelled rows. */
  private static void refuseModelOrGains(List<TextLine> sample) {
    FileKind kind =
        FileKind.of(sample.stream().map(TextLine::text).collect(Collectors.joining("\n")));
    if (kind == FileKind.MODEL || kind == FileKind.GAINS) {
      throw new InputException(
          "this is "
              + kind.phrase()
              + ", not a log; give a file of samples, such as the CSV that run writes");
    }
  }

  /** Refuses sampled rows of several series, and returns what watches each signal's later rows. */
  SeriesGuard guard(int signal) {
    WantedColumn wanted = filter.wanted.get(signal);
    TimeColumn time = choice.time;
    List<SeriesKey> keys =
        SeriesKey.of(table).stream()
            .filter(
                key -> !choice.isChosen(key.column()) && filter.leavesOpen(key.column(), wanted))
            .filter(
                key ->
                    time == null
                        || (key.column() != time.column && !time.companions.contains(key.column())))
            .toList();
    return new SeriesGuard(
        table,
        choice.columns[signal],
        keys,
        wanted::isIn,
        time == null ? new double[0] : time.sampled,
        time != null && time.isCalendar());
  }

  /** Whether series that are fused must be sorted by time, as they do not come in its order. */
  boolean needsMerging() {
    TimeColumn time = choice.time;
    if (!filter.fuses()
        || time == null
        || isImpatient
        || (!time.isDated() && time.form() != TimestampParser.StampForm.NONE)) {
      return false;
    }
    double[] latest = new double[filter.wanted.size()];
    Arrays.fill(latest, Double.NaN);
    int[] row = new int[1];
    int[] balance = new int[1];
    table.forEachRow(
        cells -> {
          double now = time.sampled[row[0]];
          balance[0] += row[0] > 0 && now < time.sampled[row[0] - 1] ? 1 : 0;
          row[0]++;
          for (int i = 0; i < latest.length; i++) {
            if (filter.wanted.get(i).isIn(cells)) {
              // A clock that starts again falls within each series too.
              balance[0] -= now < latest[i] ? 1 : 0;
              latest[i] = now;
            }
          }
        });
    return balance[0] > 0 || time.isDated() || Arrays.stream(latest).anyMatch(Double::isNaN);
  }
}
