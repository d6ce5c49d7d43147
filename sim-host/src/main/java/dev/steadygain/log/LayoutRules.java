package dev.steadygain.log;

import dev.steadygain.log.series.SeriesGuard;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowRules;
import dev.steadygain.log.table.StatusTexts;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.TimestampParser;
import dev.steadygain.log.text.TimestampParser.StampForm;
import dev.steadygain.log.time.DateParser;
import dev.steadygain.log.time.TimeColumn;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a log's layout to each row: its time, its series and its status. */
final class LayoutRules implements RowRules {
  /** Signals that share their rows share their series too, so a few speak for all. */
  private static final int GUARDED = 3;

  private final RowFilter filter;
  private final ColumnChoice choice;
  private final @Nullable TimeColumn time;
  private final boolean selects;
  private final boolean fuses;
  private final SeriesGuard[] guards;
  private final StatusTexts statuses = new StatusTexts();
  private final TimestampParser stamps = new TimestampParser();
  private final DateParser dates = new DateParser("dmy");

  LayoutRules(Layout layout, int signals) {
    filter = layout.filter();
    choice = layout.choice();
    time = choice.time;
    selects = !filter.takesAll();
    fuses = filter.fuses();
    guards =
        IntStream.range(0, selects ? signals : Math.min(signals, GUARDED))
            .mapToObj(layout::guard)
            .toArray(SeriesGuard[]::new);
  }

  @Override
  public int timeColumn() {
    return time == null ? -1 : time.column;
  }

  @Override
  public boolean readTime(Cells cells, LogRow row) {
    if (time == null) {
      return true;
    }
    row.time = time.read(cells);
    return !Double.isNaN(row.time) || (!fuses && time.hasBadDate(cells));
  }

  @Override
  public boolean takes(Cells cells) {
    return !selects || filter.takes(cells);
  }

  @Override
  public boolean holds(Cells cells, int signal) {
    return !selects || filter.wanted.get(signal).isIn(cells);
  }

  @Override
  public boolean admits(Cells cells, LogRow row) {
    for (int i = 0; i < guards.length; i++) {
      if (!guards[i].isIdle()
          && holds(cells, i)
          && !guards[i].admits(cells, row.time, !row.isEmpty())) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean vouchesForRows() {
    return selects || (time != null && time.form() == StampForm.NONE);
  }

  @Override
  public void annotate(Cells cells, LogRow row) {
    row.status = choice.status < 0 ? "" : statuses.text(cells, choice.status);
    if (choice.wallClock >= 0) {
      boolean dated = stamps.parse(cells, choice.wallClock) == StampForm.DATE_TIME;
      row.wallClock =
          dated
              ? Math.rint(1e3 * (dates.midnight(stamps, cells.lineNumber()) + stamps.seconds))
              : Double.NaN;
    }
  }
}
