package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesMerge;
import dev.steadygain.log.series.SeriesSelection;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowParser;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Decoding;
import dev.steadygain.log.text.LineReader;
import dev.steadygain.log.text.LiveInput;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.TextLine;
import dev.steadygain.log.time.Placement;
import dev.steadygain.log.time.RowTiming;
import dev.steadygain.log.time.TimeRequest;
import dev.steadygain.log.time.Timebase;
import dev.steadygain.log.time.TimingChoice;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the rows of a log, on the model's ticks or each at its own time. It reads in
 * constant memory and makes no garbage for a row. A log that cannot be used gets an {@link
 * InputException}, from {@code open} or, for a fault further down, from {@link #next}.
 */
public final class LogReader implements AutoCloseable {
  private static final long PEEK_MILLIS = 100;
  private static final double NOTABLE_DRIFT = 0.002;

  private final InputStream source;
  private final String name;
  private final boolean live;
  private final LineReader lines;
  private final Layout layout;
  private final Iterator<TextLine> sampled;
  private final RowTally tally = new RowTally();
  private final RowParser parser;
  private final @Nullable SeriesMerge merge;
  private final RowTiming timing;
  private final Placement placement;
  private final boolean hasModelRate;
  private final LogRow row;
  private final double[] values;
  private final double[] references;
  private long used;
  private boolean hasValue;

  private LogReader(InputStream source, String name, boolean live, LogRequest request)
      throws IOException {
    this.source = source;
    this.name = name;
    this.live = live;
    TimeRequest timeRequest = request.timeRequest();
    hasModelRate = request.rate().isPresent();
    lines = new LineReader(new LiveInput(Decoding.open(source, request.options().encoding), live));
    layout = Layout.read(lines, request, tally);
    sampled = layout.table().body.iterator();
    references = new double[request.references().size()];
    row =
        new LogRow(
            layout.choice().columns.length - references.length, layout.choice().columns.length);
    values = references.length == 0 ? row.values : new double[row.signals];
    parser =
        new RowParser(
            layout.table(),
            layout.choice().columns,
            row.signals,
            new LayoutRules(layout, row.signals),
            tally);
    merge = layout.needsMerging() ? new SeriesMerge(this::read) : null;
    TimingChoice.TimedInput input =
        new TimingChoice.TimedInput(
            merge == null ? this::read : merge,
            row,
            live && merge == null,
            !layout.isImpatient(),
            layout.filter().fuses());
    timing = TimingChoice.of(layout.table(), layout.choice().time, timeRequest, input, tally);
    placement = timing.placement();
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
      if (placement.next(row)) {
        account();
        return true;
      }
      layout.filter().requireSeen();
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

  private void account() {
    used += placement.isRepeat() ? 0 : 1;
    for (int i = 0; i < values.length; i++) {
      if (!row.given[i] && !timing.sparse()) {
        tally.add(RowTally.Event.MISSING, row.line);
      }
      hasValue |= !Double.isNaN(row.values[i]);
    }
    if (references.length > 0) {
      System.arraycopy(row.values, 0, values, 0, values.length);
      System.arraycopy(row.values, values.length, references, 0, references.length);
    }
  }

  /**
   * The row's tick: 0 for the first, then strictly increasing, with a jump for a gap. At time
   * stamps, the row's number.
   */
  public long tick() {
    return placement.tick();
  }

  /** The seconds since the first row. They never fall, but at time stamps they may repeat. */
  public double time() {
    return placement.seconds();
  }

  /** Whether each row is at its own {@link #time}, and not on a tick. */
  public boolean isStamped() {
    return timing.stamped();
  }

  /** Whether, with {@code --on-change}, the row only repeats the last readings. */
  public boolean isRepeat() {
    return placement.isRepeat();
  }

  /** Whether the row is the first of a later run, in a recording that was appended to. */
  public boolean startsRun() {
    return placement.startsRun();
  }

  /** The tick that a recording's row had in its own run. */
  public long recordedTick() {
    return Math.round(row.time * rate());
  }

  /** Whether a recording dates its rows. */
  public boolean hasWallClock() {
    return layout.choice().wallClock >= 0;
  }

  /** The row's date in such a recording, in milliseconds since 1970, or NaN. */
  public double wallClock() {
    return row.wallClock;
  }

  /** The row's value of each signal, in the request's order, NaN where missing. Do not keep it. */
  public double[] values() {
    return values;
  }

  /** The same for each reference. */
  public double[] references() {
    return references;
  }

  /** The row's cell in the log's status column, interned; empty if there is none. */
  public String status() {
    return row.status;
  }

  /** The column of each signal, in the request's order. */
  public List<LogColumn> columns() {
    return IntStream.range(0, values.length).mapToObj(this::column).toList();
  }

  /** Ticks a second: the request's rate, else that of the log's first rows, else 1. */
  public double rate() {
    return timing.timebase().rate();
  }

  /** The rate by the log's own clock, over all rows read so far; else {@link #rate}. */
  public double measuredRate() {
    double step = isTimed() ? placement.measuredStep() : Double.NaN;
    return step > 0 ? Timebase.tidyRate(step / rate()) : rate();
  }

  /** Whether the log shows or states its period. If not, {@link #rate} was taken on trust. */
  public boolean isTimed() {
    return timing.timebase().known();
  }

  /** Whether {@link #rate} rests on a default: a period of 1, or seconds for times with no unit. */
  public boolean isRateGuessed() {
    return timing.timebase().guessed();
  }

  /** The first row's time in seconds: from 1970 for a date, from midnight for a clock, else 0. */
  public double startTime() {
    return timing.timebase().origin() + timing.start() * timing.timebase().unit();
  }

  /** Whether the log is the output of {@code run} or {@code replay}. */
  public boolean isRecording() {
    return layout.table().recording;
  }

  /** The tick at which a recording's first row was written; 0 for any other log. */
  public long firstTick() {
    return isRecording() && !isStamped() ? Math.round(startTime() * rate()) : 0;
  }

  /** The share of a file that has been read; NaN for a pipe. */
  public double shareRead() {
    try {
      return !live && source instanceof FileInputStream file
          ? (double) file.getChannel().position() / (double) file.getChannel().size()
          : Double.NaN;
    } catch (IOException e) {
      return Double.NaN;
    }
  }

  /** Runs an action, such as flushing output, before each read that may have to wait. */
  public void beforeWaiting(Runnable action) {
    lines.beforeRead(action);
  }

  /** What was understood of the layout, columns and time, in a few lines with no last line end. */
  public String understood() {
    TableExtent table = layout.table();
    StringJoiner text = new StringJoiner("\n  ");
    text.add(
        name + ": " + table.dialect.describe() + ", rows from line " + table.body.get(0).number);
    for (int i = 0; i < row.values.length; i++) {
      LogColumn column = column(i);
      SeriesSelection series = layout.filter().wanted.get(i).series();
      boolean shown = table.headings.get(column.number() - 1).text().contains(column.unit());
      text.add(
          (i >= row.signals ? "reference" : column.signal().isEmpty() ? "signal" : column.signal())
              + ": "
              + table.describe(column.number() - 1)
              + (series == null ? "" : " of " + LogText.quoteWhole(series.value))
              + (shown ? "" : ", in " + LogText.printable(column.unit())));
    }
    text.add("time: " + timing.timebase().account());
    timing.notes().forEach(text::add);
    return text.toString();
  }

  private LogColumn column(int index) {
    WantedColumn wanted = layout.filter().wanted.get(index);
    int place = layout.choice().columns[index];
    Heading heading = layout.table().headings.get(place);
    boolean byValues =
        wanted.series() != null
            || (!parser.unit(index).isEmpty() && Heading.of(heading.text()).unit().isEmpty());
    String unit =
        byValues && !(parser.unit(index).isEmpty() && heading.text().contains(heading.unit()))
            ? parser.unit(index)
            : heading.unit();
    return new LogColumn(
        wanted.name(),
        place + 1,
        wanted.series() != null && wanted.column() == null ? wanted.series().value : heading.name(),
        unit);
  }

  /** The rows used and skipped so far, and why, in a few lines with no last line end. */
  public String summary() {
    return name + ": " + String.join("\n", tally.describe(used)) + rateCaution();
  }

  /** Whether the log looks written on change, or its clock runs off the model's rate. */
  public boolean isTimingInDoubt() {
    return !rateCaution().isEmpty()
        || timing.notes().stream().anyMatch(note -> note.endsWith("--on-change"));
  }

  /** A grid follows a clock that runs a little off, and so stretches the log's time. */
  private String rateCaution() {
    double off = rate() / measuredRate() - 1;
    if (!hasModelRate
        || !(Math.abs(off) > NOTABLE_DRIFT
            && Math.abs(off) * (double) used > 1.5 + 2 * timing.timebase().slack())) {
      return "";
    }
    return String.format(
        Locale.ROOT,
        "%n  the rows are %s apart but were taken as %s, so times and rates of change are %.1f%%"
            + " off; set rate = %s, or give --timing stamps",
        LogText.duration(1 / measuredRate()),
        LogText.duration(1 / rate()),
        100 * Math.abs(off),
        LogText.number(measuredRate()));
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
    if (merge != null) {
      release(merge);
    }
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

  private static void release(Closeable in) {
    try {
      in.close();
    } catch (IOException ignored) {
      // Nothing is kept of it, so nothing is lost.
    }
  }
}
