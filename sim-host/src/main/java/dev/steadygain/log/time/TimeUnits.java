package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeNames;
import dev.steadygain.log.table.TimeScale;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.TimestampParser;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the unit of a time column, from its heading and the size of its numbers. */
final class TimeUnits {
  static final List<TimeScale> USUAL =
      List.of(
          TimeScale.SECONDS, TimeScale.MILLISECONDS, TimeScale.MICROSECONDS, TimeScale.NANOSECONDS);

  /** Few logs have rows so many seconds apart, unless that is a round time on a clock. */
  private static final double LONG_STEP = 500;

  private TimeUnits() {}

  /** The units that the column may be in, the likeliest first. */
  static List<TimeScale> of(
      TableExtent table, TimeColumn time, Spacing spacing, @Nullable TimeScale given) {
    Heading heading = table.headings.get(time.column);
    TimeScale named = TimeNames.scale(heading);
    if (given != null) {
      return List.of(given);
    } else if (time.form() == TimestampParser.StampForm.SHORT_CLOCK) {
      return List.of(TimeScale.SECONDS, TimeScale.MINUTES);
    } else if (time.isInSeconds() || table.recording || isYears(table, time)) {
      return List.of(TimeScale.SECONDS);
    } else if (named != null) {
      return List.of(named);
    } else if (TimeNames.isIndex(heading) && !spacing.isEmpty() && spacing.isSparse(1)) {
      return List.of(TimeScale.INDEX);
    } else if (isPx4(table, time, spacing)) {
      return first(TimeScale.MICROSECONDS);
    }
    for (TimeScale scale : USUAL.subList(1, USUAL.size())) {
      if (isUnixTime(spacing, scale)) {
        return first(scale);
      }
    }
    if (TimeNames.isTime(heading) && isDayNumber(spacing)) {
      return first(TimeScale.DAYS);
    }
    Stream<TimeScale> further = Stream.of(TimeScale.INDEX);
    if (TimeNames.isTime(heading)) {
      // Spreadsheets count days from 1900.
      further =
          spacing.first > 30_000 && spacing.first < 70_000
              ? Stream.of(TimeScale.DAYS)
              : Stream.empty();
    }
    return Stream.concat(USUAL.stream(), further).toList();
  }

  /** Uneven rows match no rate, but they are seldom thirty times slower or faster than it. */
  static TimeScale likeliest(List<TimeScale> scales, Spacing spacing, OptionalDouble rate) {
    TimeScale first = scales.get(0);
    if (rate.isEmpty() || first != TimeScale.SECONDS || isUnixTime(spacing, first)) {
      return first;
    }
    double steps = spacing.betweenBunches() * rate.getAsDouble();
    return scales.stream()
        .filter(
            scale ->
                scale == first
                    || (scale != TimeScale.INDEX
                        && (spacing.isWhole() || scale.seconds > 1 || steps > 300)))
        .min(Comparator.comparingDouble(scale -> Math.abs(Math.log(steps * scale.seconds))))
        .orElse(first);
  }

  /** With no model to go by, a wrong guess of the unit would spoil every figure. */
  static void refuseDoubtful(String column, List<TimeScale> scales, Spacing spacing, double step) {
    TimeScale scale = scales.get(0);
    double seconds = step * scale.seconds;
    double round = seconds <= 7200 ? 60 : seconds <= 86_400 ? 3600 : 86_400;
    boolean minutes =
        Math.abs(seconds - round * Math.rint(seconds / round)) < 1 && seconds <= 7 * 86_400;
    if (scales.size() > 1
        && seconds >= LONG_STEP
        && !minutes
        && !isUnixTime(spacing, scale)
        && spacing.isWhole()) {
      throw new InputException(
          column
              + " has no unit, and rises by "
              + LogText.number(step)
              + " a row; give --time-unit s, ms, us or ns");
    }
  }

  static boolean isYears(TableExtent table, TimeColumn time) {
    return table.headings.get(time.column).fit("year") > 0 && time.companions.isEmpty();
  }

  /**
   * Whether the steps are whole seconds as parts of a day, which no clock in seconds would give.
   */
  private static boolean isDayNumber(Spacing spacing) {
    return spacing.first > 30_000
        && spacing.first < 70_000
        && !spacing.standsStill()
        && spacing.onGrid(1.0 / TimestampParser.DAY, 0.01) == 1
        && spacing.onGrid(1e-4, 0.01) < 0.5;
  }

  /** PX4 counts microseconds from its start, and ulog2csv gives each item of a list a column. */
  private static boolean isPx4(TableExtent table, TimeColumn time, Spacing spacing) {
    return table.headings.get(time.column).text().equals("timestamp")
        && !spacing.standsStill()
        && spacing.isWhole()
        && spacing.median() >= 100
        && table.headings.stream()
            .anyMatch(heading -> heading.text().matches("timestamp_sample|[a-z_0-9]+\\[0\\]"));
  }

  static boolean isUnixTime(Spacing spacing, TimeScale scale) {
    return spacing.first * scale.seconds > 1e9 && spacing.first * scale.seconds < 4e9;
  }

  private static List<TimeScale> first(TimeScale scale) {
    return Stream.concat(Stream.of(scale), USUAL.stream()).distinct().toList();
  }
}
