package dev.steadygain.log.table;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect.CellKind;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.Splitter;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.text.TimestampParser;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Turns the lines of a table into rows, and counts those that are none. */
public final class RowParser {
  private final TableExtent table;
  private final Splitter splitter;
  private final NumberParser numbers;
  private final int[] columns;
  private final RowRules rules;
  private final int timeColumn;
  private final int needed;
  private final int widest;
  private final boolean emptyFirstColumn;

  /** In one untimed column, a rare blank line may be a spreadsheet's empty cell. */
  private final boolean blanksMatter;

  private final RowTally tally;
  private final LastLine lastLine;
  private final Cells cells = new Cells();
  private final TimestampParser stamps = new TimestampParser();

  private final int signals;
  private final ColumnUnit[] units;

  /**
   * Whether a value at the start of a line could be the tail of a longer one, with nothing to tell.
   */
  private final boolean startsWithSignal;

  private final boolean endsWithSignal;
  private final boolean headedByName;
  private final double[] previous;
  private boolean afterHeader;
  private int lost;
  private long blankLine;

  /** The fields of the line before, if it had too few. */
  private int fragment;

  /** The first so many columns are signals. Any others are read along with them, and not judged. */
  public RowParser(TableExtent table, int[] columns, int signals, RowRules rules, RowTally tally) {
    this.table = table;
    this.columns = columns.clone();
    this.signals = signals;
    this.rules = rules;
    this.tally = tally;
    splitter = table.dialect.splitter();
    numbers = table.dialect.numbers();
    timeColumn = rules.timeColumn();
    needed = table.recording ? table.headings.size() : table.shape.needed();
    widest = table.headings.size();
    emptyFirstColumn =
        splitter.headings().isEmpty()
            && table.shape.margin() == 0
            && table.shape.kind(0) == CellKind.EMPTY;
    blanksMatter =
        timeColumn < 0
            && table.shape.width() == 1
            && table.body.stream().filter(TextLine::isBlank).count() < table.body.size() / 3;
    lastLine = new LastLine(table);
    units = new ColumnUnit[columns.length];
    Arrays.setAll(units, i -> new ColumnUnit(table, columns[i], row -> rules.holds(row, i)));
    startsWithSignal =
        Arrays.stream(columns).anyMatch(column -> column == 0) && splitter.headings().isEmpty();
    endsWithSignal =
        Arrays.stream(columns).anyMatch(column -> column == widest - 1)
            && splitter.headings().isEmpty();
    headedByName =
        table.preamble.stream().anyMatch(line -> line.text().startsWith("name: "))
            && table.headings.get(0).text().equals("time");
    previous = new double[columns.length];
  }

  /** The unit that a signal's values are read in, or empty. */
  public String unit(int signal) {
    return units[signal].name();
  }

  /** Fills the row and returns true, or returns false if the line is not a row. */
  public boolean parse(TextLine line, LogRow row) {
    if (line.torn || (line.afterHole && startsWithSignal && !line.isBlank())) {
      tally.add(Event.TORN, line.number);
      lost++;
      return false;
    }
    if (line.isBlank()) {
      blankLine = line.number;
      return false;
    }
    if (line.isComment() || !splitter.split(line, cells)) {
      return false;
    }
    if (!rules.takes(cells) && cells.count > 1) {
      tally.addOtherSeries(1);
      return false;
    }
    if (cells.count < needed
        || (cells.count > widest && hasExtraNumber())
        || (line.digitsBelow > 0 && endsWithSignal && lastLine.goesOnBelow(cells, line))) {
      return reject(line, Event.WRONG_WIDTH);
    }
    if (emptyFirstColumn && table.dialect.kind(cells, 0, stamps) == CellKind.TEXT) {
      return reject(line, Event.TEXT);
    }
    if (!rules.readTime(cells, row)) {
      return reject(line, Event.NO_TIME);
    }
    boolean complete = readValues(row);
    if (!rules.admits(cells, row)) {
      tally.addOtherSeries(1);
      return false;
    }
    // A serial monitor stamps its lines of text too.
    boolean surelyRow = complete || rules.vouchesForRows();
    if (!surelyRow && isTextOrSeparators()) {
      return reject(line, Event.TEXT);
    }
    if (!line.terminated && !isWhole(line, row)) {
      tally.add(Event.CUT, line.number);
      return false;
    }
    finish(line, row);
    return true;
  }

  private boolean readValues(LogRow row) {
    boolean complete = true;
    for (int i = 0; i < columns.length; i++) {
      row.given[i] = rules.holds(cells, i) && !cells.isEmpty(columns[i]);
      row.values[i] = row.given[i] ? units[i].read(cells) : Double.NaN;
      complete &= i >= signals || !Double.isNaN(row.values[i]);
    }
    return complete;
  }

  private void finish(TextLine line, LogRow row) {
    for (int i = 0; i < signals; i++) {
      if (!Double.isNaN(row.values[i])) {
        previous[i] = row.values[i];
        if (units[i].wasConverted()) {
          tally.add(Event.CONVERTED, line.number);
        }
      } else if (row.given[i]) {
        tally.add(
            NumberParser.isMissing(cells, columns[i]) ? Event.MISSING : Event.UNREADABLE,
            line.number);
      }
    }
    if (blanksMatter && blankLine > 0) {
      tally.add(Event.BLANK, blankLine);
      blankLine = 0;
    }
    rules.annotate(cells, row);
    row.line = line.number;
    row.afterHeader = afterHeader;
    row.lostBefore = lost;
    afterHeader = false;
    lost = 0;
    fragment = 0;
  }

  private boolean isWhole(TextLine line, LogRow row) {
    boolean whole = lastLine.hasAllFields(cells);
    int last = splitter.headings().isEmpty() ? cells.count - 1 : cells.filled() - 1;
    boolean closed =
        line.bytes[line.end - 1] == '"'
            || line.bytes[line.end - 1] == '}'
            || Cells.isSpace(line.bytes[line.end - 1]);
    for (int i = 0; i < signals && whole && !closed; i++) {
      whole = columns[i] < last || !lastLine.isCut(cells, columns[i], row.values[i], previous[i]);
    }
    if (timeColumn == last && !closed) {
      whole &= !lastLine.isCut(cells, last, row.time, 0);
    }
    if (whole) {
      tally.add(Event.UNTERMINATED, line.number);
    }
    return whole;
  }

  private boolean hasExtraNumber() {
    for (int i = widest; i < cells.count; i++) {
      if (!Double.isNaN(numbers.parse(cells, i))) {
        return true;
      }
    }
    return false;
  }

  private boolean isTextOrSeparators() {
    return cells.filled() == 0
        ? cells.count > 1
        : count(CellKind.NUMBER) == 0 && count(CellKind.TEXT) > 0;
  }

  private int count(CellKind kind) {
    int count = 0;
    for (int i = 0; i < cells.count; i++) {
      boolean word = kind == CellKind.TEXT && table.shape.kind(i) == CellKind.TEXT;
      count += !word && table.dialect.kind(cells, i, stamps) == kind ? 1 : 0;
    }
    return count;
  }

  private boolean reject(TextLine line, Event suspected) {
    Event event = suspected;
    if (cells.filled() == 0) {
      event = Event.SEPARATORS;
    } else if (!line.terminated) {
      event = Event.CUT;
    } else if (count(CellKind.NUMBER) == 0
        || table.dialect.kind(cells, 0, stamps) == CellKind.TEXT) {
      event = isHeader(line) ? Event.HEADER : Event.TEXT;
      afterHeader = true;
      refuseNextSeries(line);
    } else if (event == Event.WRONG_WIDTH) {
      // The two halves of a broken line stood for one sample.
      boolean secondHalf = fragment > 0 && fragment + cells.count - 1 == table.shape.width();
      lost += secondHalf ? 0 : 1;
      fragment = secondHalf ? 0 : cells.count;
    }
    tally.add(event, line.number);
    return false;
  }

  /** InfluxDB's shell prints each series as a table of its own, under its tags. */
  private void refuseNextSeries(TextLine line) {
    if (headedByName && line.text().matches("(name|tags): .*")) {
      throw new InputException(
          "line "
              + line.number
              + " starts another series; export them with influx -format csv, and take one with"
              + " --where");
    }
  }

  /** Whether the line names the columns again; it must not put a signal elsewhere. */
  private boolean isHeader(TextLine line) {
    String name = table.headings.get(columns[0]).text();
    if (name.isEmpty() || cells.count < needed) {
      return false;
    }
    List<String> texts = IntStream.range(0, cells.count).mapToObj(cells::text).toList();
    for (int column : columns) {
      String text = table.headings.get(column).text();
      boolean moved =
          texts.contains(text) && (column >= texts.size() || !texts.get(column).equals(text));
      if (moved && !text.isEmpty() && count(CellKind.NUMBER) == 0 && texts.size() <= widest) {
        throw new InputException(
            "line "
                + line.number
                + " is a new header that moves "
                + LogText.quote(text)
                + " to another column; split the log there");
      }
    }
    return texts.contains(name);
  }
}
