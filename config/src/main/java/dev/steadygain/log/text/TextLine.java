package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** One line without its line end: a reusable window on someone else's bytes. */
public final class TextLine {
  public byte[] bytes = new byte[0];
  public int start;
  public int end;
  public long number;
  public boolean terminated = true;

  /** Whether a run of NUL bytes, as a power cut leaves, tore the line. Its text is then dropped. */
  public boolean torn;

  /** Whether such a run stood ahead of the line, so that its start may be lost. */
  public boolean afterHole;

  /** The length of the next line if that is at hand and is a bare number, else 0. */
  public int digitsBelow;

  public static TextLine of(String text) {
    TextLine line = new TextLine();
    line.bytes = text.getBytes(UTF_8);
    line.end = line.bytes.length;
    return line;
  }

  public TextLine copy() {
    TextLine copy = new TextLine();
    copy.bytes = Arrays.copyOfRange(bytes, start, end);
    copy.end = end - start;
    copy.number = number;
    copy.terminated = terminated;
    copy.torn = torn;
    copy.digitsBelow = digitsBelow;
    copy.afterHole = afterHole;
    return copy;
  }

  public String text() {
    return Decoding.text(bytes, start, end);
  }

  public boolean isBlank() {
    return firstInk() == end;
  }

  /** Whether the line starts with #, % or //; a spreadsheet's #N/A or #DIV/0! is a cell. */
  public boolean isComment() {
    int i = firstInk();
    if (i == end) {
      return false;
    }
    if (bytes[i] == '#') {
      return !NumberParser.isSpreadsheetError(bytes, i, end);
    }
    return bytes[i] == '%' || (bytes[i] == '/' && i + 1 < end && bytes[i + 1] == '/');
  }

  /** Where some bytes next occur, or the line's end. */
  int find(byte[] wanted, int from) {
    for (int i = from; i + wanted.length <= end; i++) {
      if (bytes[i] == wanted[0]
          && Arrays.equals(bytes, i, i + wanted.length, wanted, 0, wanted.length)) {
        return i;
      }
    }
    return end;
  }

  int firstInk() {
    int i = start;
    while (i < end && Cells.isSpace(bytes[i])) {
      i++;
    }
    return i;
  }
}
