package dev.steadygain.output;

import dev.steadygain.model.Model;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Turns rows into lines of UTF-8 without allocating. A model's names never need quoting. An
 * instance serves one thread.
 */
public final class RowFormat {
  private final byte[] header;
  private final byte[] absent;
  private final byte[] ending;

  /** What stands before each column's value. */
  private final byte[][] leads;

  private final StatusText statusText;
  private final int room;

  // A steady filter repeats its errors for ever, so text is kept once a value has come twice.
  private final long[] lastBits;
  private final byte[][] keptText;
  private final int[] keptLength;

  private RowFormat(Model model, String header, String[] leads, String absent, String ending) {
    this.header = utf8(header);
    this.absent = utf8(absent);
    this.ending = utf8(ending);
    this.leads = new byte[leads.length][];
    Arrays.setAll(this.leads, i -> utf8(leads[i]));
    statusText = new StatusText(model);
    int numbers = leads.length - 1;
    room =
        utf8(String.join("", leads) + ending).length
            + numbers * DoubleText.ROOM
            + statusText.room();
    lastBits = new long[numbers];
    keptText = new byte[numbers][DoubleText.ROOM];
    keptLength = new int[numbers];
  }

  /** Returns the format with a header, in which an unknown value is an empty field. */
  public static RowFormat csv(Model model) {
    List<String> columns = Row.columns(model);
    String[] leads = new String[columns.size()];
    Arrays.setAll(leads, i -> i == 0 ? "" : ",");
    return new RowFormat(model, String.join(",", columns) + "\n", leads, "", "\n");
  }

  /** Returns the format with an object a line, in which an unknown value is null. */
  public static RowFormat jsonLines(Model model) {
    List<String> columns = Row.columns(model);
    String[] leads = new String[columns.size()];
    Arrays.setAll(leads, i -> (i == 0 ? "{\"" : ",\"") + columns.get(i) + "\":");
    leads[leads.length - 1] += "\"";
    return new RowFormat(model, "", leads, "null", "\"}\n");
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** Returns what a file starts with, which may be nothing. */
  public byte[] header() {
    return header.clone();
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
    at = statusText.write(row, text, put(leads[lastBits.length], text, at));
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
