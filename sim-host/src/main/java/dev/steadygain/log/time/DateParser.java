package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.TimestampParser;
import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Counts the days of a log's dates, and settles whether 01/02/2024 has its day or month first. */
public final class DateParser {
  private boolean settled;
  private boolean monthFirst;
  private boolean mattered;
  private int year;
  private int month;
  private int day;
  private long days;
  private long shift;

  public DateParser(@Nullable String order) {
    if (order != null) {
      settled = true;
      monthFirst =
          switch (order.toLowerCase(Locale.ROOT)) {
            case "dmy" -> false;
            case "mdy" -> true;
            default -> throw new InputException("--date-order takes dmy or mdy, not " + order);
          };
    }
  }

  /** Settles the order if this date allows only one. */
  void notice(TimestampParser date) {
    mattered |= date.swappable;
    if (!settled && date.swappable && Math.max(date.day, date.month) > 12) {
      settled = true;
      monthFirst = date.month > 12;
    }
  }

  /** Forgets the dates seen, and keeps their order. */
  void rewind() {
    day = 0;
    shift = 0;
  }

  /** Seconds from 1970 to the date's midnight, or NaN if the date cannot be in this order. */
  public double midnight(TimestampParser date, long line) {
    if (date.day != day || date.month != month || date.year != year) {
      if (!settled && date.swappable) {
        settle(date, line);
      }
      boolean swap = monthFirst && date.swappable;
      if ((swap ? date.day : date.month) > 12) {
        return Double.NaN;
      }
      year = date.year;
      month = date.month;
      day = date.day;
      days = swap ? epochDay(year, /* month= */ day, /* day= */ month) : epochDay(year, month, day);
    }
    return (double) (days + shift) * TimestampParser.DAY;
  }

  /** Within one day the order does not matter; a step to the next day shows it. */
  private void settle(TimestampParser date, long line) {
    notice(date);
    if (day == 0) {
      return;
    }
    long swapped = epochDay(year, /* month= */ day, /* day= */ month);
    if (!settled) {
      monthFirst = epochDay(date.year, date.day, date.month) == swapped + 1;
      settled = monthFirst || epochDay(date.year, date.month, date.day) == days + 1;
    }
    if (!settled) {
      throw new InputException(
          "line "
              + line
              + ": the date "
              + date.day
              + "/"
              + date.month
              + "/"
              + date.year
              + " may have its day or its month first; give --date-order dmy or --date-order mdy");
    }
    shift = monthFirst ? days - swapped : 0;
  }

  String describe() {
    return !mattered || !settled ? "" : monthFirst ? ", month first" : ", day first";
  }

  private static long epochDay(int year, int month, int day) {
    return LocalDate.of(year, month, 1).toEpochDay() + day - 1;
  }
}
