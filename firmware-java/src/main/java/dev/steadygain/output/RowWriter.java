package dev.steadygain.output;

import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

/** Buffers the header and rows for a stream, and hands it only whole lines. Allocates nothing. */
public final class RowWriter implements Flushable {
  private static final int BATCH_BYTES = 1 << 16;

  private final RowFormat format;
  private final OutputStream stream;
  private final byte[] buffer;
  private int filled;

  /** The stream stays the caller's to close. */
  public RowWriter(RowFormat format, OutputStream stream) {
    this.format = format;
    this.stream = stream;
    byte[] header = format.header();
    buffer = new byte[header.length + BATCH_BYTES + format.room()];
    System.arraycopy(header, 0, buffer, 0, header.length);
    filled = header.length;
  }

  public void write(Row row) throws IOException {
    filled = format.write(row, buffer, filled);
    if (filled >= BATCH_BYTES) {
      flush();
    }
  }

  @Override
  public void flush() throws IOException {
    int length = filled;
    filled = 0;
    stream.write(buffer, 0, length);
    stream.flush();
  }
}
