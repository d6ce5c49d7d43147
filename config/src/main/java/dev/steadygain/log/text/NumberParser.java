package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;

/** Parses numbers from bytes, to the nearest double and without garbage. */
public final class NumberParser {
  /** Stands for a decimal mark that the start of the log does not show: either is taken. */
  static final char EITHER = '?';

  private static final int MAX_LENGTH = 400;
  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final List<String> MISSING =
      List.of(
          "nan",
          "-nan",
          "+nan",
          "na",
          "n/a",
          "n.a.",
          "null",
          "none",
          "nil",
          "missing",
          "-",
          "--",
          "---",
          "?",
          ".",
          "inf",
          "-inf",
          "+inf",
          "infinity",
          "-infinity",
          "ovf",
          "err",
          "error",
          "undefined",
          "unavailable",
          "unknown",
          "<na>",
          "\\n");
  private static final List<String> SPREADSHEET_ERRORS =
      List.of("#n/a", "#nv", "#div/0!", "#value!", "#wert!", "#num!", "#ref!", "#name?");

  /** Rounds the numbers that have over 15 digits, an exponent or a unit. */
  @FunctionalInterface
  public interface Rounding {
    /** The JDK's own, which needs no library but makes garbage. */
    Rounding JDK =
        (bytes, from, length) -> Double.parseDouble(new String(bytes, from, length, ISO_8859_1));

    /** Returns the double nearest to a decimal in Java's spelling. */
    double nearest(byte[] bytes, int from, int length);
  }

  private final Rounding rounding;
  private final char mark;
  private final boolean grouped;
  private final byte[] plain = new byte[MAX_LENGTH + 1];
  private int unitStart;

  /** Creates a parser for one decimal mark, with or without marks between thousands. */
  public NumberParser(char mark, boolean grouped, Rounding rounding) {
    this.rounding = rounding;
    this.mark = mark;
    this.grouped = grouped;
  }

  public char mark() {
    return mark;
  }

  /** Where the unit after the last number starts; the cell's end if it had none. */
  public int unitStart() {
    return unitStart;
  }

  /** The cell's number, or NaN. A unit may follow the number. */
  public double parse(Cells cells, int column) {
    byte[] bytes = cells.bytes;
    int from = cells.start(column);
    int to = cells.end(column);
    unitStart = to;
    if (from == to || to - from > MAX_LENGTH) {
      return Double.NaN;
    }
    boolean negative = bytes[from] == '-';
    int i = negative ? from + 1 : from;
    int point = -1;
    int first = i;
    long digits = 0;
    for (; i < to; i++) {
      byte b = bytes[i];
      if (Cells.isDigit(b)) {
        digits = 10 * digits + (b - '0');
      } else if (point < 0 && isMark(b)) {
        point = i;
      } else {
        return parseInFull(bytes, from, to);
      }
    }
    int count = to - first - (point < 0 ? 0 : 1);
    if (count == 0 || count > 15) {
      return count > 0 && mark == '.'
          ? finite(rounding.nearest(bytes, from, to - from))
          : parseInFull(bytes, from, to);
    }
    // Both operands are exact, so the quotient is correctly rounded.
    double value = point < 0 ? (double) digits : (double) digits / POWERS[to - point - 1];
    return negative ? -value : value;
  }

  /** Copies the number in Java's spelling, then parses that. */
  private double parseInFull(byte[] bytes, int from, int to) {
    int i = from;
    int length = 0;
    boolean typographic = to - i > 3 && bytes[i] == (byte) 0xe2 && bytes[i + 2] == (byte) 0x92;
    if (bytes[i] == '-' || bytes[i] == '+' || typographic) {
      plain[length++] = typographic ? (byte) '-' : bytes[i];
      i += typographic ? 3 : 1;
      // Graphtec's and other loggers pad a number after its sign.
      while (i < to - 1 && bytes[i] == ' ') {
        i++;
      }
    }
    if (to - i > 2 && bytes[i] == '0' && (bytes[i + 1] | 0x20) == 'x') {
      return length == 0 ? hexadecimal(bytes, i + 2, to) : Double.NaN;
    }
    int sign = length;
    int run = 0;
    boolean fraction = false;
    for (; i < to; i++) {
      if (Cells.isDigit(bytes[i])) {
        plain[length++] = bytes[i];
        run++;
      } else if (!fraction && isMark(bytes[i])) {
        plain[length++] = '.';
        fraction = true;
      } else {
        int gap = fraction || run < 1 || run > 3 || plain[sign] == '0' ? 0 : group(bytes, i, to);
        if (gap == 0) {
          break;
        }
        i += gap - 1;
        run = 0;
      }
    }
    if (length - sign == (fraction ? 1 : 0)) {
      return Double.NaN;
    }
    int digit = i + 1 < to && (bytes[i + 1] == '-' || bytes[i + 1] == '+') ? i + 2 : i + 1;
    if (i < to && (bytes[i] | 0x20) == 'e') {
      if (digit == to) {
        return Double.NaN;
      }
      while (Cells.isDigit(bytes[digit]) && i < to && (i < digit || Cells.isDigit(bytes[i]))) {
        plain[length++] = bytes[i++];
      }
    }
    while (i < to && bytes[i] == ' ') {
      i++;
    }
    i += unbreakableSpace(bytes, i, to);
    boolean remark = i < to && bytes[i] == '#' && bytes[i - 1] == ' ';
    unitStart = remark ? to : i;
    return unitStart == to || isUnit(bytes, i, to)
        ? finite(rounding.nearest(plain, 0, length))
        : Double.NaN;
  }

  /** The length of a no-break space at this place, as French puts before a unit; or 0. */
  private static int unbreakableSpace(byte[] bytes, int at, int to) {
    if (to - at > 2 && bytes[at] == (byte) 0xc2 && bytes[at + 1] == (byte) 0xa0) {
      return 2;
    }
    return to - at > 3
            && bytes[at] == (byte) 0xe2
            && bytes[at + 1] == (byte) 0x80
            && bytes[at + 2] == (byte) 0xaf
        ? 3
        : 0;
  }

  /** The length of a mark between thousands at this place, or 0. */
  private int group(byte[] bytes, int at, int to) {
    int gap =
        switch (bytes[at]) {
          case '.', ',', ' ', '\'' -> grouped ? 1 : 0;
          case (byte) 0xa0 -> 1;
          case (byte) 0xc2 -> at + 1 < to && bytes[at + 1] == (byte) 0xa0 ? 2 : 0;
          case (byte) 0xe2 -> at + 1 < to && bytes[at + 1] == (byte) 0x80 ? 3 : 0;
          default -> 0;
        };
    int end = at + gap;
    while (end < to && Cells.isDigit(bytes[end])) {
      end++;
    }
    return end - at - gap == 3 ? gap : 0;
  }

  private static double hexadecimal(byte[] bytes, int from, int to) {
    double value = 0;
    for (int i = from; i < to; i++) {
      int digit = Character.digit(bytes[i], 16);
      value = digit < 0 ? Double.NaN : 16 * value + digit;
    }
    return finite(value);
  }

  /** Whether this is one short word, with a digit only at its end as in m/s2. */
  private static boolean isUnit(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      byte b = bytes[i];
      boolean inner = b == '/' || b == '^' || (Cells.isDigit(b) && i == to - 1);
      if (!Cells.isLetter(b) && b >= 0 && b != '%' && b != '*' && !(inner && i > from)) {
        return false;
      }
    }
    return to - from <= 16;
  }

  private boolean isMark(byte b) {
    return b == mark || (mark == EITHER && (b == '.' || b == ','));
  }

  /** Bench instruments write 9.9e37 for an overload and 9.91e37 for no reading. */
  private static double finite(double value) {
    return Double.isFinite(value) && Math.abs(value) != 9.9e37 && value != 9.91e37
        ? value
        : Double.NaN;
  }

  /** Whether the cell is empty or holds a usual word for a missing value. */
  public static boolean isMissing(Cells cells, int column) {
    int from = cells.start(column);
    int to = cells.end(column);
    if (from == to
        || isSpreadsheetError(cells.bytes, from, to)
        || isInfinity(cells.bytes, from, to)) {
      return true;
    }
    for (int i = 0; i < MISSING.size(); i++) {
      String word = MISSING.get(i);
      if (word.length() == to - from && startsWith(cells.bytes, from, to, word)) {
        return true;
      }
    }
    return false;
  }

  /** PicoScope writes ∞ or -∞ for a sample out of range. */
  private static boolean isInfinity(byte[] bytes, int from, int to) {
    return to - from >= 3
        && to - from <= 4
        && bytes[to - 2] == (byte) 0x88
        && bytes[to - 1] == (byte) 0x9e;
  }

  static boolean isSpreadsheetError(byte[] bytes, int from, int to) {
    for (int i = 0; i < SPREADSHEET_ERRORS.size(); i++) {
      if (startsWith(bytes, from, to, SPREADSHEET_ERRORS.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the bytes start with a lower-case word, in any letter case. */
  public static boolean startsWith(byte[] bytes, int from, int to, String word) {
    for (int i = 0; i < word.length(); i++) {
      if (from + i >= to || Character.toLowerCase(bytes[from + i] & 0xff) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
