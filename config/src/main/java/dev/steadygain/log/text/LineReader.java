package dev.steadygain.log.text;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into lines, whatever ends them, without byte-order marks, colours or NUL bytes. */
public final class LineReader {
  public static final int MAX_LINE = 1 << 18;
  private static final byte ESCAPE = 27;
  private static final byte[] NUL = {0};
  private static final int MAX_QUOTED_LINES = 100;
  private static final long MAX_NULS = 1 << 26;

  /** Fewer NUL bytes are a serial line's noise. So many in a row stand where text was lost. */
  private static final int HOLE = 3;

  private static final int MAX_FRAGMENT = 24;

  private final LiveInput in;
  private final byte[] buffer = new byte[MAX_LINE + 2 * LiveInput.CHUNK];
  private final TextLine line = new TextLine();
  private int position;
  private int limit;
  private long number = 1;
  private long nuls;
  private boolean afterReturn;
  private boolean ended;
  private @Nullable JsonDocument document;
  private Runnable beforeRead = () -> {};

  public LineReader(LiveInput in) {
    this.in = in;
    line.bytes = buffer;
  }

  /** The line that {@link #next} found, valid until the next call. */
  public TextLine line() {
    return line;
  }

  public void beforeRead(Runnable action) {
    beforeRead = action;
  }

  /** Whether another line, or the end, is at hand within the time. */
  public boolean ready(long millis) throws IOException {
    long deadline = System.nanoTime() + millis * 1_000_000;
    while (!ended && limit - position <= MAX_LINE) {
      for (int i = position; i < limit; i++) {
        if (buffer[i] == '\r' || (buffer[i] == '\n' && !(afterReturn && i == position))) {
          return true;
        }
      }
      if (!in.ready(Math.max(0, (deadline - System.nanoTime()) / 1_000_000))) {
        return false;
      }
      fill();
    }
    return true;
  }

  public boolean next() throws IOException {
    if (afterReturn && has(0) && buffer[position] == '\n') {
      position++;
    }
    if (!has(0)) {
      return false;
    }
    if (number == 1 && isJsonDocument()) {
      document = new JsonDocument();
      limit = document.keepRecords(buffer, 0, limit);
    }
    int length = 0;
    boolean quoted = false;
    boolean coloured = false;
    boolean holed = false;
    while (has(length)) {
      int i = position + length;
      while (i < limit && (buffer[i] & 0xff) > '"') {
        i++;
      }
      length = i - position;
      if (i < limit) {
        if (isLineEnd(buffer[i])) {
          break;
        }
        quoted |= buffer[i] == '"';
        coloured |= buffer[i] == ESCAPE;
        holed |= buffer[i] == 0;
        length++;
      }
    }
    line.number = number++;
    if (length > MAX_LINE) {
      throw tooLong(line.number);
    }
    if (quoted && !holed) {
      length = throughQuotedLineEnds(length);
    }
    line.terminated = has(length);
    line.start = position;
    line.end = position + length;
    afterReturn = line.terminated && buffer[line.end] == '\r';
    position = line.terminated ? line.end + 1 : line.end;
    line.afterHole = holed && buffer[line.start] == 0;
    line.start += line.afterHole ? 1 : 0;
    line.torn = holed && line.find(NUL, line.start) < line.end;
    line.end = line.torn ? line.start : line.end;
    if (line.end - line.start >= 3
        && buffer[line.start] == (byte) 0xef
        && buffer[line.start + 1] == (byte) 0xbb
        && buffer[line.start + 2] == (byte) 0xbf) {
      line.start += 3;
    }
    if (coloured) {
      dropTerminalCodes();
    }
    line.digitsBelow = digitsBelow();
    return true;
  }

  /** Whether the first value is the only one, or too long to be a row, and lists rows. */
  private boolean isJsonDocument() throws IOException {
    int first = buffer[0] == (byte) 0xef && has(3) ? 3 : 0;
    if (buffer[first] != '[' && buffer[first] != '{') {
      return false;
    }
    boolean laidOut = buffer[first] == '{' && has(first + 1) && isLineEnd(buffer[first + 1]);
    boolean pastEnd = false;
    for (int i = 0; i < MAX_LINE && has(i); i++) {
      if (pastEnd && !isLineEnd(buffer[i])) {
        return false;
      }
      pastEnd |= laidOut ? buffer[i] == '}' && isLineEnd(buffer[i - 1]) : isLineEnd(buffer[i]);
    }
    return JsonDocument.listsRecords(Arrays.copyOf(buffer, limit));
  }

  private int digitsBelow() {
    int from =
        afterReturn && position < limit && buffer[position] == '\n' ? position + 1 : position;
    int end = Math.min(limit, from + MAX_FRAGMENT);
    int i = from;
    while (i < end && buffer[i] >= '.' && buffer[i] <= '9') {
      i++;
    }
    return i < end && isLineEnd(buffer[i]) ? i - from : 0;
  }

  /** Takes a terminal's colour and cursor codes, ESC [ parameters letter, out of the line. */
  private void dropTerminalCodes() {
    int kept = line.start;
    int i = line.start;
    while (i < line.end) {
      if (buffer[i] == ESCAPE && i + 1 < line.end && buffer[i + 1] == '[') {
        i += 2;
        while (i < line.end && buffer[i] >= '0' && buffer[i] <= '?') {
          i++;
        }
      } else {
        buffer[kept++] = buffer[i];
      }
      i++;
    }
    line.end = kept;
  }

  /** Extends a line over quoted cells that span lines. A quote that never closes is just text. */
  private int throughQuotedLineEnds(int length) throws IOException {
    boolean open = false;
    int whole = length;
    int crossed = 0;
    int kept = 0;
    for (int i = 0; i < MAX_LINE && crossed < MAX_QUOTED_LINES && has(i); i++) {
      byte b = buffer[position + i];
      if (b == '"' && !open) {
        open = i == 0 || isSeparator(buffer[position + i - 1]) || (i == 3 && buffer[position] < 0);
      } else if (b == '"') {
        byte after = has(i + 1) ? buffer[position + i + 1] : (byte) '\n';
        if (after == '"') {
          i++;
        } else if (crossed == 0 || isSeparator(after) || isLineEnd(after)) {
          open = false;
        } else {
          break;
        }
      } else if (isLineEnd(b) && open) {
        crossed += b == '\n' && buffer[position + i - 1] == '\r' ? 0 : 1;
      } else if (isLineEnd(b)) {
        whole = i;
        kept = crossed;
        break;
      }
    }
    number += kept;
    return whole;
  }

  /** Whether there is a byte at this offset from the line's start, reading on if need be. */
  private boolean has(int offset) throws IOException {
    while (position + offset >= limit && !ended) {
      if (limit - position > MAX_LINE + 1) {
        throw tooLong(number);
      }
      fill();
    }
    return position + offset < limit;
  }

  private void fill() throws IOException {
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    beforeRead.run();
    int count = in.read(buffer, limit);
    ended = count < 0;
    int end = limit + Math.max(count, 0);
    int kept = limit;
    while (kept < end && buffer[kept] != 0) {
      kept++;
    }
    nuls = kept > limit ? 0 : nuls;
    for (int i = kept; i < end; i++) {
      nuls = buffer[i] == 0 ? nuls + 1 : 0;
      if (nuls == 0 || nuls == HOLE) {
        buffer[kept++] = buffer[i];
      }
    }
    limit = document == null ? kept : document.keepRecords(buffer, limit, kept);
    if (nuls > MAX_NULS) {
      throw Decoding.binary();
    }
  }

  private InputException tooLong(long line) {
    boolean json = buffer[position] == '{' || buffer[position] == '[';
    return new InputException(
        "line "
            + line
            + " is longer than the limit of 256 KiB"
            + (json ? "; write one row a line, as jq -c does" : "; a log has one sample a line"));
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  private static boolean isSeparator(byte b) {
    return b == ',' || b == ';' || b == '\t';
  }
}
