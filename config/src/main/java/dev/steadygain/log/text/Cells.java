package dev.steadygain.log.text;

import dev.steadygain.error.InputException;
import java.util.Arrays;

/** The fields of one row, as reusable windows on its bytes, without padding or quotes. */
public final class Cells {
  public static final int MAX_COLUMNS = 4096;
  static final int MAX_FIELD = 1 << 15;

  private static final byte[] TEXT = {'t', 'e', 'x', 't'};

  public byte[] bytes = new byte[0];
  public int count;
  private final int[] starts = new int[MAX_COLUMNS];
  private final int[] ends = new int[MAX_COLUMNS];
  private long lineNumber;

  void reset(byte[] source, long line) {
    bytes = source;
    lineNumber = line;
    count = 0;
  }

  public void add(int from, int to) {
    if (count == MAX_COLUMNS) {
      throw new InputException(
          "line "
              + lineNumber
              + " has more than the limit of "
              + MAX_COLUMNS
              + " columns; a log has one sample a line");
    }
    set(count++, from, to);
  }

  /** Stands for a line that is no row, lest the tail of a cut line pass for a value. */
  void holdText(long line) {
    reset(TEXT, line);
    add(0, TEXT.length);
  }

  /** Whether a cell holds just these bytes. */
  public boolean holds(int column, byte[] text) {
    return Arrays.equals(bytes, start(column), end(column), text, 0, text.length);
  }

  public byte[] copy(int column) {
    return Arrays.copyOfRange(bytes, start(column), end(column));
  }

  void set(int column, int from, int to) {
    while (from < to && isSpace(bytes[from])) {
      from++;
    }
    while (from < to && isSpace(bytes[to - 1])) {
      to--;
    }
    if (to - from > MAX_FIELD) {
      throw new InputException(
          "line " + lineNumber + " has a field longer than the limit of 32 KiB; shorten it");
    }
    starts[column] = from;
    ends[column] = to;
  }

  public long lineNumber() {
    return lineNumber;
  }

  public int start(int column) {
    return column < count ? starts[column] : 0;
  }

  public int end(int column) {
    return column < count ? ends[column] : 0;
  }

  public boolean isEmpty(int column) {
    return start(column) == end(column);
  }

  /** The number of cells up to the last that holds anything. */
  public int filled() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  public String text(int column) {
    return Decoding.text(bytes, start(column), end(column)).replace("\"\"", "\"");
  }

  public static boolean isSpace(byte b) {
    return b >= 0 && b <= ' ';
  }

  public static boolean isDigit(int b) {
    return b >= '0' && b <= '9';
  }

  static boolean isLetter(int b) {
    return (b | 0x20) >= 'a' && (b | 0x20) <= 'z';
  }
}
