package dev.steadygain.log.table;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.DelimitedSplitter;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.LiveInput;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TextHints;
import dev.steadygain.log.text.TextLine;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chosen columns of a sender's rows, as they come and with no regard to time. The layout is learned
 * from the first lines, as a log's is, and the rows among those are not lost.
 */
public final class RowStream {
  private static final int MIN_ROWS = 3;
  private static final int ENOUGH_LINES = 12;
  private static final int LINES_BEFORE_REFUSAL = 100;
  private static final int MAX_LINES = 2000;
  private static final int MAX_BYTES = 2 << 20;
  private static final int MAX_LISTED = 24;
  private static final long POLL_MILLIS = 20;
  private static final long PATIENCE_MILLIS = 500;
  private static final long DOUBT_MILLIS = 3000;
  private static final long REFUSAL_MILLIS = 5000;

  /** Senders write no decimal commas where two whole numbers would look the same. */
  private static final TextHints HINTS = new TextHints(null, null, true, NumberParser.Rounding.JDK);

  private final LineReader lines;
  private final List<String> wanted;
  private final LongConsumer skipped;
  private final Consumer<String> doubts;
  private final RowTally tally = new RowTally();
  private final LogRow row;
  private final Queue<TextLine> unread = new ArrayDeque<>();
  private @Nullable RowParser parser;
  private long above;
  private long skippedAtLastRow;
  private boolean doubted;

  /**
   * Prepares to read, without doing so.
   *
   * @param wanted each a label, a header's name or a number from 1
   * @param skipped hears the number of lines so far that held no row
   * @param doubts hears, once, why lines keep coming and rows do not
   */
  public RowStream(
      InputStream in, List<String> wanted, LongConsumer skipped, Consumer<String> doubts) {
    lines = new LineReader(new LiveInput(in, true));
    this.wanted = wanted;
    this.skipped = skipped;
    this.doubts = doubts;
    row = new LogRow(wanted.size(), wanted.size());
  }

  /**
   * Waits for the next row, whose empty cells are NaN. Returns false at the end.
   *
   * @throws InputException if the text has no rows, or lacks one of the columns
   */
  public boolean next(double[] values) throws IOException {
    if (parser == null) {
      parser = learn();
    }
    while (parser != null && (!unread.isEmpty() || lines.next())) {
      TextLine line = unread.isEmpty() ? lines.line() : unread.remove();
      boolean isRow = parser.parse(line, row);
      skipped.accept(above + tally.skipped());
      if (isRow) {
        System.arraycopy(row.values, 0, values, 0, values.length);
        skippedAtLastRow = tally.skipped();
        return true;
      }
      if (tally.skipped() - skippedAtLastRow == LINES_BEFORE_REFUSAL) {
        doubt(
            LINES_BEFORE_REFUSAL
                + " lines in a row, such as "
                + LogText.quote(line.text())
                + ", were unlike the first rows");
      }
    }
    return false;
  }

  /** Returns null if the text ends with nothing in it. */
  private @Nullable RowParser learn() throws IOException {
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
      long patience = sample.size() > ENOUGH_LINES ? PATIENCE_MILLIS : 3 * PATIENCE_MILLIS;
      if (sample.size() > tried && waited > Math.max(patience, nextTry)) {
        tried = sample.size();
        nextTry = waited + PATIENCE_MILLIS / 2;
        try {
          return parserFor(sample, MIN_ROWS);
        } catch (InputException e) {
          if (sample.size() >= LINES_BEFORE_REFUSAL && waited > REFUSAL_MILLIS) {
            throw e;
          }
          if (sample.size() > ENOUGH_LINES && waited > DOUBT_MILLIS) {
            doubt("still waiting, since " + e.getMessage());
          }
        }
      }
    }
    return sample.stream().allMatch(TextLine::isBlank) ? null : parserFor(sample, 1);
  }

  private void doubt(String reason) {
    if (!doubted) {
      doubted = true;
      doubts.accept(reason);
    }
  }

  private RowParser parserFor(List<TextLine> sample, int fewestRows) {
    TableExtent table;
    int[] rows = new int[1];
    try {
      table = new TableExtent(sample, HINTS, wanted);
      table.forEachRow(cells -> rows[0]++);
    } catch (InputException e) {
      // Its advice is of flags that only the readers of logs have.
      throw noRows(sample);
    }
    if (rows[0] < fewestRows) {
      throw noRows(sample);
    }
    int[] columns = wanted.stream().mapToInt(name -> column(table, name)).toArray();
    unread.addAll(table.body);
    List<TextLine> preamble =
        table.preamble.stream().filter(line -> !line.isBlank() && !line.isComment()).toList();
    above =
        (long) preamble.size()
            - (preamble.stream().anyMatch(line -> isHeader(table, line)) ? 1 : 0);
    return new RowParser(table, columns, tally);
  }

  private static boolean isHeader(TableExtent table, TextLine line) {
    String name = table.headings.get(table.headings.size() - 1).text();
    return table.dialect.splitter() instanceof DelimitedSplitter
        && !name.isEmpty()
        && line.text().contains(name);
  }

  private static InputException noRows(List<TextLine> sample) {
    return new InputException(
        "no rows of numbers were found in "
            + LogText.count(sample.size(), "line")
            + ", of which the last is "
            + LogText.quote(sample.get(sample.size() - 1).text())
            + ". Send lines such as 1.5,20 or level:1.5 temp:20");
  }

  private static int column(TableExtent table, String name) {
    int[] all =
        IntStream.range(0, table.headings.size())
            .filter(i -> table.shape.kind(i) == Dialect.Kind.NUMBER || isSparse(table, i))
            .toArray();
    boolean numbered = name.matches("\\d{1,9}");
    int best = Arrays.stream(all).map(i -> table.headings.get(i).fit(name)).max().orElse(0);
    int[] fitting =
        Arrays.stream(all)
            .filter(
                i ->
                    numbered
                        ? i + 1 == Integer.parseInt(name)
                        : best > 0 && table.headings.get(i).fit(name) == best)
            .toArray();
    if (fitting.length != 1) {
      throw new InputException(
          (fitting.length == 0 ? "there is no column " : "several columns are called ")
              + LogText.quote(name)
              + ". Give from the name or the number of one of these: "
              + Arrays.stream(all)
                  .limit(MAX_LISTED)
                  .mapToObj(table::describe)
                  .collect(Collectors.joining(", ")));
    }
    return fitting[0];
  }

  /** A column that has been empty so far may yet have readings. */
  private static boolean isSparse(TableExtent table, int column) {
    return table.shape.kind(column) == Dialect.Kind.EMPTY;
  }
}
