package dev.steadygain.log.table;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Decoding;
import dev.steadygain.log.text.DelimitedSplitter;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.Dialect.CellKind;
import dev.steadygain.log.text.DialectGuess;
import dev.steadygain.log.text.LineStamp;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.Splitter;
import dev.steadygain.log.text.TextHints;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.text.TimestampParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The table within the first lines of a log: where its rows start, and what heads its columns. */
public final class TableExtent {
  private static final int CONVINCING_RUN = 3;
  private static final int RISING_ROWS = 20;

  public final Dialect dialect;
  public final RowShape shape;
  public final List<Heading> headings = new ArrayList<>();

  /** The lines above the first row. */
  public final List<TextLine> preamble;

  /** The lines from the first row on. */
  public final List<TextLine> body;

  /** Whether this is the output of {@code run} or {@code replay}. */
  public final boolean recording;

  /** Why a line that looks like a header was not taken for one, as a sentence; or empty. */
  public final String headerFault;

  private final List<TextLine> sample;
  private final List<CellKind[]> kinds = new ArrayList<>();
  private final Cells cells = new Cells();

  /** Finds the table; the wanted names help to tell a header from the settings above it. */
  public TableExtent(List<TextLine> sample, TextHints hints, List<String> wanted) {
    this.sample = sample;
    recording = isRecording(sample);
    dialect =
        recording
            ? new Dialect(
                new DelimitedSplitter(','), new NumberParser('.', false, hints.rounding()))
            : new DialectGuess(sample, hints).best();
    TimestampParser stamps = new TimestampParser();
    for (TextLine line : sample) {
      boolean whole = !line.isComment() && dialect.splitter().split(line, cells);
      kinds.add(
          IntStream.range(0, whole ? cells.count : 0)
              .mapToObj(column -> dialect.kind(cells, column, stamps))
              .toArray(CellKind[]::new));
    }
    dialect.restart();
    shape =
        RowShape.of(
            kinds, !dialect.splitter().splitsAt(' '), !dialect.splitter().headings().isEmpty());
    int run = shape.live().length == 0 ? -1 : firstRun();
    if (run < 0) {
      throw new InputException(
          sample.stream().allMatch(TextLine::isBlank)
              ? "the log is empty"
              : "no rows of numbers were found in the "
                  + LogText.count(sample.size(), "line")
                  + " read"
                  + "; if there are some, give --delimiter or --decimal");
    }
    int start;
    if (!dialect.splitter().headings().isEmpty()) {
      dialect.splitter().headings().forEach(text -> headings.add(Heading.of(text)));
      start = firstLabelled(dialect.splitter());
      headerFault = "";
    } else {
      while (run > 0
          && (isRowOfWords(run - 1)
              || (run > 1 && isRowOfWords(run - 2) && shape.fits(kinds.get(run - 1))))) {
        run--;
      }
      Header header = new Header(dialect, shape, wanted, firstRises(run));
      int last = header.find(sample.subList(0, run), this::isNumbersOnly);
      headings.addAll(header.headings());
      start = firstRowAfter(last, run);
      headerFault = header.fault();
    }
    preamble = sample.subList(0, start);
    body = sample.subList(start, sample.size());
    while (headings.size() < shape.width()) {
      headings.add(Heading.NONE);
    }
    nameFromRows();
  }

  public static boolean isRecording(List<TextLine> sample) {
    String first = sample.isEmpty() ? "" : sample.get(0).text();
    return first.startsWith("time,")
        && (first.endsWith("_sd,status") || first.endsWith("_sd,wall_clock,status"));
  }

  /** Shows the cells of each sampled row to an action. */
  public void forEachRow(Consumer<Cells> action) {
    for (int i = preamble.size(); i < sample.size(); i++) {
      TextLine line = sample.get(i);
      if (!line.isComment() && dialect.splitter().split(line, cells) && shape.fits(kinds.get(i))) {
        if (line.terminated || body.size() <= CONVINCING_RUN) {
          action.accept(cells);
        }
      }
    }
    dialect.restart();
  }

  /** A column as messages name it. */
  public String describe(int column) {
    String text = headings.get(column).text();
    return "column " + (column + 1) + (text.isEmpty() ? "" : " " + LogText.quote(text));
  }

  /** Where rows first follow each other; a line of numeric settings stands alone. */
  private int firstRun() {
    int run = -1;
    int length = 0;
    int longest = -1;
    int most = 0;
    for (int i = 0; i < sample.size() && most < CONVINCING_RUN; i++) {
      if (shape.fits(kinds.get(i))) {
        run = length++ == 0 ? i : run;
        if (length >= most) {
          longest = run;
          most = length;
        }
      } else if (Arrays.stream(kinds.get(i)).anyMatch(kind -> kind != CellKind.EMPTY)) {
        length = 0;
      }
    }
    return longest;
  }

  private int firstRowAfter(int header, int run) {
    int start = header + 1;
    while (start < run && !shape.fits(kinds.get(start)) && !isFlawedRow(start, header)) {
      start++;
    }
    return start;
  }

  /** A first row with no values, or with a spoilt or an extra one, is still a row. */
  private boolean isFlawedRow(int index, int header) {
    CellKind[] row = kinds.get(index);
    if (header >= 0
        && row.length >= shape.width()
        && row.length <= Math.max(shape.width(), headings.size())
        && Collections.frequency(Arrays.asList(row), CellKind.NUMBER)
            >= (row[0] == CellKind.EMPTY && row.length == 2 ? 1 : 2)) {
      return true;
    }
    return row.length == shape.width()
        && Arrays.stream(row).allMatch(kind -> kind == CellKind.EMPTY)
        && (header >= 0 || index == 0)
        && !sample.get(index).isBlank();
  }

  private boolean firstRises(int run) {
    double[] firsts =
        IntStream.range(run, sample.size())
            .filter(i -> shape.fits(kinds.get(i)) && dialect.splitter().split(sample.get(i), cells))
            .limit(RISING_ROWS)
            .mapToDouble(i -> dialect.numbers().parse(cells, 0))
            .toArray();
    return shape.kind(0) == CellKind.STAMP
        || (firsts.length > 2
            && IntStream.range(1, firsts.length).allMatch(i -> firsts[i] > firsts[i - 1]));
  }

  /** Among several series, one may have words for values, such as on and off. */
  private boolean isRowOfWords(int index) {
    CellKind[] row = kinds.get(index);
    return row.length == shape.width()
        && shape.kinds().contains(CellKind.TEXT)
        && LineStamp.end(sample.get(index)) < 0
        && Arrays.stream(shape.live())
            .anyMatch(i -> shape.kind(i) == CellKind.STAMP && row[i] == CellKind.STAMP);
  }

  private int firstLabelled(Splitter splitter) {
    int start = 0;
    while (splitter.split(sample.get(start), cells) && !shape.fits(kinds.get(start))) {
      start++;
    }
    splitter.restart();
    return start;
  }

  private boolean isNumbersOnly(int index) {
    CellKind[] row = kinds.get(index);
    return row.length > shape.width()
        && Arrays.stream(row).allMatch(kind -> kind == CellKind.NUMBER);
  }

  /** Takes units from values such as 3.2cm, and names from words as in "level 3.2 flow 0.4". */
  private void nameFromRows() {
    boolean[] named = new boolean[shape.width()];
    forEachRow(
        row -> {
          for (int column : shape.live()) {
            if (!named[column] && !Double.isNaN(dialect.numbers().parse(row, column))) {
              named[column] = true;
              String unit =
                  Decoding.text(row.bytes, dialect.numbers().unitStart(), row.end(column));
              Heading heading = headings.get(column);
              if (heading.text().isEmpty()
                  && column > 0
                  && shape.kind(column - 1) == CellKind.TEXT) {
                heading = nameFromWord(column - 1, row.text(column - 1));
              }
              headings.set(column, heading.orUnit(unit));
            }
          }
        });
  }

  /** A word that changes from row to row, or a topic, names a series and not the next column. */
  private Heading nameFromWord(int column, String word) {
    boolean topic = word.matches("[^\\s(\\[]*\\w\\w/\\S+");
    Cells other = new Cells();
    long others =
        IntStream.range(preamble.size(), sample.size())
            .filter(
                i ->
                    shape.fits(kinds.get(i))
                        && dialect.splitter().split(sample.get(i), other)
                        && !other.text(column).equals(word))
            .count();
    boolean first =
        shape.kinds().indexOf(CellKind.TEXT) == column
            && shape.kinds().lastIndexOf(CellKind.TEXT) == column;
    if (!first
        || !headings.get(column).text().isEmpty()
        || (!topic && others <= body.size() / 20)) {
      return Heading.of(word.replaceAll(" ?[:=]$", ""));
    }
    headings.set(column, Heading.of(topic ? "topic" : "series"));
    return Heading.of("value");
  }
}
