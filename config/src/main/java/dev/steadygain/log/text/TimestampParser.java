package dev.steadygain.log.text;

import java.util.List;

/** Parses clock times and dates from bytes, without garbage. */
public final class TimestampParser {
  /** What a cell turned out to hold. */
  public enum StampForm {
    NONE,
    /** Two parts, which may be hours and minutes, or minutes and seconds. */
    SHORT_CLOCK,
    CLOCK,
    DATE,
    DATE_TIME
  }

  public static final double DAY = 86_400;
  private static final List<String> WEEKDAYS =
      List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  /** The time of day, less the zone's offset. Of a short clock, its count of the smaller unit. */
  public double seconds;

  public int year;
  public int month;
  public int day;

  /** Whether the month and day, read as day first, might be the other way round. */
  public boolean swappable;

  private byte[] bytes = new byte[0];
  private int at;
  private int end;

  public StampForm parse(Cells cells, int column) {
    bytes = cells.bytes;
    at = cells.start(column);
    end = cells.end(column);
    seconds = 0;
    if (take('[') && bytes[end - 1] == ']') {
      end--;
    }
    int from = at;
    int leading = integer();
    if (leading >= 0 && peek() == ':') {
      at = from;
      return clock(false);
    }
    if (leading >= 0 && word(" day")) {
      return duration(leading);
    }
    if (leading >= 1970 && leading < 2100 && Cells.isDigit(peek())) {
      return compact(leading);
    }
    at = from;
    if (name(WEEKDAYS) > 0) {
      take(',');
      take(' ');
      from = at;
    }
    if (isCtime()) {
      return StampForm.DATE_TIME;
    }
    at = from;
    seconds = 0;
    if (!date()) {
      return StampForm.NONE;
    }
    if (at == end) {
      return StampForm.DATE;
    }
    while (peek() == 'T' || peek() == ' ' || peek() == '_' || peek() == ',') {
      at++;
    }
    return clock(true) == StampForm.NONE ? StampForm.NONE : StampForm.DATE_TIME;
  }

  /**
   * Whether a cell is written as a date and a time are, whatever its figures: 2165/165/165
   * 45:165:85.
   */
  public static boolean hasShapeOfDate(Cells cells, int column) {
    int groups = 0;
    int colons = 0;
    boolean digit = false;
    for (int i = cells.start(column); i < cells.end(column); i++) {
      byte b = cells.bytes[i];
      groups += !digit && Cells.isDigit(b) ? 1 : 0;
      digit = Cells.isDigit(b);
      colons += b == ':' && groups > 3 ? 1 : 0;
      if (!digit && (groups == 0 || "-/.: TZ".indexOf(b) < 0)) {
        return false;
      }
    }
    return colons == 2 && (groups == 6 || groups == 7);
  }

  /** A span as Python writes it: 2 days 10:00:00.5. */
  private StampForm duration(int days) {
    take('s');
    take(',');
    take(' ');
    StampForm form = clock(false);
    seconds += days * DAY;
    return form;
  }

  /** The rest of 20240304T100000, with or without the T. */
  private StampForm compact(int fullYear) {
    year = fullYear;
    month = digits(2);
    day = digits(2);
    swappable = false;
    at += peek() == 'T' || peek() == '_' || peek() == '-' || peek() == ' ' ? 1 : 0;
    int hours = digits(2);
    int minutes = digits(2);
    boolean whole = end - at >= 2 && Cells.isDigit(bytes[at + 1]);
    int second = digits(2);
    double fraction = take('.') || take(',') ? fraction() : 0;
    seconds = 3600.0 * hours + 60 * minutes + second + fraction - zone();
    boolean valid =
        month >= 1
            && month <= 12
            && day >= 1
            && day <= 31
            && hours >= 0
            && hours < 24
            && minutes < 60
            && second <= 60;
    return whole && valid && at == end ? StampForm.DATE_TIME : StampForm.NONE;
  }

  /** C's and the date command's form: Mar 4 10:00:00 2024, perhaps with a zone's name. */
  private boolean isCtime() {
    month = name(MONTHS);
    if (month < 0 || !take(' ')) {
      return false;
    }
    take(' ');
    day = integer();
    int whole = end;
    int clockEnd = at + 1;
    while (clockEnd < whole && bytes[clockEnd] != ' ') {
      clockEnd++;
    }
    end = Math.min(clockEnd, whole);
    boolean timed = take(' ') && clock(true) == StampForm.CLOCK;
    end = whole;
    while (peek() == ' ' || Cells.isLetter(peek())) {
      at++;
    }
    year = integer();
    swappable = false;
    return timed && day >= 1 && day <= 31 && year >= 1000 && at == end;
  }

  private boolean date() {
    int from = at;
    int named = name(MONTHS);
    int first = named > 0 ? named : integer();
    boolean yearFirst = named < 0 && at - from == 4;
    int separator = peek();
    if (first < 0 || !(take('-') || take('/') || take('.') || take(' '))) {
      return false;
    }
    int middleName = name(MONTHS);
    int second = middleName > 0 ? middleName : integer();
    boolean words = named > 0 || middleName > 0;
    if (words && peek() == ',') {
      at++;
    }
    if (second < 0 || !take(separator) || (separator == ' ' && !words)) {
      return false;
    }
    from = at;
    int third = integer();
    if (third < 0 || (!yearFirst && at - from != 2 && at - from != 4)) {
      return false;
    }
    year = yearFirst ? first : third + (third < 70 ? 2000 : third < 100 ? 1900 : 0);
    month = named > 0 ? first : second;
    day = yearFirst ? third : named > 0 ? second : first;
    swappable = !yearFirst && !words && separator != '.';
    boolean valid = month <= 12 || (swappable && day <= 12);
    return valid && Math.min(month, day) >= 1 && Math.max(month, day) <= 31;
  }

  private StampForm clock(boolean dated) {
    int hours = integer();
    // File names allow no colons, and loggers reuse their stamps.
    int mark = dated && (peek() == '-' || peek() == '.') ? peek() : ':';
    int minutes = take(mark) ? integer() : -1;
    boolean full = take(mark);
    int whole = full ? integer() : 0;
    if (hours < 0 || minutes < 0 || minutes > 59 || whole < 0 || whole > 60) {
      return StampForm.NONE;
    }
    double fraction = take('.') || take(',') || take(':') || (dated && take('_')) ? fraction() : 0;
    // Zephyr writes the microseconds after a comma.
    fraction += take(',') ? fraction() / 1000 : 0;
    take(' ');
    boolean afternoon = word("pm");
    if (afternoon || word("am")) {
      hours = hours % 12 + (afternoon ? 12 : 0);
    } else if (!full && !dated) {
      seconds = 60.0 * hours + minutes + fraction;
      return at == end ? StampForm.SHORT_CLOCK : StampForm.NONE;
    }
    seconds = 3600.0 * hours + 60 * minutes + whole + fraction - zone();
    return at == end ? StampForm.CLOCK : StampForm.NONE;
  }

  private int zone() {
    take(' ');
    // A zone's name, such as CET, is passed over: only an offset in figures is applied.
    for (int i = 0; i < 4 && Cells.isLetter(peek()); i++) {
      at++;
    }
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    int from = at;
    int number = sign == 0 ? 0 : integer();
    int minutes =
        at - from == 4
            ? number / 100 * 60 + number % 100
            : 60 * number + (take(':') ? integer() : 0);
    return sign * 60 * minutes;
  }

  private double fraction() {
    double digits = 0;
    double scale = 1;
    for (; Cells.isDigit(peek()); at++) {
      if (scale < 1e15) {
        digits = 10 * digits + (peek() - '0');
        scale *= 10;
      }
    }
    return digits / scale;
  }

  /** Takes a name that starts as one of these does, and returns its place from 1, or -1. */
  private int name(List<String> names) {
    for (int i = 0; Cells.isLetter(peek()) && i < names.size(); i++) {
      if (word(names.get(i))) {
        while (Cells.isLetter(peek())) {
          at++;
        }
        return i + 1;
      }
    }
    return -1;
  }

  private int integer() {
    return digits(4);
  }

  private int digits(int most) {
    int from = at;
    int value = 0;
    while (Cells.isDigit(peek()) && at - from < most) {
      value = 10 * value + (bytes[at++] - '0');
    }
    return at > from ? value : -1;
  }

  private boolean word(String word) {
    boolean found = NumberParser.startsWith(bytes, at, end, word);
    at += found ? word.length() : 0;
    return found;
  }

  private boolean take(int wanted) {
    boolean found = at < end && bytes[at] == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private int peek() {
    return at < end ? bytes[at] : 0;
  }
}
