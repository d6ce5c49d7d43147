package dev.steadygain.log;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.error.InputException;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.time.Timebase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** All that the first lines of a log tell about the rest. */
record Layout(TableExtent table, ColumnChoice choice, Timebase timebase) {
  static final int SAMPLE_LINES = 2000;
  private static final int SAMPLE_BYTES = 2 << 20;
  private static final long PATIENCE_MILLIS = 500;
  private static final int ENOUGH_ROWS = 12;
  private static final int MIN_ROWS = 3;
  private static final int LINES_BEFORE_REFUSAL = 100;

  /** Reads ahead as far as it may; from a live source, only until the rows so far make sense. */
  static Layout read(LineReader lines, LogRequest request) throws IOException {
    List<TextLine> sample = new ArrayList<>();
    long bytes = 0;
    long began = 0;
    int tried = 0;
    while (sample.size() < SAMPLE_LINES && bytes < SAMPLE_BYTES) {
      while (sample.size() >= MIN_ROWS && sample.size() > tried && !lines.ready(20)) {
        long waited = (System.nanoTime() - began) / 1_000_000;
        boolean impatient = waited > 3 * PATIENCE_MILLIS;
        if (impatient || (waited > PATIENCE_MILLIS && sample.size() > ENOUGH_ROWS)) {
          tried = sample.size();
          try {
            Layout layout = of(sample, request);
            if (layout.isConvincing()) {
              return layout;
            }
          } catch (InputException e) {
            if (sample.size() >= LINES_BEFORE_REFUSAL) {
              throw e;
            }
          }
        }
      }
      if (!lines.next()) {
        break;
      }
      TextLine line = lines.line().copy();
      began = sample.size() < MIN_ROWS ? System.nanoTime() : began;
      sample.add(line);
      bytes += line.end;
    }
    return of(sample, request);
  }

  private static Layout of(List<TextLine> sample, LogRequest request) {
    refuseModelOrGains(sample);
    TableExtent table = new TableExtent(sample, request.textHints(), request.signals());
    ColumnChoice choice = new ColumnChoice(table, request);
    return new Layout(table, choice, Timebase.of(table, choice.time, request.timeRequest()));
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

  private boolean isConvincing() {
    int[] rows = new int[1];
    table.forEachRow(row -> rows[0]++);
    return rows[0] >= MIN_ROWS;
  }

  List<LogColumn> columns() {
    List<LogColumn> columns = new ArrayList<>();
    for (int i = 0; i < choice.columns.length; i++) {
      Heading heading = table.headings.get(choice.columns[i]);
      columns.add(
          new LogColumn(
              choice.signals.get(i), choice.columns[i] + 1, heading.name(), heading.unit()));
    }
    return List.copyOf(columns);
  }

  List<String> describe() {
    List<String> lines = new ArrayList<>();
    lines.add(table.dialect.describe() + ", rows from line " + table.body.get(0).number);
    for (LogColumn column : columns()) {
      boolean shown = table.headings.get(column.number() - 1).text().contains(column.unit());
      lines.add(
          "  "
              + (column.signal().isEmpty() ? "signal" : column.signal())
              + ": "
              + table.describe(column.number() - 1)
              + (shown ? "" : ", in " + LogText.printable(column.unit())));
    }
    lines.add("  time: " + timebase.account());
    if (timebase.slack() >= 0.5) {
      lines.add("  the times are coarse or come in bursts, so the rows are spread evenly");
    }
    return lines;
  }
}
