package dev.steadygain.output;

import java.nio.charset.StandardCharsets;
import java.time.LocalDate;

/** Writes instants as in {@code 2026-03-04T09:15:02.117Z}, allocating only once a day. */
final class WallClockText {
  /** The most bytes that {@link #write} touches. */
  static final int ROOM = 32;

  private static final int MILLIS_PER_DAY = 86_400_000;

  private long day = Long.MIN_VALUE;
  private byte[] date = {};

  /** Returns the place after the text. */
  int write(long epochMillis, byte[] text, int start) {
    if (Math.floorDiv(epochMillis, MILLIS_PER_DAY) != day) {
      day = Math.floorDiv(epochMillis, MILLIS_PER_DAY);
      date = LocalDate.ofEpochDay(day).toString().getBytes(StandardCharsets.US_ASCII);
    }
    System.arraycopy(date, 0, text, start, date.length);
    int millis = Math.floorMod(epochMillis, MILLIS_PER_DAY);
    int at = field('T', millis / 3_600_000, 10, text, start + date.length);
    at = field(':', millis / 60_000 % 60, 10, text, at);
    at = field(':', millis / 1000 % 60, 10, text, at);
    at = field('.', millis % 1000, 100, text, at);
    text[at] = 'Z';
    return at + 1;
  }

  private static int field(char lead, int value, int firstPlace, byte[] text, int start) {
    int at = start;
    text[at++] = (byte) lead;
    for (int place = firstPlace; place > 0; place /= 10) {
      text[at++] = (byte) ('0' + value / place % 10);
    }
    return at;
  }
}
