package dev.steadygain.replay;

import dev.steadygain.model.Model;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowWriter;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Writes a block of rows on a second thread while the next is filled, since spelling numbers is two
 * fifths of a replay's work.
 */
final class RowPrinter implements AutoCloseable {
  private static final int BLOCK_CELLS = 1 << 15;

  private final RowWriter writer;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private Row[] filling;
  private Row[] printing;
  private int filled;
  private @Nullable Future<?> pending;

  RowPrinter(Model model, RowWriter writer) {
    this.writer = writer;
    filling = new Row[1 + BLOCK_CELLS / Row.columns(model).size()];
    printing = new Row[filling.length];
    Arrays.setAll(filling, i -> new Row(model));
    Arrays.setAll(printing, i -> new Row(model));
  }

  void add(Row row) throws IOException {
    if (filled == filling.length) {
      awaitBlock();
      Row[] block = filling;
      filling = printing;
      printing = block;
      filled = 0;
      pending = thread.submit(() -> write(block, block.length));
    }
    filling[filled++].copyFrom(row);
  }

  /** Writes out every row so far. */
  void flush() throws IOException {
    awaitBlock();
    int count = filled;
    filled = 0;
    write(filling, count);
    writer.flush();
  }

  private int write(Row[] block, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      writer.write(block[i]);
    }
    return count;
  }

  private void awaitBlock() throws IOException {
    Future<?> block = pending;
    pending = null;
    try {
      if (block != null) {
        block.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Lets go of the stream, and leaves out any rows since the last flush or full block. */
  @Override
  public void close() throws IOException {
    thread.shutdown();
    awaitBlock();
  }
}
