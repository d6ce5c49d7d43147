package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.StatedPeriod;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeNames;
import dev.steadygain.log.table.TimeScale;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.TimestampParser;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a log's times map to ticks.
 *
 * @param rate ticks a second
 * @param step one tick, in the time column's unit
 * @param unit that unit in seconds
 * @param slack how many ticks a time may lie off, where times are coarse or come in bursts
 * @param origin the seconds at which the column reads 0
 * @param known whether the log itself shows its period
 * @param guessed whether the period, or its unit, is a default that nothing bears out
 * @param account what was understood, for the user
 */
public record Timebase(
    double rate,
    double step,
    double unit,
    double slack,
    double origin,
    boolean known,
    boolean guessed,
    String account) {
  private static final List<TimeScale> USUAL =
      List.of(
          TimeScale.SECONDS, TimeScale.MILLISECONDS, TimeScale.MICROSECONDS, TimeScale.NANOSECONDS);

  public static Timebase of(TableExtent table, @Nullable TimeColumn time, TimeRequest request) {
    TimeScale given = request.unit() == null ? null : TimeScale.named(request.unit());
    if (request.unit() != null && given == null) {
      throw new InputException(
          "--time-unit takes s, ms, us, ns, min, h, d or index, not " + request.unit());
    }
    boolean waived = request.untimed() && request.rate().isPresent();
    StatedPeriod stated = waived || given == TimeScale.INDEX ? null : StatedPeriod.find(table);
    if (time == null) {
      return counted("no time column; rows taken as evenly spaced", stated, given, request);
    }
    String source = table.describe(time.column);
    Spacing spacing = time.spacing;
    if (spacing.falls()) {
      throw new InputException(
          "the time in "
              + source
              + " runs backward; sort the rows so that the oldest is first, or choose another"
              + " column with --time COLUMN");
    }
    if (spacing.standsStill() && !spacing.isEmpty()) {
      throw new InputException(
          "the time in "
              + source
              + " does not advance; choose another with --time COLUMN,"
              + " or give --time none for evenly spaced rows");
    }
    List<TimeScale> scales = given == null ? scales(table, time) : List.of(given);
    if (stated != null
        && scales.contains(TimeScale.INDEX)
        && !spacing.isEmpty()
        && spacing.dense(1) != null) {
      scales = List.of(TimeScale.INDEX);
    }
    if (scales.equals(List.of(TimeScale.INDEX))) {
      return counted(source + ", a sample index", stated, null, request);
    }
    if (spacing.isEmpty()) {
      double rate = request.rate().orElse(1);
      double unit = scales.get(0) == TimeScale.INDEX ? 1 : scales.get(0).seconds;
      return new Timebase(
          rate,
          1 / rate / unit,
          unit,
          0,
          0,
          false,
          request.rate().isEmpty(),
          source + ", too few rows to show a period");
    }
    return request.rate().isPresent()
        ? matched(table, time, scales, request)
        : own(table, time, scales);
  }

  /** The units that the column may be in, the likeliest first. */
  private static List<TimeScale> scales(TableExtent table, TimeColumn time) {
    Heading heading = table.headings.get(time.column);
    TimeScale named = TimeNames.scale(heading);
    double first = time.spacing.first;
    if (time.form() == TimestampParser.Form.SHORT_CLOCK) {
      return List.of(TimeScale.SECONDS, TimeScale.MINUTES);
    } else if (time.form() != TimestampParser.Form.NONE
        || table.recording
        || isYears(table, time)) {
      return List.of(TimeScale.SECONDS);
    } else if (named != null) {
      return List.of(named);
    } else if (TimeNames.isIndex(heading) && !time.spacing.isEmpty() && time.spacing.isSparse(1)) {
      return List.of(TimeScale.INDEX);
    }
    for (TimeScale scale : USUAL.subList(1, USUAL.size())) {
      if (first * scale.seconds > 1e9 && first * scale.seconds < 4e9) {
        return Stream.concat(Stream.of(scale), USUAL.stream()).distinct().toList();
      }
    }
    Stream<TimeScale> further = Stream.of(TimeScale.INDEX);
    if (TimeNames.isTime(heading)) {
      // Spreadsheets count days from 1900.
      further = first > 30_000 && first < 70_000 ? Stream.of(TimeScale.DAYS) : Stream.empty();
    }
    return Stream.concat(USUAL.stream(), further).toList();
  }

  /** For rows that are counted and not timed: only a stated period can be checked. */
  private static Timebase counted(
      String source,
      @Nullable StatedPeriod stated,
      @Nullable TimeScale given,
      TimeRequest request) {
    OptionalDouble rate = request.rate();
    if (stated == null) {
      double taken = rate.orElse(1);
      String pace =
          rate.isPresent()
              ? " at " + request.whose() + " " + LogText.pace(1 / taken)
              : "; the log gives no period, so it is taken as 1 (set it with --rate)";
      return new Timebase(taken, 1, 1 / taken, 0, 0, false, rate.isEmpty(), source + pace);
    }
    TimeScale known = given == null ? stated.scale() : given;
    String where = "line " + stated.line();
    for (TimeScale scale : known == null ? USUAL : List.of(known)) {
      double period = stated.value() * scale.seconds;
      double taken = rate.orElse(tidyRate(period));
      if (Math.abs(period * taken - 1) <= Spacing.CLOCK_TOLERANCE) {
        String account =
            source
                + "; period "
                + LogText.pace(period)
                + ", from "
                + where
                + (known == null
                    ? ", taken as " + scale.describe() + " (else give --time-unit)"
                    : "");
        return new Timebase(
            taken, 1, 1 / taken, 0, stated.start(), true, known == null && rate.isEmpty(), account);
      }
    }
    double period = stated.value() * (known == null ? 1 : known.seconds);
    throw mismatch(where + " states a period of", period, request);
  }

  private static Timebase matched(
      TableExtent table, TimeColumn time, List<TimeScale> scales, TimeRequest request) {
    double rate = request.rate().orElseThrow();
    Spacing spacing = time.spacing;
    for (TimeScale scale : scales) {
      double unit = scale == TimeScale.INDEX ? 1 / rate : scale.seconds;
      double step = scale == TimeScale.INDEX ? 1 : 1 / rate / unit;
      Spacing.PeriodFit fit = spacing.dense(step);
      if (fit != null && !(table.recording && spacing.onGrid(step, 1e-3) == 1)) {
        String account =
            source(table, time, scale)
                + (scales.size() > 1
                    ? " (no unit is given; this one fits " + request.whose() + " rate)"
                    : "")
                + "; period "
                + LogText.pace(fit.period() * unit);
        return new Timebase(
            rate, step, unit, fit.slack(), 0, scale != TimeScale.INDEX, false, account);
      }
    }
    TimeScale scale =
        scales.stream()
            .filter(unit -> spacing.isSparse(1 / rate / unit.seconds))
            .findFirst()
            .orElse(scales.get(0));
    double step = 1 / rate / scale.seconds;
    if (table.recording ? spacing.onGrid(step, 1e-3) == 1 : spacing.isSparse(step)) {
      String account =
          source(table, time, scale)
              + "; period "
              + LogText.pace(1 / rate)
              + (spacing.singles(step) < 0.5
                  ? ", but most samples are missing: the rows lie on "
                      + request.whose()
                      + " grid, usually "
                      + LogText.duration(spacing.median() * scale.seconds)
                      + " apart"
                  : "");
      return new Timebase(rate, step, scale.seconds, 0, 0, true, false, account);
    }
    String what =
        table.describe(time.column)
            + (scales.size() > 1 ? ", if in " + scale.describe() + "," : "")
            + " has a period of";
    throw mismatch(what, spacing.own().period() * scale.seconds, request);
  }

  private static Timebase own(TableExtent table, TimeColumn time, List<TimeScale> scales) {
    TimeScale scale = scales.get(0);
    Spacing.PeriodFit fit = time.spacing.own();
    double rate = tidyRate(fit.period() * scale.seconds);
    if (!(rate > 1e-15 && rate < 1e15)) {
      throw new InputException(
          table.describe(time.column) + " does not hold times; give --time COLUMN or --time none");
    }
    String account =
        source(table, time, scale)
            + (scales.size() > 1 ? " (no unit is given; for another, give --time-unit)" : "")
            + "; period "
            + LogText.pace(1 / rate);
    return new Timebase(
        rate,
        1 / rate / scale.seconds,
        scale.seconds,
        fit.slack(),
        0,
        true,
        scales.size() > 1 && scale == TimeScale.SECONDS,
        account);
  }

  private static boolean isYears(TableExtent table, TimeColumn time) {
    return table.headings.get(time.column).fit("year") > 0;
  }

  private static String source(TableExtent table, TimeColumn time, TimeScale scale) {
    if (isYears(table, time) && scale == TimeScale.SECONDS) {
      return table.describe(time.column) + ", with a year as the model's second";
    }
    String stamps = time.form() == TimestampParser.Form.NONE ? "" : time.describeStamps();
    boolean open = stamps.isEmpty() || time.form() == TimestampParser.Form.SHORT_CLOCK;
    String unit = (scale == TimeScale.INDEX ? "as " : "in ") + scale.describe();
    return table.describe(time.column)
        + (time.clockColumn < 0 ? "" : " and " + table.describe(time.clockColumn))
        + ", "
        + (open ? (stamps + " " + unit).strip() : stamps);
  }

  /**
   * The rate, freed of the rounding in the log's times where it or its period is a round number.
   */
  public static double tidyRate(double period) {
    double rate = 1 / period;
    if (!Double.isFinite(rate) || !Double.isFinite(period)) {
      return rate;
    }
    MathContext digits = new MathContext(4);
    double roundRate = BigDecimal.valueOf(rate).round(digits).doubleValue();
    double roundPeriod = BigDecimal.valueOf(period).round(digits).doubleValue();
    if (Math.abs(roundRate / rate - 1) < 1e-6) {
      return roundRate;
    }
    return Math.abs(roundPeriod / period - 1) < 1e-6 ? 1 / roundPeriod : rate;
  }

  private static InputException mismatch(String what, double period, TimeRequest request) {
    String own = LogText.number(1 / period);
    return new InputException(
        what
            + " "
            + LogText.pace(period)
            + (request.rateFromFlag() ? ", but --rate gives " : ", but the model's is ")
            + LogText.pace(1 / request.rate().orElse(1))
            + (request.rateFromFlag()
                ? ". Give --rate " + own
                : ". Set rate = " + own + " in the model")
            + ", or give --time-unit"
            + " if the unit is another, or --time none to take each row as one tick");
  }
}
