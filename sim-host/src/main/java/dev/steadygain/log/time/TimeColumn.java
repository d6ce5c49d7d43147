package dev.steadygain.log.time;

import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect.Kind;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TimestampParser;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads a row's time from a number, a clock time, a date, or a date and the clock beside it. */
public final class TimeColumn {
  public final int column;

  /** The column after the date's that holds its clock time, or -1. */
  final int clockColumn;

  /** The times of the sampled rows. */
  public final Spacing spacing;

  private final NumberParser numbers;
  private final TimestampParser stamps = new TimestampParser();
  private final DateParser calendar;
  private TimestampParser.Form form = TimestampParser.Form.NONE;

  public TimeColumn(TableExtent table, int chosen, @Nullable String dateOrder) {
    numbers = table.dialect.numbers();
    calendar = new DateParser(dateOrder);
    column = chosen > 0 && isDateThenClock(table, chosen - 1) ? chosen - 1 : chosen;
    clockColumn = isDateThenClock(table, column) ? column + 1 : -1;
    if (table.shape.kind(column) == Kind.STAMP) {
      table.forEachRow(
          row -> {
            TimestampParser.Form found = stamps.parse(row, column);
            form = found.compareTo(form) > 0 ? found : form;
            if (isDated(found)) {
              calendar.notice(stamps);
            }
          });
    }
    DoubleStream.Builder times = DoubleStream.builder();
    table.forEachRow(row -> times.add(read(row)));
    spacing = new Spacing(times.build().filter(Double::isFinite).toArray());
    calendar.rewind();
  }

  public TimestampParser.Form form() {
    return form;
  }

  /** The row's time in the column's own unit, or NaN. */
  public double read(Cells row) {
    if (form == TimestampParser.Form.NONE) {
      return numbers.parse(row, column);
    }
    TimestampParser.Form found = stamps.parse(row, column);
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

  String describeStamps() {
    return isDated(form) ? "dates and times" + calendar.describe() : "clock times";
  }

  private boolean isDateThenClock(TableExtent table, int date) {
    if (table.shape.kind(date) != Kind.STAMP || table.shape.kind(date + 1) != Kind.STAMP) {
      return false;
    }
    boolean[] found = new boolean[1];
    table.forEachRow(
        row ->
            found[0] |=
                stamps.parse(row, date) == TimestampParser.Form.DATE
                    && !isDated(stamps.parse(row, date + 1)));
    return found[0];
  }

  private static boolean isDated(TimestampParser.Form form) {
    return form == TimestampParser.Form.DATE || form == TimestampParser.Form.DATE_TIME;
  }
}
