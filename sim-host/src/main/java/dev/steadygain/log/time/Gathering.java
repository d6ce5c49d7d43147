package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import java.io.IOException;

/** Joins rows that each hold some of the signals, as where each sensor writes rows of its own. */
final class Gathering implements RowSource {
  /**
   * How rows are joined.
   *
   * @param window how much later than a row another may be that joins it, in the time's unit
   * @param dropsEmpty whether to pass over rows in which no signal has a value
   */
  record Rule(double window, boolean dropsEmpty) {
    static final Rule NONE = new Rule(-1, false);
  }

  private final Lookahead rows;
  private final Rule rule;
  private final RowTally tally;

  Gathering(Lookahead rows, Rule rule, RowTally tally) {
    this.rows = rows;
    this.rule = rule;
    this.tally = tally;
  }

  @Override
  public boolean next(LogRow row, boolean onlyIfAtHand) throws IOException {
    while (rows.next(row, onlyIfAtHand)) {
      while (hasRoom(row)) {
        LogRow next = rows.peek();
        if (next == null || !(next.time >= row.time && next.time - row.time <= rule.window())) {
          break;
        }
        if (!join(row, next)) {
          break;
        }
        rows.drop();
      }
      if (!(rule.dropsEmpty() && row.isEmpty())) {
        return true;
      }
      tally.add(Event.NO_VALUE, row.line);
    }
    return false;
  }

  /** An empty row must not lend its time to the next. */
  private boolean hasRoom(LogRow row) {
    boolean some = false;
    boolean all = true;
    for (double value : row.values) {
      some |= !Double.isNaN(value);
      all &= !Double.isNaN(value);
    }
    return !all && (some || !rule.dropsEmpty());
  }

  private boolean join(LogRow row, LogRow next) {
    for (int i = 0; i < row.values.length; i++) {
      boolean taken =
          rule.dropsEmpty()
              ? !Double.isNaN(row.values[i]) && !Double.isNaN(next.values[i])
              : row.given[i] && next.given[i];
      if (taken) {
        return false;
      }
    }
    if (next.isEmpty()) {
      tally.add(Event.NO_VALUE, next.line);
    } else if (next.time > row.time) {
      tally.add(Event.GATHERED, next.line);
    }
    for (int i = 0; i < row.values.length; i++) {
      row.values[i] = Double.isNaN(next.values[i]) ? row.values[i] : next.values[i];
      row.given[i] |= next.given[i];
    }
    return true;
  }
}
