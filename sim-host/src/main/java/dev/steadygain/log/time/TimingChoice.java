package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.time.TimeRequest.TimingMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads ahead in a log, and decides between a grid of ticks and the rows' own times. */
public final class TimingChoice {
  private static final int MAX_ROWS = 1 << 15;
  private static final int MAX_NUMBERS = 1 << 19;
  private static final long PATIENCE_MILLIS = 1000;

  /**
   * The rows to be timed.
   *
   * @param shape a row as the source fills it
   * @param live whether the source may have to be waited for
   * @param hasMore whether rows past the table's lines are likely to be at hand
   * @param fused whether signals come from several series, each in rows of its own
   */
  public record TimedInput(
      RowSource rows, LogRow shape, boolean live, boolean hasMore, boolean fused) {}

  /** One way to take the rows, and the first rows taken that way. */
  private record Candidate(Gathering.Rule rule, List<LogRow> rows, Spacing spacing) {}

  private record Grid(Candidate candidate, Timebase timebase, GridTrial trial) {}

  private final TableExtent table;
  private final TimeColumn time;
  private final TimeRequest request;
  private final TimedInput input;
  private final RowTally tally;
  private Lookahead ahead;
  private final List<String> notes = new ArrayList<>();
  private @Nullable InputException mismatch;

  private TimingChoice(
      TableExtent table, TimeColumn time, TimeRequest request, TimedInput input, RowTally tally) {
    this.table = table;
    this.time = time;
    this.request = request;
    this.input = input;
    this.tally = tally;
    ahead =
        lookahead(
            table.recording ? input.rows() : new ClockRepair(lookahead(input.rows()), time, tally));
  }

  public static RowTiming of(
      TableExtent table,
      @Nullable TimeColumn time,
      TimeRequest request,
      TimedInput input,
      RowTally tally)
      throws IOException {
    if (request.mode() == TimingMode.STAMPS && request.gridOnly() != null) {
      throw new InputException(request.gridOnly() + "; leave out --timing stamps");
    }
    if (time != null) {
      return new TimingChoice(table, time, request, input, tally).choose();
    }
    refuseWithoutTime(request);
    Timebase timebase = Timebase.counted(table, request);
    Lookahead rows = new Lookahead(input.rows(), input.shape(), input.live());
    RowSource joined =
        input.fused() ? new Gathering(rows, new Gathering.Rule(0, false), tally) : rows;
    return new RowTiming(
        timebase,
        new CountedRows(joined, timebase.rate(), tally),
        false,
        input.fused(),
        0,
        List.of());
  }

  private static void refuseWithoutTime(TimeRequest request) {
    if (request.mode() == TimingMode.STAMPS || request.mode() == TimingMode.ON_CHANGE) {
      throw new InputException(
          (request.mode() == TimingMode.STAMPS ? "--timing stamps" : "--on-change")
              + " needs the time of each row; name its column with --time COLUMN, and its unit with"
              + " --time-unit");
    }
  }

  private RowTiming choose() throws IOException {
    boolean atHand = input.hasMore() && !table.recording;
    int most = Math.min(MAX_ROWS, MAX_NUMBERS / input.shape().values.length);
    ahead.take(false);
    ahead.reach(table.body.size(), PATIENCE_MILLIS);
    if (atHand) {
      ahead.reach(most, PATIENCE_MILLIS);
    }
    if (time.isInSeconds() && ResentRows.areAmong(ahead.held())) {
      int held = ahead.held().size();
      ahead = lookahead(new ResentRows(ahead, input.shape(), tally));
      ahead.reach(held, PATIENCE_MILLIS);
    }
    Candidate plain = candidate(input.fused() ? new Gathering.Rule(0, false) : Gathering.Rule.NONE);
    Timebase.refuseOddTimes(table, time, plain.spacing());
    if (request.mode() == TimingMode.ON_CHANGE) {
      return onChange(plain);
    }
    String sign =
        table.recording
            ? ""
            : OnChangeSigns.find(plain.rows(), table.headings.get(time.column), plain.spacing());
    if (!sign.isEmpty()) {
      notes.add(
          "the log looks written on change, as "
              + sign
              + "; if no row means no change, give --on-change");
    }
    return request.mode() == TimingMode.STAMPS ? stamps(plain) : gridIfItFits(plain);
  }

  private RowTiming gridIfItFits(Candidate plain) throws IOException {
    Grid best = grid(plain);
    boolean clean = best != null && best.trial().fits() && best.timebase().slack() < 0.25;
    Candidate valued = plain;
    if (!clean && !table.recording && plain.rows().stream().anyMatch(TimingChoice::hasEmptyCell)) {
      valued = candidate(new Gathering.Rule(0, true));
      best = better(best, grid(valued));
      if (request.rate().isPresent()
          && input.shape().values.length > 1
          && (best == null || !best.trial().fits())) {
        double tick = Timebase.stamped(table, time, valued.spacing(), request).tick();
        best = better(best, grid(candidate(new Gathering.Rule(0.95 * tick, true))));
      }
    }
    if (best != null
        && (best.trial().fits() || request.mode() == TimingMode.GRID || !best.timebase().known())) {
      return onGrid(best);
    }
    if (mismatch != null
        && best == null
        && (request.mode() == TimingMode.GRID || isEvenAtItsOwnRate(valued))) {
      throw mismatch;
    }
    String why = best == null ? "they are uneven" : best.trial().fault();
    if (request.gridOnly() != null) {
      throw new InputException(
          "the rows fit no grid of ticks, as "
              + why
              + ", and "
              + request.gridOnly()
              + ". Give --timing grid to put them on one all the same, --on-change if no row means"
              + " no change, or --time none to take each row as one tick");
    }
    notes.add("each row is taken at its own time, as " + why);
    return stamps(plain);
  }

  private static boolean hasEmptyCell(LogRow row) {
    return Arrays.stream(row.values).anyMatch(Double::isNaN);
  }

  /** The later way of taking the rows must do better, since it passes over or joins some. */
  private static @Nullable Grid better(@Nullable Grid first, @Nullable Grid second) {
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    if (first.trial().fits()) {
      return second.trial().fits() && second.timebase().slack() < 0.25 ? second : first;
    }
    return second.trial().fits() || second.trial().dropped() < first.trial().dropped()
        ? second
        : first;
  }

  private boolean isEvenAtItsOwnRate(Candidate candidate) throws IOException {
    Spacing spacing = candidate.spacing();
    if (table.recording) {
      return spacing.isOnSomeGrid();
    }
    TimeRequest own = request.atOwnRate();
    Grid grid = tried(candidate, Timebase.onGrid(table, time, spacing, own));
    return (grid.trial().fits() && spacing.singles(grid.timebase().step()) >= 0.5)
        || tried(candidate, Timebase.spread(table, time, spacing, own)).trial().fits();
  }

  private @Nullable Grid grid(Candidate candidate) throws IOException {
    Spacing spacing = candidate.spacing();
    if (candidate.rule().dropsEmpty() && spacing.standsStill()) {
      return null;
    }
    Timebase timebase;
    try {
      timebase = Timebase.onGrid(table, time, spacing, request);
    } catch (InputException e) {
      if (request.rate().isEmpty() || Timebase.isIndex(table, time, spacing, request)) {
        throw e;
      }
      mismatch = e;
      return null;
    }
    if (candidate.rows().isEmpty()
        || spacing.standsStill()
        || (table.recording && spacing.isOnSomeGrid())) {
      return new Grid(candidate, timebase, new GridTrial(0, 0, 1, false));
    }
    Grid grid = tried(candidate, timebase);
    if (grid.trial().fits()
        || request.rate().isPresent()
        || !timebase.known()
        || !(spacing.repeatedShare() > 0.01)) {
      return grid;
    }
    Grid spread = tried(candidate, Timebase.spread(table, time, spacing, request));
    return spread.trial().fits() ? spread : grid;
  }

  private Grid tried(Candidate candidate, Timebase timebase) throws IOException {
    return new Grid(
        candidate,
        timebase,
        GridTrial.of(candidate.rows(), timebase, wraps(timebase), candidate.spacing()));
  }

  private RowTiming onGrid(Grid grid) {
    Timebase timebase = grid.timebase();
    if (timebase.slack() >= 0.5) {
      notes.add(0, "the times are coarse or come in bursts, so the rows are spread evenly");
    }
    if (grid.trial().moved() > grid.trial().allowed()) {
      notes.add(
          "the grid moves rows by up to "
              + LogText.number(Math.ceil(grid.trial().moved()))
              + " ticks");
    }
    TickGrid ticks =
        new TickGrid(taken(grid.candidate()), timebase, wraps(timebase), table.recording, tally);
    return timing(grid.candidate(), timebase, ticks);
  }

  private RowTiming stamps(Candidate plain) throws IOException {
    Candidate rows = plain;
    if (!table.recording && plain.rows().stream().anyMatch(TimingChoice::hasEmptyCell)) {
      // So many empty rows belong to other sensors, and would only falsify the usual step.
      boolean others =
          plain.rows().stream().filter(LogRow::isEmpty).count() > plain.rows().size() / 5;
      rows = candidate(new Gathering.Rule(0, others));
    }
    Timebase timebase = stampedTimebase(rows);
    return timing(
        rows,
        timebase,
        new StampedRows(taken(rows), timebase, wraps(timebase), table.recording, tally));
  }

  private RowTiming onChange(Candidate plain) {
    Timebase timebase = stampedTimebase(plain);
    StampedRows changes = new StampedRows(taken(plain), timebase, wraps(timebase), false, tally);
    return timing(plain, timebase, new HeldRows(changes, timebase.rate(), input.shape(), tally));
  }

  private Timebase stampedTimebase(Candidate candidate) {
    if (Timebase.isIndex(table, time, candidate.spacing(), request)
        && request.mode() == TimingMode.STAMPS) {
      refuseWithoutTime(request);
    }
    return Timebase.stamped(table, time, candidate.spacing(), request);
  }

  private RowTiming timing(Candidate candidate, Timebase timebase, Placement placement) {
    boolean sparse = input.fused() || candidate.rule().dropsEmpty();
    return new RowTiming(
        timebase,
        placement,
        placement instanceof StampedRows,
        sparse,
        candidate.spacing().first,
        List.copyOf(notes));
  }

  private Candidate candidate(Gathering.Rule rule) throws IOException {
    List<LogRow> rows = ahead.held();
    if (!rule.equals(Gathering.Rule.NONE)) {
      RowSource joined =
          new Gathering(
              new Lookahead(Lookahead.over(rows), input.shape(), false), rule, new RowTally());
      rows = new ArrayList<>();
      for (LogRow row = input.shape().blank(); joined.next(row, false); row = row.blank()) {
        rows.add(row);
      }
    }
    return new Candidate(
        rule,
        rows,
        new Spacing(
            rows.stream().limit(Spacing.SAMPLE_ROWS).mapToDouble(row -> row.time).toArray()));
  }

  private Lookahead taken(Candidate candidate) {
    return candidate.rule().equals(Gathering.Rule.NONE)
        ? ahead
        : lookahead(new Gathering(ahead, candidate.rule(), tally));
  }

  private Lookahead lookahead(RowSource source) {
    return new Lookahead(source, input.shape(), input.live());
  }

  private Wraps wraps(Timebase timebase) {
    return new Wraps(timebase, time.form(), table.recording);
  }
}
