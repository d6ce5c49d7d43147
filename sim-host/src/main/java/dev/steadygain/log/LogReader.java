package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.text.Decoding;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.LiveInput;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.time.TickGrid;
import dev.steadygain.log.time.TimeColumn;
import dev.steadygain.log.time.Timebase;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the rows of a log, on the model's time grid. It reads in constant memory and makes
 * no garbage for a row. A log that cannot be used gets an {@link InputException}, from {@code open}
 * or, for a fault further down, from {@link #next}.
 */
public final class LogReader implements AutoCloseable {
  private static final long PEEK_MILLIS = 100;

  private final InputStream source;
  private final String name;
  private final LineReader lines;
  private final Layout layout;
  private final Iterator<TextLine> sampled;
  private final RowTally tally = new RowTally();
  private final RowParser parser;
  private final @Nullable TickGrid grid;
  private LogRow row;
  private LogRow ahead;
  private boolean isAhead;
  private long tick = -1;
  private long used;
  private boolean hasValue;

  private LogReader(InputStream source, String name, boolean live, LogRequest request)
      throws IOException {
    this.source = source;
    this.name = name;
    lines = new LineReader(new LiveInput(Decoding.open(source, request.options().encoding), live));
    layout = Layout.read(lines, request);
    sampled = layout.table().body.iterator();
    parser = new RowParser(layout.table(), layout.choice(), tally);
    TimeColumn time = layout.choice().time;
    grid =
        time == null
            ? null
            : new TickGrid(layout.timebase(), time.form(), layout.table().recording, tally);
    row = new LogRow(layout.choice().columns.length);
    ahead = new LogRow(row.values.length);
  }

  /** Opens a file, a named pipe or a device; the path {@code -} is standard input. */
  public static LogReader open(Path path, LogRequest request) {
    if (path.toString().equals("-")) {
      return open(System.in, "standard input", request);
    }
    if (Files.isDirectory(path) || !Files.exists(path)) {
      throw new InputException(
          path
              + (Files.exists(path)
                  ? " is a folder; give a log file"
                  : ": no such file; check the name and the folder"));
    }
    try {
      return open(
          new FileInputStream(path.toFile()), path.toString(), !Files.isRegularFile(path), request);
    } catch (IOException e) {
      throw new InputException(
          "cannot read " + e.getMessage() + "; check that this user may read it", e);
    }
  }

  /** Reads from a stream, which may be live, and closes it in the end. Messages use the name. */
  public static LogReader open(InputStream in, String name, LogRequest request) {
    return open(in, name, true, request);
  }

  private static LogReader open(InputStream in, String name, boolean live, LogRequest request) {
    try {
      return new LogReader(in, name, live, request);
    } catch (IOException | InputException e) {
      release(in);
      throw refusal(name, e);
    }
  }

  /** Moves to the next row, and returns false at the end. */
  public boolean next() {
    try {
      while (take()) {
        if (place()) {
          used++;
          for (int i = 0; !hasValue && i < row.values.length; i++) {
            hasValue = !Double.isNaN(row.values[i]);
          }
          return true;
        }
      }
    } catch (IOException | InputException e) {
      throw refusal(name, e);
    }
    if (used == 0) {
      throw new InputException(
          name + ": no row could be used. " + String.join("\n", tally.describe(0)));
    }
    if (!hasValue && !isRecording()) {
      throw new InputException(
          name
              + ": no row has a value in "
              + layout.table().describe(layout.choice().columns[0])
              + "; choose another with --column");
    }
    return false;
  }

  /** The row's tick: 0 for the first, then strictly increasing, with a jump for a gap. */
  public long tick() {
    return tick;
  }

  /** The row's value of each signal, in the request's order, NaN where missing. Do not keep it. */
  public double[] values() {
    return row.values;
  }

  /** The row's cell in the log's status column, interned; empty if there is none. */
  public String status() {
    return row.status;
  }

  /** The column of each signal, in the request's order. */
  public List<LogColumn> columns() {
    return layout.columns();
  }

  /** Ticks a second: the request's rate, else that of the log's first rows, else 1. */
  public double rate() {
    return layout.timebase().rate();
  }

  /** The rate by the log's own clock, over all rows read so far; else {@link #rate}. */
  public double measuredRate() {
    double step = grid == null || !isTimed() ? Double.NaN : grid.measuredStep();
    return step > 0 ? Timebase.tidyRate(step / rate()) : rate();
  }

  /** Whether the log shows or states its period. If not, {@link #rate} was taken on trust. */
  public boolean isTimed() {
    return layout.timebase().known();
  }

  /** Whether {@link #rate} rests on a default: a period of 1, or seconds for times with no unit. */
  public boolean isRateGuessed() {
    return layout.timebase().guessed();
  }

  /** The first row's time in seconds: from 1970 for a date, from midnight for a clock, else 0. */
  public double startTime() {
    TimeColumn time = layout.choice().time;
    Timebase timebase = layout.timebase();
    return timebase.origin() + (time == null ? 0 : time.spacing.first * timebase.unit());
  }

  /** Whether the log is the output of {@code run} or {@code replay}. */
  public boolean isRecording() {
    return layout.table().recording;
  }

  /** The tick at which a recording's first row was written; 0 for any other log. */
  public long firstTick() {
    return isRecording() ? Math.round(startTime() * rate()) : 0;
  }

  /** Runs an action, such as flushing output, before each read that may have to wait. */
  public void beforeWaiting(Runnable action) {
    lines.beforeRead(action);
  }

  /** What was understood of the layout, columns and time, in a few lines with no last line end. */
  public String understood() {
    return name + ": " + String.join("\n", layout.describe());
  }

  /** The rows used and skipped so far, and why, in a few lines with no last line end. */
  public String summary() {
    return name + ": " + String.join("\n", tally.describe(used));
  }

  /** The rows that {@link #next} has given. */
  public long rowsUsed() {
    return used;
  }

  /** The lines below the header that were left out, not counting blank ones and comments. */
  public long rowsSkipped() {
    return tally.skipped();
  }

  @Override
  public void close() {
    release(source);
  }

  private boolean take() throws IOException {
    if (!isAhead) {
      return read(row, false);
    }
    LogRow spare = row;
    row = ahead;
    ahead = spare;
    isAhead = false;
    return true;
  }

  private boolean place() throws IOException {
    if (grid == null) {
      int lost = used == 0 ? 0 : row.lostBefore;
      if (lost > 0) {
        tally.gap(lost, row.line);
      }
      tick += 1 + lost;
      return true;
    }
    isAhead = grid.isDoubtful(row.time) && read(ahead, true);
    boolean placed = grid.place(row, isAhead ? ahead.time : Double.NaN);
    tick = grid.tick();
    return placed;
  }

  private boolean read(LogRow into, boolean onlyIfAtHand) throws IOException {
    while (sampled.hasNext()) {
      if (parser.parse(sampled.next(), into)) {
        return true;
      }
    }
    while ((!onlyIfAtHand || lines.ready(PEEK_MILLIS)) && lines.next()) {
      if (parser.parse(lines.line(), into)) {
        return true;
      }
    }
    return false;
  }

  private static InputException refusal(String name, Exception cause) {
    String what = cause instanceof IOException ? ": cannot be read: " : ": ";
    return new InputException(name + what + cause.getMessage(), cause);
  }

  private static void release(InputStream in) {
    try {
      in.close();
    } catch (IOException ignored) {
      // Nothing was written, so nothing is lost.
    }
  }
}
