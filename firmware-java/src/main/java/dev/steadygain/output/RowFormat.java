package dev.steadygain.output;

import dev.steadygain.error.InputException;
import dev.steadygain.model.Model;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into lines of UTF-8 without allocating. A model's names never need quoting. An
 * instance serves one thread.
 */
public final class RowFormat {
  /** Seventeen digits, a sign, a point, and a few zeros or an exponent. */
  private static final int USUAL_NUMBER_BYTES = 21;

  private final String columnsText;
  private final byte[] header;
  private final byte[] absent;
  private final byte[] quote;
  private final byte[] ending;

  /** What stands before each column's value. */
  private final byte[][] leads;

  private final StatusText statusText;
  private final @Nullable WallClockText wallClock;
  private final int room;
  private final int usualBytes;

  // A steady filter repeats its errors for ever, so text is kept once a value has come twice.
  private final long[] lastBits;
  private final byte[][] keptText;
  private final int[] keptLength;

  private RowFormat(Model model, boolean json, boolean withWallClock) {
    List<String> columns = new ArrayList<>(Row.columns(model));
    int numbers = columns.size() - 1;
    if (withWallClock) {
      if (columns.contains(RecordingHeader.WALL_CLOCK)) {
        throw new InputException(
            "The model has a column named wall_clock already. Rename it, or leave out"
                + " --wall-clock.");
      }
      columns.add(numbers, RecordingHeader.WALL_CLOCK);
    }
    String names = String.join(",", columns);
    columnsText = json ? "{" + names + "}" : names;
    header = utf8(json ? "" : names + "\n");
    absent = utf8(json ? "null" : "");
    quote = utf8(json ? "\"" : "");
    ending = utf8(json ? "\"}\n" : "\n");
    leads = new byte[columns.size()][];
    int fixed = ending.length + 2 * quote.length;
    for (int i = 0; i < leads.length; i++) {
      String key = json ? "\"" + columns.get(i) + (i == leads.length - 1 ? "\":\"" : "\":") : "";
      leads[i] = utf8((i > 0 ? "," : json ? "{" : "") + key);
      fixed += leads[i].length;
    }
    statusText = new StatusText(model);
    wallClock = withWallClock ? new WallClockText() : null;
    room = fixed + numbers * DoubleText.ROOM + WallClockText.ROOM + statusText.room();
    usualBytes =
        fixed + numbers * USUAL_NUMBER_BYTES + (withWallClock ? WallClockText.ROOM : 0) + 2;
    lastBits = new long[numbers];
    keptText = new byte[numbers][DoubleText.ROOM];
    keptLength = new int[numbers];
  }

  /** Returns the format with a header, in which an unknown value is an empty field. */
  public static RowFormat csv(Model model) {
    return csv(model, false);
  }

  public static RowFormat csv(Model model, boolean withWallClock) {
    return new RowFormat(model, false, withWallClock);
  }

  /** Returns the format with an object a line, in which an unknown value is null. */
  public static RowFormat jsonLines(Model model) {
    return jsonLines(model, false);
  }

  public static RowFormat jsonLines(Model model, boolean withWallClock) {
    return new RowFormat(model, true, withWallClock);
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** Returns what a file starts with, which may be nothing. */
  public byte[] header() {
    return header.clone();
  }

  int headerBytes() {
    return header.length;
  }

  /** Returns what {@link RecordingHeader#columnsOf(String)} says of a file in this format. */
  String columns() {
    return columnsText;
  }

  /** Returns the length of a row that is {@code ok}, on the generous side. */
  public int usualBytes() {
    return usualBytes;
  }

  /** Returns the most bytes that {@link #write} touches. */
  public int room() {
    return room;
  }

  /** Writes a row and its line feed, and returns the place after them. */
  public int write(Row row, byte[] text, int start) {
    int at = start;
    for (int column = 0; column < lastBits.length; column++) {
      at = writeNumber(column, row.number(column), text, put(leads[column], text, at));
    }
    if (wallClock != null) {
      at = put(leads[lastBits.length], text, at);
      at =
          row.wallClock() == Row.NO_WALL_CLOCK
              ? put(absent, text, at)
              : put(quote, text, wallClock.write(row.wallClock(), text, put(quote, text, at)));
    }
    at = statusText.write(row, text, put(leads[leads.length - 1], text, at));
    return put(ending, text, at);
  }

  private int writeNumber(int column, double value, byte[] text, int at) {
    if (!Double.isFinite(value)) {
      return put(absent, text, at);
    }
    long bits = Double.doubleToRawLongBits(value);
    if (bits != lastBits[column]) {
      lastBits[column] = bits;
      keptLength[column] = 0;
      return DoubleText.write(value, text, at);
    }
    if (keptLength[column] == 0) {
      keptLength[column] = DoubleText.write(value, keptText[column], 0);
    }
    System.arraycopy(keptText[column], 0, text, at, DoubleText.ROOM);
    return at + keptLength[column];
  }

  private static int put(byte[] piece, byte[] text, int at) {
    if (piece.length == 1) {
      text[at] = piece[0];
    } else {
      System.arraycopy(piece, 0, text, at, piece.length);
    }
    return at + piece.length;
  }
}
