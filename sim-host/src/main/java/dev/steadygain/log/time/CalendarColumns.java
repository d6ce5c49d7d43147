package dev.steadygain.log.time;

import dev.steadygain.log.table.Heading;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TimestampParser;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A time with a column for each of its parts: year, month, day, hour, minute and second. */
public final class CalendarColumns {
  private static final List<String> NAMES =
      List.of(
          "year|yyyy|yy|yr",
          "month|mon|mo",
          "day|dd|dy",
          "hours?|hh|hr",
          "minutes?|mins?|mn",
          "seconds?|secs?|ss",
          "ms|millis(econds?)?|msec");
  private static final int HOUR = 3;
  private static final double[] SECONDS = {0, 0, 0, 3600, 60, 1, 1e-3};

  /** The column of each part, or -1. */
  private final int[] columns;

  private final NumberParser numbers;

  private CalendarColumns(int[] columns, NumberParser numbers) {
    this.columns = columns;
    this.numbers = numbers;
  }

  /** Returns null unless the table has a whole date, or at least hours and minutes. */
  public static @Nullable CalendarColumns of(TableExtent table) {
    int[] columns =
        NAMES.stream()
            .mapToInt(
                name ->
                    Arrays.stream(table.shape.live())
                        .filter(
                            i ->
                                table.shape.kind(i) == Dialect.CellKind.NUMBER
                                    && Heading.key(table.headings.get(i).name()).matches(name))
                        .findFirst()
                        .orElse(-1))
            .toArray();
    // MM is the month after a year, and mm the minute after an hour.
    for (int part : new int[] {1, HOUR + 1}) {
      int next = columns[part - 1] + 1;
      if (columns[part] < 0
          && next > 0
          && next < table.headings.size()
          && table.headings.get(next).name().equalsIgnoreCase("mm")) {
        columns[part] = next;
      }
    }
    boolean dated = columns[0] >= 0 && columns[1] >= 0 && columns[2] >= 0;
    if (!dated && (columns[HOUR] < 0 || columns[HOUR + 1] < 0)) {
      return null;
    }
    for (int part = 0; part < columns.length; part++) {
      // A column "min" beside a date with no hour is a minimum.
      boolean orphan = part < HOUR ? !dated : part > HOUR && columns[part - 1] < 0;
      columns[part] = orphan ? -1 : columns[part];
    }
    CalendarColumns found = new CalendarColumns(columns, table.dialect.numbers());
    int[] counts = new int[2];
    table.forEachRow(row -> counts[Double.isNaN(found.read(row)) ? 0 : 1]++);
    return counts[1] > 4 * counts[0] ? found : null;
  }

  /** The columns, from the largest part. */
  public List<Integer> columns() {
    return Arrays.stream(columns).filter(column -> column >= 0).boxed().toList();
  }

  boolean isDated() {
    return columns[0] >= 0;
  }

  double read(Cells row) {
    double time = 0;
    if (isDated()) {
      double year = part(row, 0);
      time =
          midnight((int) (year < 100 ? year + 2000 : year), (int) part(row, 1), (int) part(row, 2));
    }
    for (int part = HOUR; part < columns.length && columns[part] >= 0; part++) {
      double value = part(row, part);
      boolean whole = value == Math.rint(value) || part > HOUR + 1;
      time +=
          whole
                  && value >= 0
                  && value * SECONDS[part]
                      <= (part == HOUR ? TimestampParser.DAY : SECONDS[part - 1])
              ? value * SECONDS[part]
              : Double.NaN;
    }
    return time;
  }

  private double part(Cells row, int part) {
    return numbers.parse(row, columns[part]);
  }

  /** The seconds from 1970 to a date, or NaN if it is none. */
  static double midnight(int year, int month, int day) {
    return year < 1800 || year > 2200 || month < 1 || month > 12 || day < 1 || day > 31
        ? Double.NaN
        : (double) (LocalDate.of(year, month, 1).toEpochDay() + day - 1) * TimestampParser.DAY;
  }
}
