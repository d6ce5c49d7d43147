package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.LastLine;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.log.table.StatusTexts;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect.Kind;
import dev.steadygain.log.text.LabelledSplitter;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.Splitter;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.text.TimestampParser;
import dev.steadygain.log.time.TimeColumn;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the lines of a table into rows, and counts those that are none. */
final class RowParser {
  private final TableExtent table;
  private final Splitter splitter;
  private final NumberParser numbers;
  private final int[] columns;
  private final @Nullable TimeColumn time;
  private final int status;
  private final int needed;
  private final int widest;
  private final boolean emptyFirstColumn;

  /** In one untimed column, a rare blank line may be a spreadsheet's empty cell. */
  private final boolean blanksMatter;

  private final RowTally tally;
  private final LastLine lastLine;
  private final Cells cells = new Cells();
  private final TimestampParser stamps = new TimestampParser();
  private final StatusTexts statuses = new StatusTexts();

  /** The unit written after each signal's first value. */
  private final byte[][] units;

  private final double[] previous;
  private boolean afterHeader;
  private int lost;
  private long blankLine;

  RowParser(TableExtent table, ColumnChoice choice, RowTally tally) {
    this.table = table;
    this.tally = tally;
    splitter = table.dialect.splitter();
    numbers = table.dialect.numbers();
    columns = choice.columns;
    time = choice.time;
    status = choice.status;
    needed = table.recording ? table.headings.size() : table.shape.needed();
    widest = table.headings.size();
    emptyFirstColumn = table.shape.margin() == 0 && table.shape.kind(0) == Kind.EMPTY;
    blanksMatter =
        time == null
            && table.shape.width() == 1
            && table.body.stream().filter(TextLine::isBlank).count() < table.body.size() / 3;
    lastLine = new LastLine(table);
    units = new byte[columns.length][];
    previous = new double[columns.length];
  }

  /** Fills the row and returns true, or returns false if the line is not a row. */
  boolean parse(TextLine line, LogRow row) {
    if (line.isBlank()) {
      blankLine = line.number;
      return false;
    }
    if (line.isComment() || !splitter.split(line, cells)) {
      return false;
    }
    if (cells.count < needed || (cells.count > widest && hasExtraNumber())) {
      return reject(line, Event.WRONG_WIDTH);
    }
    if (emptyFirstColumn && table.dialect.kind(cells, 0, stamps) == Kind.TEXT) {
      return reject(line, Event.TEXT);
    }
    if (time != null) {
      row.time = time.read(cells);
      if (Double.isNaN(row.time)) {
        return reject(line, Event.NO_TIME);
      }
    }
    boolean complete = true;
    for (int i = 0; i < columns.length; i++) {
      row.values[i] = value(i);
      complete &= !Double.isNaN(row.values[i]);
    }
    // A serial monitor stamps its lines of text too.
    boolean surelyRow = complete || (time != null && time.form() == TimestampParser.Form.NONE);
    if (!surelyRow && isTextOrSeparators()) {
      return reject(line, Event.TEXT);
    }
    if (!line.terminated && !isWhole(line, row)) {
      tally.add(Event.CUT, line.number);
      return false;
    }
    for (int i = 0; i < columns.length; i++) {
      if (Double.isNaN(row.values[i])) {
        tally.add(
            NumberParser.isMissing(cells, columns[i]) ? Event.MISSING : Event.UNREADABLE,
            line.number);
      } else {
        previous[i] = row.values[i];
      }
    }
    if (blanksMatter && blankLine > 0) {
      tally.add(Event.BLANK, blankLine);
      blankLine = 0;
    }
    row.status = status < 0 ? "" : statuses.text(cells, status);
    row.line = line.number;
    row.afterHeader = afterHeader;
    row.lostBefore = lost;
    afterHeader = false;
    lost = 0;
    return true;
  }

  /** A value whose unit differs from the column's, such as 900mV among volts, is not taken. */
  private double value(int signal) {
    double value = numbers.parse(cells, columns[signal]);
    if (Double.isNaN(value)) {
      return value;
    }
    int from = numbers.unitStart();
    int to = cells.end(columns[signal]);
    if (units[signal] == null) {
      units[signal] = Arrays.copyOfRange(cells.bytes, from, to);
    }
    byte[] unit = units[signal];
    return (from == to && unit.length == 0)
            || Arrays.equals(unit, 0, unit.length, cells.bytes, from, to)
        ? value
        : Double.NaN;
  }

  private boolean isWhole(TextLine line, LogRow row) {
    boolean whole = lastLine.hasAllFields(cells);
    int last = splitter instanceof LabelledSplitter ? cells.filled() - 1 : cells.count - 1;
    boolean closed = line.bytes[line.end - 1] == '"' || Cells.isSpace(line.bytes[line.end - 1]);
    for (int i = 0; i < columns.length && whole && !closed; i++) {
      whole = columns[i] < last || !lastLine.isCut(cells, columns[i], row.values[i], previous[i]);
    }
    if (time != null && time.column == last && !closed) {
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
    return cells.filled() == 0 ? cells.count > 1 : count(Kind.NUMBER) == 0 && count(Kind.TEXT) > 0;
  }

  private int count(Kind kind) {
    int count = 0;
    for (int i = 0; i < cells.count; i++) {
      boolean word = kind == Kind.TEXT && table.shape.kind(i) == Kind.TEXT;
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
    } else if (count(Kind.NUMBER) == 0 || table.dialect.kind(cells, 0, stamps) == Kind.TEXT) {
      event = isHeader(line) ? Event.HEADER : Event.TEXT;
      afterHeader = true;
    } else if (event == Event.WRONG_WIDTH) {
      lost++;
    }
    tally.add(event, line.number);
    return false;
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
      if (moved && !text.isEmpty() && count(Kind.NUMBER) == 0 && texts.size() <= widest) {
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
