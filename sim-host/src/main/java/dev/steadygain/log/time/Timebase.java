package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.StatedPeriod;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeScale;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.TimestampParser;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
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
  /** For a log with no time column. */
  static Timebase counted(TableExtent table, TimeRequest request) {
    return counted(
        "no time column; rows taken as evenly spaced",
        stated(table, request),
        given(request),
        request);
  }

  private static @Nullable TimeScale given(TimeRequest request) {
    TimeScale given = request.unit() == null ? null : TimeScale.named(request.unit());
    if (request.unit() != null && given == null) {
      throw new InputException(
          "--time-unit takes s, ms, us, ns, min, h, d or index, not " + request.unit());
    }
    return given;
  }

  private static @Nullable StatedPeriod stated(TableExtent table, TimeRequest request) {
    boolean waived = request.untimed() && request.rate().isPresent();
    return waived || given(request) == TimeScale.INDEX ? null : StatedPeriod.find(table);
  }

  static void refuseOddTimes(TableExtent table, TimeColumn time, Spacing spacing) {
    String source = table.describe(time.column);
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
  }

  /** Whether the column counts samples. */
  static boolean isIndex(TableExtent table, TimeColumn time, Spacing spacing, TimeRequest request) {
    List<TimeScale> scales = TimeUnits.of(table, time, spacing, given(request));
    return scales.equals(List.of(TimeScale.INDEX))
        || (scales.contains(TimeScale.INDEX)
            && !spacing.isEmpty()
            && spacing.dense(1) != null
            && stated(table, request) != null);
  }

  /** For rows on a grid: the model's, which they must match, or else their own. */
  static Timebase onGrid(TableExtent table, TimeColumn time, Spacing spacing, TimeRequest request) {
    String source = table.describe(time.column);
    if (isIndex(table, time, spacing, request)) {
      return counted(source + ", a sample index", stated(table, request), null, request);
    }
    List<TimeScale> scales = TimeUnits.of(table, time, spacing, given(request));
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
        ? matched(table, time, spacing, scales, request)
        : own(table, time, spacing, scales, spacing.own());
  }

  /** For rows spread at their mean step, as where the clock is too coarse to show their own. */
  static Timebase spread(TableExtent table, TimeColumn time, Spacing spacing, TimeRequest request) {
    return own(
        table, time, spacing, TimeUnits.of(table, time, spacing, given(request)), spacing.spread());
  }

  /** For rows each at their own time, or held from one to the next. Its step is their usual one. */
  static Timebase stamped(
      TableExtent table, TimeColumn time, Spacing spacing, TimeRequest request) {
    if (spacing.standsStill() || isIndex(table, time, spacing, request)) {
      return onGrid(table, time, spacing, request);
    }
    List<TimeScale> scales = TimeUnits.of(table, time, spacing, given(request));
    TimeScale scale = TimeUnits.likeliest(scales, spacing, request.rate());
    boolean held = request.mode() == TimeRequest.TimingMode.ON_CHANGE;
    double usual = spacing.median() * scale.seconds;
    if (request.rate().isEmpty()) {
      TimeUnits.refuseDoubtful(table.describe(time.column), scales, spacing, spacing.median());
    }
    double rate =
        request
            .rate()
            .orElseGet(
                () ->
                    held
                        ? tidyRate(spacing.finest() * scale.seconds)
                        : Double.parseDouble(LogText.number(1 / usual)));
    refuseUnlessRate(rate, table, time);
    String account =
        source(table, time, scale)
            + (scales.size() > 1 ? " (no unit is given; for another, give --time-unit)" : "")
            + "; rows usually "
            + LogText.duration(usual)
            + " apart"
            + (held ? ", each held until the next on ticks of " + LogText.pace(1 / rate) : "");
    return new Timebase(
        rate,
        spacing.median(),
        scale.seconds,
        0,
        0,
        true,
        scales.size() > 1 && scale == TimeScale.SECONDS && request.rate().isEmpty(),
        account);
  }

  /** One tick of the rate, in the time column's unit. */
  double tick() {
    return 1 / rate / unit;
  }

  private static void refuseUnlessRate(double rate, TableExtent table, TimeColumn time) {
    if (!(rate > 1e-15 && rate < 1e15)) {
      throw new InputException(
          table.describe(time.column) + " does not hold times; give --time COLUMN or --time none");
    }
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
    for (TimeScale scale : known == null ? TimeUnits.USUAL : List.of(known)) {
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
      TableExtent table,
      TimeColumn time,
      Spacing spacing,
      List<TimeScale> scales,
      TimeRequest request) {
    double rate = request.rate().orElseThrow();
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

  private static Timebase own(
      TableExtent table,
      TimeColumn time,
      Spacing spacing,
      List<TimeScale> scales,
      Spacing.PeriodFit fit) {
    TimeScale scale = scales.get(0);
    double rate = tidyRate(fit.period() * scale.seconds);
    refuseUnlessRate(rate, table, time);
    TimeUnits.refuseDoubtful(table.describe(time.column), scales, spacing, fit.period());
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

  private static String source(TableExtent table, TimeColumn time, TimeScale scale) {
    if (TimeUnits.isYears(table, time) && scale == TimeScale.SECONDS) {
      return table.describe(time.column) + ", with a year as the model's second";
    }
    String stamps = time.form() == TimestampParser.StampForm.NONE ? "" : time.describeStamps();
    boolean open = stamps.isEmpty() || time.form() == TimestampParser.StampForm.SHORT_CLOCK;
    String unit = (scale == TimeScale.INDEX ? "as " : "in ") + scale.describe();
    return table.describe(time.column)
        + time.companions.stream()
            .map(column -> " and " + table.describe(column))
            .collect(Collectors.joining())
        + ", "
        + (open ? (stamps + " " + unit).strip() : stamps)
        + time.remark();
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
            + ", or give --time-unit if the unit is another, --timing stamps to take each row at"
            + " its own time, or --time none to take each as one tick");
  }
}
