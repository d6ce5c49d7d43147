package dev.steadygain.output;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * Writes a double as the shortest text that reads back exactly, the same on every JDK, without
 * allocating. Magnitudes from 1e-6 to below 1e17 are plain decimals; others take an exponent.
 */
public final class DoubleText {
  /** The bytes that {@link #write} may touch, which are more than the text's length. */
  public static final int ROOM = 32;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ZEROS = 0x3030_3030_3030_3030L;
  private static final int DIGITS = 17;
  private static final long FIRST_PLACE = 10_000_000_000_000_000L;
  private static final int MAX_LEADING_ZEROS = 5;

  private DoubleText() {}

  /** Returns a value's text, which is empty unless the value is finite. */
  public static String of(double value) {
    byte[] text = new byte[ROOM];
    return new String(text, 0, write(value, text, 0), StandardCharsets.US_ASCII);
  }

  /** Returns a value as JSON, which is null unless the value is finite. */
  public static String json(double value) {
    return Double.isFinite(value) ? of(value) : "null";
  }

  /** Writes a finite value, or nothing for any other, and returns the place after the text. */
  public static int write(double value, byte[] text, int start) {
    long bits = Double.doubleToRawLongBits(value);
    int biased = (int) (bits >>> 52) & 0x7FF;
    long fraction = bits & ((1L << 52) - 1);
    if (biased == 0x7FF) {
      return start;
    }
    text[start] = '-';
    int at = start + (int) (bits >>> 63);
    if (value == 0) {
      text[at] = '0';
      return at + 1;
    }
    int q = Math.max(biased, 1) - 1075;
    boolean lopsided = fraction == 0 && biased > 1;
    int k = ShortestDecimal.exponent(q, lopsided);
    long digits =
        ShortestDecimal.digits(biased == 0 ? fraction : fraction | (1L << 52), q, lopsided, k);
    int point = DIGITS + k;
    while (digits < FIRST_PLACE) {
      digits *= 10;
      point--;
    }
    return layOut(digits, point, text, at);
  }

  /** Writes 0.digits × 10^point. */
  private static int layOut(long digits, int point, byte[] text, int at) {
    if (point > 0 && point <= DIGITS) {
      return withPoint(digits, point, text, at);
    }
    if (point <= 0 && point >= -MAX_LEADING_ZEROS) {
      EIGHT_BYTES.set(text, at, ZEROS);
      text[at + 1] = '.';
      return writeDigits(digits, text, at + 2 - point);
    }
    return writeExponent(point - 1, text, withPoint(digits, 1, text, at));
  }

  private static int withPoint(long digits, int point, byte[] text, int at) {
    int end = writeDigits(digits, text, at + 1);
    int dot = at + point;
    for (int i = at; i < dot; i++) {
      text[i] = text[i + 1];
    }
    text[dot] = '.';
    return end > dot + 1 ? end : dot;
  }

  /** Writes all seventeen digits, and returns the place after the last that is not zero. */
  private static int writeDigits(long digits, byte[] text, int at) {
    long firstNine = digits / 100_000_000;
    int first = (int) firstNine / 100_000_000;
    long middle = spread(firstNine - first * 100_000_000L);
    long last = spread(digits - firstNine * 100_000_000);
    text[at] = (byte) ('0' + first);
    EIGHT_BYTES.set(text, at + 1, middle | ZEROS);
    EIGHT_BYTES.set(text, at + 9, last | ZEROS);
    return last != 0
        ? at + 17 - (Long.numberOfLeadingZeros(last) >> 3)
        : at + 9 - (Long.numberOfLeadingZeros(middle) >> 3);
  }

  /** Puts each of eight digits in a byte, the first lowest, halving all groups at once. */
  private static long spread(long eightDigits) {
    long upperFour = (eightDigits * 109_951_163) >>> 40;
    long fours = upperFour | ((eightDigits - upperFour * 10_000) << 32);
    long upperTwos = ((fours * 10_486) >>> 20) & 0x0000_007F_0000_007FL;
    long twos = upperTwos | ((fours - upperTwos * 100) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000F_000F_000F_000FL;
    return tens | ((twos - tens * 10) << 8);
  }

  private static int writeExponent(int exponent, byte[] text, int start) {
    int at = start;
    text[at++] = 'e';
    if (exponent < 0) {
      text[at++] = '-';
    }
    int size = Math.abs(exponent);
    for (int place = size >= 100 ? 100 : size >= 10 ? 10 : 1; place > 0; place /= 10) {
      text[at++] = (byte) ('0' + size / place % 10);
    }
    return at;
  }
}
