package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.log.text.TimestampParser;
import java.io.IOException;
import java.util.Arrays;

/** Keeps a clock's own faults from costing more than their own rows: bad dates and wrong ones. */
final class ClockRepair implements RowSource {
  /** A fault is known by its end, which must come within so many rows. */
  static final int REACH = 256;

  static final long PATIENCE_MILLIS = 100;

  private static final double HOUR = 3600;

  /** A clock that was never set starts at this date, or at 1970. */
  private static final double YEAR_2000 = 946_684_800;

  private final Lookahead rows;
  private final RowTally tally;
  private final boolean dated;

  /** Whether the sampled hours all lie from 1 to 12, as with neither AM nor PM. */
  private final boolean twelveHours;

  private final double usual;
  private final CoarseRun coarse;
  private double last = Double.NaN;
  private double lastStep = Double.NaN;

  /** What undoes the settings of the clock so far. */
  private double shift;

  /** The rows left of a run with stray times, and the time at which the clock is right again. */
  private int strays;

  private double resumes;

  ClockRepair(Lookahead rows, TimeColumn time, RowTally tally) {
    this.rows = rows;
    this.tally = tally;
    dated = time.isDated();
    usual = time.spacing.standsStill() ? Double.POSITIVE_INFINITY : time.spacing.median();
    twelveHours =
        Arrays.stream(time.sampled)
            .map(seconds -> seconds % TimestampParser.DAY / HOUR)
            .noneMatch(hour -> hour < 1 || hour >= 13);
    coarse = new CoarseRun(rows);
  }

  @Override
  public boolean next(LogRow row, boolean onlyIfAtHand) throws IOException {
    while (rows.next(row, onlyIfAtHand)) {
      if (strays == 0 && Math.abs(row.time - last) > TickGrid.FAR * usual) {
        findReturn(row.time);
        if (strays == 1 && Double.isNaN(rightDate(row.time))) {
          // The placing of rows skips a lone one, and says which way it went.
          strays = 0;
          row.time += shift;
          return true;
        }
      }
      if (dated && strays == 0 && Math.abs(row.time - last - usual) > HOUR / 2) {
        followSetting(row);
      }
      if (mend(row)) {
        lastStep = row.time - last;
        last = row.time;
        row.time += shift;
        return true;
      }
    }
    return false;
  }

  /**
   * Lets time run on where the clock is first set, counts twelve hours, or is put back in autumn.
   */
  private void followSetting(LogRow row) throws IOException {
    double day = TimestampParser.DAY;
    boolean unset = Math.abs(last) < 30 * day || Math.abs(last - YEAR_2000) < 30 * day;
    if (unset && row.time > YEAR_2000 + 3650 * day && Double.isFinite(usual)) {
      shift -= row.time - last - usual;
      tally.add(Event.CLOCK_SET, row.line);
    } else if (twelveHours
        && Math.abs(row.time - day - last - usual) < usual / 2
        && row.time % day >= day / 2
        && last % day < day / 2) {
      // Midnight is written as 12:00, which is taken for noon until the wrap at 1:00.
      shift -= day;
    } else if (row.time < last
        && Math.abs(row.time + HOUR - last - usual) < usual / 2
        && row.time % day < 4 * HOUR) {
      LogRow next = rows.peek();
      if (next != null && next.time > row.time && next.time < last + usual / 2) {
        shift += HOUR;
        tally.add(Event.PUT_BACK, row.line);
      }
    }
  }

  private boolean mend(LogRow row) throws IOException {
    if (strays > 0) {
      strays--;
      row.time = rightDate(row.time);
      tally.add(Double.isNaN(row.time) ? Event.STRAY : Event.WRONG_DATE, row.line);
    } else if (Double.isNaN(row.time)) {
      row.time = between();
      tally.add(Double.isNaN(row.time) ? Event.NO_TIME : Event.BAD_DATE, row.line);
    } else if (coarse.spreads(row)) {
      tally.add(Event.COARSE, row.line);
    }
    return !Double.isNaN(row.time);
  }

  /** A jump is a fault if the clock jumps back to about where it should be. */
  private void findReturn(double time) throws IOException {
    double half = Math.abs(time - last) / 2;
    double before = time;
    for (int i = 0, count = rows.reach(REACH, PATIENCE_MILLIS); i < count; i++) {
      double then = rows.get(i).time;
      if (then >= last
          && then - last < Math.min(half, (i + 2) * TickGrid.FAR * usual)
          && Math.abs(then - before) > half) {
        strays = i + 1;
        resumes = then;
        return;
      }
      before = Double.isNaN(then) ? before : then;
    }
  }

  /** The time on the day that puts it among its neighbours, or NaN if only that will not do. */
  private double rightDate(double time) {
    double day = TimestampParser.DAY;
    double moved = time + day * (Math.floor((last - time) / day) + 1);
    return dated && moved < resumes && resumes - last < day ? moved : Double.NaN;
  }

  /** The time of a row that has none, going by the rows around it; NaN beside a gap. */
  private double between() throws IOException {
    int count = rows.reach(REACH, PATIENCE_MILLIS);
    int next = timed(0, count);
    if (next == count) {
      return lastStep > 0 && lastStep <= 1.5 * usual ? last + lastStep : Double.NaN;
    }
    double then = rows.get(next).time;
    if (Double.isNaN(last)) {
      int after = timed(next + 1, count);
      double step = after == count ? Double.NaN : (rows.get(after).time - then) / (after - next);
      return step > 0 && step <= 1.5 * usual ? then - (next + 1) * step : Double.NaN;
    }
    double step = (then - last) / (next + 2);
    return step >= 0 && step <= 1.5 * usual ? last + step : Double.NaN;
  }

  private int timed(int from, int count) {
    while (from < count && Double.isNaN(rows.get(from).time)) {
      from++;
    }
    return from;
  }
}
