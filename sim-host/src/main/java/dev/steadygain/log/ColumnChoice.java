package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesKey;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Dialect.CellKind;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.time.ClockChoice;
import dev.steadygain.log.time.TimeColumn;
import dev.steadygain.output.RecordingHeader;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides which column holds each signal and reference, the time and the status. */
final class ColumnChoice {
  /** The column of each of the wanted. */
  final int[] columns;

  final @Nullable TimeColumn time;

  /** The status column, or -1. */
  final int status;

  /** A recording's column of dates, or -1. */
  final int wallClock;

  private final TableExtent table;
  private final ClockChoice clocks;
  private final int signals;

  ColumnChoice(TableExtent table, List<WantedColumn> wanted, LogRequest request) {
    this.table = table;
    LogOptions options = request.options();
    clocks = new ClockChoice(table, options.dateOrder);
    signals = wanted.size() - request.references().size();
    boolean untimed = "none".equalsIgnoreCase(options.time);
    columns =
        wanted.stream()
            .mapToInt(
                one ->
                    one.column() == null ? -1 : ColumnNames.find(table, one.column(), one.flag()))
            .toArray();
    int given =
        options.time == null || untimed ? -1 : ColumnNames.find(table, options.time, "--time");
    for (int i = 0; i < columns.length && !request.signals().isEmpty(); i++) {
      columns[i] =
          columns[i] < 0 && wanted.get(i).series() == null
              ? byName(wanted.get(i).name(), given)
              : columns[i];
    }
    TimeColumn found =
        given >= 0 ? clocks.in(given) : untimed ? null : clocks.find(i -> !isChosen(i));
    time = found;
    for (int i = 0; i < columns.length; i++) {
      columns[i] =
          columns[i] < 0
              ? onlyOneLeft(wanted.get(i), found, request.signals().isEmpty())
              : columns[i];
      if (table.shape.kind(columns[i]) == CellKind.TEXT
          || table.shape.kind(columns[i]) == CellKind.STAMP) {
        throw new InputException(
            table.describe(columns[i])
                + " does not hold numbers; choose another with "
                + wanted.get(i).flag()
                + ColumnNames.listing(table));
      }
    }
    status =
        IntStream.range(0, table.headings.size())
            .filter(i -> table.headings.get(i).fit("status") > 1 && !isChosen(i))
            .findFirst()
            .orElse(-1);
    wallClock =
        table.recording
                && status > 0
                && table.headings.get(status - 1).text().equals(RecordingHeader.WALL_CLOCK)
            ? status - 1
            : -1;
  }

  private int byName(String signal, int timeColumn) {
    return ColumnNames.best(
        table,
        signal,
        i -> {
          Heading heading = table.headings.get(i);
          int numbered =
              Math.min(2, ColumnNames.fit(Heading.of(Heading.unnumbered(heading.text())), signal));
          int fit = Math.max(ColumnNames.fit(heading, signal), numbered);
          // A sensor called T must not take the time column t.
          if (i == timeColumn
              || table.shape.kind(i) == CellKind.STAMP
              || (fit < 4 && fit > 0 && clocks.isNamedTime(i))) {
            return 0;
          }
          // Where a state has the sensor's name, the plain column holds the estimate.
          return heading.fit(signal + "_raw") > 1 ? 5 : fit;
        },
        "--column " + signal + "=COLUMN");
  }

  private int onlyOneLeft(WantedColumn wanted, @Nullable TimeColumn clock, boolean unnamed) {
    int[] left =
        Arrays.stream(table.shape.live())
            .filter(
                i ->
                    table.shape.kind(i) == CellKind.NUMBER
                        && !clocks.isNamedTime(i)
                        && !clocks.isPart(i))
            .filter(i -> clock == null || (i != clock.column && !clock.companions.contains(i)))
            .filter(
                i ->
                    wanted.series() != null
                        || IntStream.range(signals, columns.length).noneMatch(k -> columns[k] == i))
            .toArray();
    if (left.length > 1) {
      left = Arrays.stream(left).filter(i -> !clocks.isCounter(i)).toArray();
    }
    if (left.length > 1 && SeriesKey.anySure(table)) {
      left =
          Arrays.stream(left)
              .filter(i -> Heading.key(table.headings.get(i).name()).matches("value|state|payload"))
              .toArray();
    }
    if (table.recording && signals == 1) {
      // Of time, signals, states, their deviations and status, only the signals were measured.
      int firstSd =
          IntStream.range(0, table.headings.size())
              .filter(i -> table.headings.get(i).text().endsWith("_sd"))
              .findFirst()
              .orElseThrow();
      long states = table.headings.stream().filter(h -> h.text().endsWith("_sd")).count();
      left = IntStream.range(1, firstSd - (int) states).toArray();
    }
    if (left.length == 1 && (signals == 1 || wanted.series() != null)) {
      return left[0];
    }
    throw new InputException(
        (wanted.series() != null
                ? "say which column of "
                    + LogText.quote(wanted.series().value)
                    + " to read, with "
                    + wanted.flag()
                    + (unnamed ? " " : " " + wanted.name() + "=")
                    + "COLUMN@VALUE"
                : unnamed
                    ? "say which column holds the signal with --column COLUMN"
                    : "no column is called "
                        + LogText.quote(wanted.name())
                        + "; choose one with --column "
                        + wanted.name()
                        + "=COLUMN")
            + ColumnNames.listing(table));
  }

  boolean isChosen(int column) {
    return Arrays.stream(columns).anyMatch(chosen -> chosen == column);
  }
}
