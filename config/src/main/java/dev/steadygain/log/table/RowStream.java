package dev.steadygain.log.table;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.LiveInput;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.TextLine;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chosen columns of a sender's rows, as they come and with no regard to time. The layout is learned
 * from the first lines, as a log's is, and the rows among those are not lost. A label that those
 * lack is taken from whenever it comes.
 */
public final class RowStream {
  private static final int MIN_ROWS = 3;

  /** So many rows settle a layout that fewer leave in doubt. */
  private static final int CONVINCING_ROWS = 8;

  private static final int ENOUGH_LINES = 12;
  private static final int LINES_BEFORE_REFUSAL = 100;
  private static final int MAX_LINES = 2000;
  private static final int MAX_BYTES = 2 << 20;
  private static final long POLL_MILLIS = 20;
  private static final long PATIENCE_MILLIS = 500;
  private static final long DOUBT_MILLIS = 3000;
  private static final long REFUSAL_MILLIS = 5000;

  private final LineReader lines;
  private final List<String> wanted;
  private final LongConsumer skipped;
  private final Consumer<String> doubts;
  private final String garbledAdvice;
  private final RowTally tally = new RowTally();
  private final Queue<TextLine> unread = new ArrayDeque<>();

  /** The first is of the first lines, and each other of a label that came later. */
  private final List<LineLayout> layouts = new ArrayList<>();

  /** The refusal of each label that has yet to come, by its place among the wanted. */
  private final Map<Integer, InputException> awaited = new TreeMap<>();

  /**
   * Whether a line with only other labels is no row. That holds until the first row, and for good
   * if most lines have a wanted label.
   */
  private boolean othersAreChatter;

  private boolean labelsAreUsual;

  /** Lines that only a later layout could read. */
  private long lateRows;

  private @Nullable SenderSeries series;
  private long above;
  private long skippedAtLastRow;
  private boolean doubted;

  /** Reads the wanted columns at these places. */
  private record LineLayout(RowParser parser, int[] places, LogRow row) {
    LineLayout(TableExtent table, Map<Integer, Integer> columns, RowRules rules, RowTally tally) {
      this(
          new RowParser(
              table,
              columns.values().stream().mapToInt(i -> i).toArray(),
              columns.size(),
              rules,
              tally),
          columns.keySet().stream().mapToInt(i -> i).toArray(),
          new LogRow(columns.size(), columns.size()));
    }

    /** Tells whether the last row had any of the columns, though it may have had no number. */
    boolean hasAnyCell() {
      boolean any = false;
      for (int i = 0; i < places.length; i++) {
        any |= row.given[i];
      }
      return any;
    }

    boolean read(TextLine line, double[] values) {
      boolean isRow = parser.parse(line, row);
      for (int i = 0; isRow && i < places.length; i++) {
        values[places[i]] = row.values[i];
      }
      return isRow;
    }
  }

  /**
   * Prepares to read, without doing so.
   *
   * @param wanted each a label, a header's name or a number from 1
   * @param skipped hears the number of lines so far that held no row
   * @param doubts hears, once, why lines keep coming and the wanted readings do not
   * @param garbledAdvice what to say, after a full stop, of text that holds no rows
   */
  public RowStream(
      InputStream in,
      List<String> wanted,
      LongConsumer skipped,
      Consumer<String> doubts,
      String garbledAdvice) {
    lines = new LineReader(new LiveInput(in, true));
    this.wanted = wanted;
    this.skipped = skipped;
    this.doubts = doubts;
    this.garbledAdvice = garbledAdvice;
  }

  /**
   * Waits for the next row, whose empty cells are NaN. Returns false at the end.
   *
   * @throws InputException if the text has no rows, or lacks one of the columns. Another call then
   *     starts afresh with the lines that follow.
   */
  public boolean next(double[] values) throws IOException {
    if (layouts.isEmpty()) {
      learn();
    }
    while (!layouts.isEmpty() && (!unread.isEmpty() || lines.next())) {
      if (read(unread.isEmpty() ? lines.line() : unread.remove(), values)
          && (series == null || series.gather(values))) {
        return true;
      }
    }
    if (series != null && series.finish(values)) {
      return true;
    }
    if (!awaited.isEmpty()) {
      throw awaited.values().iterator().next();
    }
    return false;
  }

  private boolean read(TextLine line, double[] values) {
    if (!awaited.isEmpty()) {
      awaited.keySet().removeIf(place -> learnLabel(place, line));
      if (unread.isEmpty() && !awaited.isEmpty()) {
        doubt(
            "going on without a label until it comes, since "
                + awaited.values().iterator().next().getMessage());
      }
    }
    Arrays.fill(values, Double.NaN);
    long skippedBefore = tally.skipped();
    boolean isRow = false;
    boolean labelled = false;
    for (int i = 0; i < layouts.size(); i++) {
      if (layouts.get(i).read(line, values)) {
        isRow = true;
        labelled |= layouts.get(i).hasAnyCell();
      }
    }
    lateRows += isRow ? tally.skipped() - skippedBefore : 0;
    if (isRow && othersAreChatter && !labelled) {
      isRow = false;
      above++;
    } else if (isRow) {
      othersAreChatter &= labelsAreUsual;
    }
    skipped.accept(above + tally.skipped() - lateRows);
    if (isRow) {
      skippedAtLastRow = tally.skipped();
    } else if (tally.skipped() - skippedAtLastRow == LINES_BEFORE_REFUSAL) {
      doubt(
          LINES_BEFORE_REFUSAL
              + " lines in a row, such as "
              + LogText.quote(line.text())
              + ", were unlike the first rows"
              + garbledAdvice);
    }
    return isRow;
  }

  /** Returns whether the line has the label. */
  private boolean learnLabel(int place, TextLine line) {
    String label = wanted.get(place);
    if (!Heading.key(line.text()).contains(Heading.key(label))) {
      return false;
    }
    try {
      TableExtent table =
          SenderTable.tableIn(Collections.nCopies(MIN_ROWS, line.copy()), List.of(label));
      return SenderTable.isLabelled(table)
          && layouts.add(
              new LineLayout(
                  table,
                  Map.of(place, SenderTable.column(table, label)),
                  new RowRules() {},
                  new RowTally()));
    } catch (InputException e) {
      return false; // It only mentions the word.
    }
  }

  /** Finds no layout if the text ends with nothing in it. */
  private void learn() throws IOException {
    List<TextLine> sample = new ArrayList<>();
    long bytes = 0;
    long began = 0;
    long nextTry = 0;
    int tried = MIN_ROWS - 1;
    while (sample.size() < MAX_LINES && bytes < MAX_BYTES) {
      if (sample.size() < MIN_ROWS || lines.ready(POLL_MILLIS)) {
        if (!lines.next()) {
          break;
        }
        began = sample.size() < MIN_ROWS ? System.nanoTime() : began;
        sample.add(lines.line().copy());
        bytes += lines.line().end - lines.line().start;
      }
      long waited = (System.nanoTime() - began) / 1_000_000;
      if (sample.size() > tried && waited > Math.max(patience(sample), nextTry)) {
        tried = sample.size();
        nextTry = waited + PATIENCE_MILLIS / 2;
        try {
          adopt(sample, true);
          return;
        } catch (InputException e) {
          if (sample.size() >= LINES_BEFORE_REFUSAL && waited > REFUSAL_MILLIS) {
            above += sample.size();
            throw e;
          }
          if (sample.size() > ENOUGH_LINES && waited > DOUBT_MILLIS) {
            doubt("still waiting, since " + e.getMessage());
          }
        }
      }
    }
    if (!sample.stream().allMatch(TextLine::isBlank)) {
      adopt(sample, sample.size() >= MAX_LINES || bytes >= MAX_BYTES);
    }
  }

  /** A name proves a layout sooner than a number, which fits any column. */
  private long patience(List<TextLine> sample) {
    return sample.size() > ENOUGH_LINES || wanted.stream().noneMatch(SenderTable::isNumber)
        ? PATIENCE_MILLIS
        : 3 * PATIENCE_MILLIS;
  }

  private void doubt(String reason) {
    if (!doubted) {
      doubted = true;
      doubts.accept(reason);
    }
  }

  /** Takes the sample's layout. Unless more is to come, any rows will do, but no label may lack. */
  private void adopt(List<TextLine> sample, boolean moreToCome) {
    TableExtent table;
    LongSummaryStatistics rows = new LongSummaryStatistics();
    LongSummaryStatistics filled = new LongSummaryStatistics();
    try {
      table = SenderTable.tableIn(sample, wanted);
      table.forEachRow(
          cells -> {
            rows.accept(cells.lineNumber());
            filled.accept(IntStream.range(0, cells.count).filter(i -> !cells.isEmpty(i)).count());
          });
    } catch (InputException e) {
      // Its advice is of flags that only the readers of logs have.
      throw noRows(sample);
    }
    // A number fits any column, even one of the addresses that an ESP32 lists as it boots.
    boolean mayBeBanner =
        wanted.stream().anyMatch(SenderTable::isNumber)
            && sample.stream().anyMatch(line -> line.number > rows.getMax() && !line.isBlank());
    // A few lines of one label each may be the parts of longer rows.
    boolean mayBeParts = filled.getMax() < table.dialect.splitter().headings().size();
    if (rows.getCount()
        < (!moreToCome ? 1 : mayBeBanner || mayBeParts ? CONVINCING_ROWS : MIN_ROWS)) {
      throw noRows(sample);
    }
    SenderSeries found = SenderTable.isLabelled(table) ? null : SenderSeries.in(table, wanted);
    Map<Integer, Integer> columns = new TreeMap<>();
    Map<Integer, InputException> lacking = new TreeMap<>();
    for (int place = 0; place < wanted.size(); place++) {
      String name = wanted.get(place);
      try {
        columns.put(place, found == null ? SenderTable.column(table, name) : found.valueColumn());
      } catch (InputException e) {
        if (!moreToCome
            || !SenderTable.isLabelled(table)
            || SenderTable.isNumber(name)
            || SenderTable.fitting(table, name).length > 0) {
          throw e;
        }
        lacking.put(place, e);
      }
    }
    if (columns.isEmpty()) {
      throw lacking.values().iterator().next();
    }
    awaited.putAll(lacking);
    othersAreChatter = SenderTable.isLabelled(table);
    IntSummaryStatistics having = new IntSummaryStatistics();
    table.forEachRow(
        cells -> having.accept(columns.values().stream().allMatch(cells::isEmpty) ? 0 : 1));
    labelsAreUsual = having.getAverage() >= 0.5;
    unread.addAll(table.body);
    List<TextLine> preamble =
        table.preamble.stream().filter(line -> !line.isBlank() && !line.isComment()).toList();
    above +=
        (long) preamble.size()
            - (preamble.stream().anyMatch(line -> SenderTable.isHeader(table, line)) ? 1 : 0);
    layouts.add(new LineLayout(table, columns, found == null ? new RowRules() {} : found, tally));
    series = found;
    if (found != null && found.unseen() != null) {
      doubt("going on without the series " + found.unseen() + " until it comes");
    }
  }

  private InputException noRows(List<TextLine> sample) {
    return new InputException(
        "no rows of numbers were found in "
            + LogText.count(sample.size(), "line")
            + ", of which the last is "
            + LogText.quote(sample.get(sample.size() - 1).text())
            + ". Send lines such as 1.5,20 or level:1.5 temp:20"
            + garbledAdvice);
  }
}
