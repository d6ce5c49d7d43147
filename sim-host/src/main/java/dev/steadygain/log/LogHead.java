package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.TextLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** The first lines of a log, from which all else is learned. */
final class LogHead {
  private static final int MAX_LINES = 2000;
  private static final int MAX_BYTES = 2 << 20;
  private static final long PATIENCE_MILLIS = 500;
  private static final int ENOUGH_LINES = 12;
  private static final int MIN_ROWS = 3;
  private static final int LINES_BEFORE_REFUSAL = 100;

  final List<TextLine> lines = new ArrayList<>();

  /** Whether a live source was not waited for. */
  boolean isImpatient;

  private final LineReader reader;
  private long bytes;

  LogHead(LineReader reader) {
    this.reader = reader;
  }

  void add(TextLine line) {
    lines.add(line);
    bytes += line.end;
  }

  /**
   * Reads as far as it may; from a live source, only until the lines so far make sense.
   *
   * @param take adds a line, or passes over it
   * @param learn makes something of the lines, or refuses them
   * @param convincing whether that will do without more lines
   */
  <T> T read(Consumer<TextLine> take, Function<List<TextLine>, T> learn, Predicate<T> convincing)
      throws IOException {
    long began = System.nanoTime();
    int tried = 0;
    while (lines.size() < MAX_LINES && bytes < MAX_BYTES) {
      while (lines.size() >= MIN_ROWS && lines.size() > tried && !reader.ready(20)) {
        long waited = (System.nanoTime() - began) / 1_000_000;
        if (waited > 3 * PATIENCE_MILLIS
            || (waited > PATIENCE_MILLIS && lines.size() > ENOUGH_LINES)) {
          tried = lines.size();
          try {
            T learned = learn.apply(lines);
            if (convincing.test(learned)) {
              isImpatient = true;
              return learned;
            }
          } catch (InputException e) {
            if (lines.size() >= LINES_BEFORE_REFUSAL) {
              throw e;
            }
          }
        }
      }
      if (!reader.next()) {
        break;
      }
      began = lines.size() < MIN_ROWS ? System.nanoTime() : began;
      take.accept(reader.line());
    }
    return learn.apply(lines);
  }

  /** Whether the log may go on below the lines that the table was learned from. */
  static boolean isFull(TableExtent table) {
    return table.preamble.size() + table.body.size() >= MAX_LINES;
  }

  static boolean hasEnoughRows(TableExtent table) {
    int[] rows = new int[1];
    table.forEachRow(row -> rows[0]++);
    return rows[0] >= MIN_ROWS;
  }
}
