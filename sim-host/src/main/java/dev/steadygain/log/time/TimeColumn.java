package dev.steadygain.log.time;

import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.table.TimeNames;
import dev.steadygain.log.table.TimeScale;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect.CellKind;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TimestampParser;
import dev.steadygain.log.text.TimestampParser.StampForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a row's time from a number, a clock time or a date, and from any columns that complete it.
 */
public final class TimeColumn {
  public final int column;

  /** The other columns that hold a part of the time. */
  public final List<Integer> companions = new ArrayList<>();

  /** The times of the sampled rows. */
  public final Spacing spacing;

  /** The share of the sampled rows that have a time. */
  public final double coverage;

  /** The time of each sampled row, or NaN. */
  public final double[] sampled;

  private final NumberParser numbers;
  private final TimestampParser stamps = new TimestampParser();
  private final DateParser calendar;
  private final @Nullable CalendarColumns parts;
  private StampForm form = StampForm.NONE;
  private @Nullable PackedTime packed;

  /** The column of a date's clock time, or -1. */
  private int clockColumn = -1;

  /** The column that counts parts of a second, or -1, and one such part. */
  private int fractionColumn = -1;

  private double fractionUnit;
  private int unpaddedDigits;

  /** The parts are the table's, if it has any; they are used if the column is one of them. */
  public TimeColumn(
      TableExtent table,
      int chosen,
      @Nullable CalendarColumns tableParts,
      @Nullable String dateOrder) {
    numbers = table.dialect.numbers();
    calendar = new DateParser(dateOrder);
    parts = tableParts != null && tableParts.columns().get(0) == chosen ? tableParts : null;
    StampForm own = formOf(table, chosen);
    int date =
        own == StampForm.CLOCK || own == StampForm.SHORT_CLOCK
            ? nearest(table, chosen, StampForm.DATE, StampForm.DATE)
            : -1;
    column = date < 0 ? chosen : date;
    if (parts != null) {
      form = parts.isDated() ? StampForm.DATE_TIME : StampForm.CLOCK;
      companions.addAll(parts.columns().subList(1, parts.columns().size()));
    } else {
      learnStamps(table, date < 0 ? -1 : chosen);
      learnDigits(table);
    }
    sampled = times(table, this::read);
    double[] known = Arrays.stream(sampled).filter(Double::isFinite).toArray();
    spacing = new Spacing(known);
    coverage = (double) known.length / sampled.length;
  }

  public StampForm form() {
    return packed == null ? form : packed.dated ? StampForm.DATE_TIME : StampForm.CLOCK;
  }

  public boolean isDated() {
    return isDated(form());
  }

  /** Whether the times are dates, or Unix time in any unit. */
  public boolean isCalendar() {
    return isDated()
        || TimeUnits.USUAL.stream().anyMatch(scale -> TimeUnits.isUnixTime(spacing, scale));
  }

  /** Whether whole seconds are completed by a column of their parts. */
  public boolean hasFraction() {
    return fractionColumn >= 0;
  }

  boolean isInSeconds() {
    return form() != StampForm.NONE || hasFraction();
  }

  /** The row's time in the column's own unit, or NaN. */
  public double read(Cells row) {
    double time = readWhole(row);
    if (unpaddedDigits > 0) {
      return time
          + UnpaddedFraction.correction(
              row, clockColumn < 0 ? column : clockColumn, unpaddedDigits);
    }
    return fractionColumn < 0 ? time : time + fractionUnit * numbers.parse(row, fractionColumn);
  }

  /** Whether a row with no time has a date all the same, though one that cannot be. */
  public boolean hasBadDate(Cells row) {
    return isDated(form) && parts == null && TimestampParser.hasShapeOfDate(row, column);
  }

  /** Prepares to read from the first row again. */
  public void rewind() {
    calendar.rewind();
  }

  String describeStamps() {
    return isDated() ? "dates and times" + calendar.describe() : "clock times";
  }

  /** Anything unusual in how the time is read, as the end of a sentence. */
  String remark() {
    if (packed != null) {
      return " written as " + packed.name().replace("_", "");
    }
    return unpaddedDigits == 0
        ? ""
        : ", whose fraction counts "
            + (unpaddedDigits == 3 ? "milliseconds" : "parts of a second")
            + " without leading zeros";
  }

  private double readWhole(Cells row) {
    if (parts != null) {
      return parts.read(row);
    }
    if (form == StampForm.NONE) {
      return packed == null
          ? numbers.parse(row, column)
          : packed.seconds(numbers.parse(row, column));
    }
    StampForm found = stamps.parse(row, column);
    if (!isDated(form)) {
      return found == form ? stamps.seconds : Double.NaN;
    }
    if (!isDated(found)) {
      return Double.NaN;
    }
    double midnight = calendar.midnight(stamps, row.lineNumber());
    if (clockColumn < 0) {
      return midnight + stamps.seconds;
    }
    return switch (stamps.parse(row, clockColumn)) {
      case CLOCK -> midnight + stamps.seconds;
      case SHORT_CLOCK -> midnight + 60 * stamps.seconds;
      default -> Double.NaN;
    };
  }

  private void learnStamps(TableExtent table, int clock) {
    form = formOf(table, column);
    if (isDated(form)) {
      table.forEachRow(
          row -> {
            if (isDated(stamps.parse(row, column))) {
              calendar.notice(stamps);
            }
          });
    }
    clockColumn =
        form == StampForm.DATE && clock < 0
            ? nearest(table, column, StampForm.SHORT_CLOCK, StampForm.CLOCK)
            : clock;
    if (clockColumn >= 0) {
      companions.add(clockColumn);
    }
  }

  private void learnDigits(TableExtent table) {
    if (table.recording) {
      return;
    }
    double[] whole = times(table, this::readWhole);
    if (form == StampForm.NONE && TimeNames.scale(table.headings.get(column)) == null) {
      packed = PackedTime.of(Arrays.stream(whole).filter(Double::isFinite).toArray());
    }
    int last = Math.max(column, clockColumn);
    if (Arrays.stream(whole).anyMatch(time -> Math.abs(time % 1) > 0)) {
      unpaddedDigits =
          packed == null
              ? UnpaddedFraction.digits(
                  table, clockColumn < 0 ? column : clockColumn, this::readWhole)
              : 0;
      rewind();
      return;
    }
    // Only where whole seconds repeat can a column further off prove to be their fraction.
    boolean coarse = new Spacing(whole).repeatedShare() > 0.2;
    for (int next :
        IntStream.concat(
                IntStream.of(last + 1),
                Arrays.stream(table.shape.live())
                    .filter(i -> coarse && i != column && !table.headings.get(i).text().isEmpty()))
            .toArray()) {
      fractionUnit =
          table.shape.kind(next) == CellKind.NUMBER ? fractionUnit(table, next, whole) : 0;
      if (fractionUnit > 0
          && (next == last + 1
              || new Spacing(times(table, row -> numbers.parse(row, next))).risingShare() < 0.99)) {
        fractionColumn = next;
        companions.add(next);
        return;
      }
    }
  }

  /** The part of a second that a column counts, if it completes these whole seconds; else 0. */
  private double fractionUnit(TableExtent table, int next, double[] whole) {
    Heading heading = table.headings.get(next);
    TimeScale own = TimeNames.scale(table.headings.get(column));
    TimeScale named =
        heading.text().isEmpty() && whole.length > 0 && whole[0] > 0
            ? TimeScale.NANOSECONDS
            : TimeNames.scale(heading);
    if (named == null
        || !(named.seconds < 1)
        || (own != null && own != TimeScale.SECONDS)
        || form == StampForm.SHORT_CLOCK) {
      return 0;
    }
    double[] counts = times(table, row -> numbers.parse(row, next));
    int repeats = 0;
    int disorder = 0;
    double most = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] < 0 || counts[i] * named.seconds >= 1 || Math.abs(counts[i] % 1) > 0) {
        return 0;
      }
      most = counts[i] > most ? counts[i] : most;
      boolean same = i > 0 && whole[i] == whole[i - 1];
      repeats += same ? 1 : 0;
      disorder += same && !(counts[i] > counts[i - 1]) ? 1 : 0;
    }
    // A latency in milliseconds beside the time is no part of it.
    boolean bare =
        heading.name().matches("(?i)(.*[._/ ])?(n|u|m|nano|micro|milli)s(ec(ond)?s?)?")
            && (own != null || heading.name().length() < 13)
            && heading.unit().isEmpty()
            && (repeats > 0 || own != null);
    boolean counting = repeats > counts.length / 5 && most * named.seconds > 0.4;
    return (bare || counting) && disorder <= repeats / 10 ? named.seconds : 0;
  }

  private double[] times(TableExtent table, ToDoubleFunction<Cells> reading) {
    DoubleStream.Builder times = DoubleStream.builder();
    table.forEachRow(row -> times.add(reading.applyAsDouble(row)));
    rewind();
    return times.build().toArray();
  }

  /** The column nearest to another, the later first, whose stamps have one of two forms; or -1. */
  private int nearest(TableExtent table, int other, StampForm one, StampForm another) {
    return Arrays.stream(table.shape.live())
        .boxed()
        .filter(i -> Math.abs(i - other) <= 2)
        .filter(i -> List.of(one, another).contains(formOf(table, i)))
        .min(
            Comparator.comparingDouble(
                i -> Math.abs(i - other - (one == StampForm.DATE ? -0.25 : 0.25))))
        .orElse(-1);
  }

  private StampForm formOf(TableExtent table, int place) {
    StampForm[] fullest = {StampForm.NONE};
    if (table.shape.kind(place) == CellKind.STAMP) {
      table.forEachRow(
          row -> {
            StampForm found = stamps.parse(row, place);
            fullest[0] = found.compareTo(fullest[0]) > 0 ? found : fullest[0];
          });
    }
    return fullest[0];
  }

  private static boolean isDated(StampForm form) {
    return form == StampForm.DATE || form == StampForm.DATE_TIME;
  }
}
