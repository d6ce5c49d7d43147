package dev.steadygain.output;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes rows as lines to a file or a pipe, in batches of whole lines. */
public final class TextOutput implements RowOutput {
  /** A pipe takes this much whole or not at all, so an abandoned write tears no row. */
  private static final int BATCH_BYTES = 4096;

  private final RowFormat format;
  private final Recording recording;

  private final ByteBuffer batch;
  private final byte[] line;
  private int rowsInBatch;
  private volatile long delivered;

  public TextOutput(RowFormat format, Recording recording) {
    this.format = format;
    this.recording = recording;
    line = new byte[format.room()];
    batch = ByteBuffer.allocateDirect(Math.max(BATCH_BYTES, line.length));
  }

  @Override
  public String name() {
    return recording.name();
  }

  @Override
  public void write(Row row) throws IOException {
    int length = format.write(row, line, 0);
    int total = batch.position() + length;
    if (total > BATCH_BYTES || !recording.fits(total, format)) {
      flush();
    }
    batch.put(line, 0, length);
    rowsInBatch++;
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the output's thread writes the count.
  public void flush() throws IOException {
    if (rowsInBatch == 0) {
      return;
    }
    try {
      recording.append(batch.flip(), format);
      delivered += rowsInBatch;
    } finally {
      batch.clear();
      rowsInBatch = 0;
    }
  }

  @Override
  public long delivered() {
    return delivered;
  }

  @Override
  public void close() throws IOException {
    recording.close();
  }
}
