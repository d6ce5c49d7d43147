package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeNames;
import dev.steadygain.log.table.TimeScale;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect.CellKind;
import dev.steadygain.log.text.LogText;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which of a table's columns is its clock. */
public final class ClockChoice {
  private static final String SAMPLED_AT = "(?i).*header[./]stamp([./]secs?)?|timestamp_sample";

  private final TableExtent table;
  private final @Nullable String dateOrder;
  private final @Nullable CalendarColumns parts;
  private final Map<Integer, TimeColumn> read = new HashMap<>();

  public ClockChoice(TableExtent table, @Nullable String dateOrder) {
    this.table = table;
    this.dateOrder = dateOrder;
    parts = table.recording ? null : CalendarColumns.of(table);
  }

  public TimeColumn in(int column) {
    return read.computeIfAbsent(column, chosen -> new TimeColumn(table, chosen, parts, dateOrder));
  }

  /**
   * Prefers a time by name, then a clock or date, then an index, then an even first column; but
   * never a clock that is sparse, stands or is coarse to one that is not.
   */
  public @Nullable TimeColumn find(IntPredicate isFree) {
    int[] free = Arrays.stream(table.shape.live()).filter(isFree).toArray();
    int[] clocks =
        Stream.<IntPredicate>of(
                i -> !isPart(i) && isNamedTime(i) && in(i).spacing.seldomFalls(),
                i -> table.shape.kind(i) == CellKind.STAMP,
                i -> isPart(i) && !in(i).companions.isEmpty(),
                i -> !isPart(i) && isNamedTime(i))
            .flatMapToInt(test -> Arrays.stream(free).filter(test))
            .distinct()
            .toArray();
    int column =
        clocks.length > 0
            ? best(clocks)
            : Arrays.stream(free).filter(this::isCounter).findFirst().orElse(-1);
    if (column < 0) {
      IntStream.range(0, table.headings.size()).forEach(this::refuseUnreadableTime);
    }
    return column < 0 || (table.shape.live().length == 1 && !isNamedTime(column))
        ? null
        : in(column);
  }

  private int best(int[] clocks) {
    int best = clocks[0];
    for (int clock : clocks) {
      // ROS and PX4 stamp a message when it is sampled, and again, less evenly, when it is logged.
      if (table.headings.get(clock).text().matches(SAMPLED_AT)
          && !in(best).spacing.isEven()
          && isSound(clock)
          && flaws(in(clock)) == 0
          && in(clock).spacing.isEven()) {
        return clock;
      }
    }
    for (int i = 1; i < clocks.length && flaws(in(best)) > 0; i++) {
      best = isSound(clocks[i]) && flaws(in(clocks[i])) < flaws(in(best)) ? clocks[i] : best;
    }
    return best;
  }

  private boolean isSound(int column) {
    try {
      return in(column).spacing.seldomFalls();
    } catch (InputException e) {
      return false;
    }
  }

  private static int flaws(TimeColumn time) {
    if (time.spacing.standsStill() && !time.spacing.isEmpty()) {
      return 3;
    }
    return time.coverage < 0.9 ? 2 : time.spacing.repeatedShare() > 0.2 ? 1 : 0;
  }

  /** Whether a column is a part of the date, such as its month. */
  public boolean isPart(int column) {
    return parts != null && parts.columns().contains(column);
  }

  public boolean isNamedTime(int column) {
    Heading heading = table.headings.get(column);
    if (table.shape.kind(column) != CellKind.NUMBER || !TimeNames.isTime(heading)) {
      return false;
    }
    // A column such as "loop time", or the year of a date, is not the time of the rows.
    Spacing spacing = in(column).spacing;
    boolean plain = heading.fit("time") > 0 || heading.fit("timestamp") > 0;
    return plain || spacing.advances() || (spacing.isEmpty() && column == 0);
  }

  public boolean isCounter(int column) {
    Heading heading = table.headings.get(column);
    boolean index = TimeNames.isIndex(heading);
    boolean first =
        Arrays.stream(table.shape.live())
            .noneMatch(i -> i < column && table.shape.kind(i) == CellKind.NUMBER);
    boolean measured = !heading.unit().isEmpty() && TimeScale.named(heading.unit()) == null;
    if (table.shape.kind(column) != CellKind.NUMBER || !(index || (first && !measured))) {
      return false;
    }
    Spacing spacing = in(column).spacing;
    // A reading may rise unevenly too, but seldom from the present day's Unix time.
    boolean unix =
        heading.text().isEmpty()
            && TimeUnits.USUAL.stream().anyMatch(scale -> TimeUnits.isUnixTime(spacing, scale));
    return spacing.risingShare() >= 0.8
        && (index || spacing.isEven() || in(column).hasFraction() || unix);
  }

  /** To pass over such a column would leave the log's rate unchecked. */
  private void refuseUnreadableTime(int column) {
    if (table.shape.kind(column) == CellKind.TEXT && TimeNames.isTime(table.headings.get(column))) {
      table.forEachRow(
          row -> {
            if (row.text(column).chars().anyMatch(Cells::isDigit)) {
              throw new InputException(
                  table.describe(column)
                      + " holds times such as "
                      + LogText.quote(row.text(column))
                      + ", which cannot be read; write them as numbers or as 2024-03-04 10:00:00,"
                      + " or give --time none for evenly spaced rows");
            }
          });
    }
  }
}
