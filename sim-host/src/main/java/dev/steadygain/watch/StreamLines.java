package dev.steadygain.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Splits a stream into lines as they arrive, in a buffer of fixed size. */
final class StreamLines {
  static final int LIMIT = 64 * 1024;

  /** Stands for a line that is too long, or was cut short. No format reads it as a row. */
  static final String BROKEN = "\0";

  private final InputStream in;
  private final byte[] buffer = new byte[LIMIT + 1];
  private int start;
  private int scanned;
  private int end;
  private boolean discarding;

  StreamLines(InputStream in) {
    this.in = in;
  }

  /** Returns the next line that is not blank or a comment, or null at the end of the stream. */
  @Nullable String next() throws IOException {
    String line = nextOfAnyKind();
    while (line != null && (line.isEmpty() || line.startsWith("#"))) {
      line = nextOfAnyKind();
    }
    return line;
  }

  private @Nullable String nextOfAnyKind() throws IOException {
    do {
      while (scanned < end) {
        if (buffer[scanned++] == '\n') {
          String line = discarding ? "" : new String(buffer, start, scanned - start, UTF_8).strip();
          discarding = false;
          start = scanned;
          return line;
        }
      }
      if (discarding) {
        start = end;
      } else if (end - start == buffer.length) {
        discarding = true;
        return BROKEN;
      }
    } while (fill());
    boolean cutShort = start < end;
    start = end;
    return cutShort ? BROKEN : null;
  }

  private boolean fill() throws IOException {
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    scanned = end;
    int count = in.read(buffer, end, buffer.length - end);
    end += Math.max(count, 0);
    return count >= 0;
  }
}
