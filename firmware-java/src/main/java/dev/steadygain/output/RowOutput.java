package dev.steadygain.output;

import java.io.Closeable;
import java.io.IOException;

/**
 * A destination for rows. {@link OutputThreads} calls it on a thread of its own, so it may block.
 * After a failure it is tried again a second later.
 */
public interface RowOutput extends Closeable {
  /** Returns what to call this in a message. */
  String name();

  /** Takes a row, which is filled again after this returns. */
  void write(Row row) throws IOException;

  /** Sends on what it holds. This is called many times a second, with or without new rows. */
  void flush() throws IOException;

  /** Returns the number of rows that have gone out whole. Any thread may ask. */
  long delivered();

  /** Returns how long the end of a run waits for a row to go out, before it calls this blocked. */
  default long patienceMillis() {
    return 2000;
  }

  /** The reader of a pipe has left, which ends the run and is no failure. */
  final class ReaderGoneException extends IOException {
    ReaderGoneException(IOException cause) {
      super(cause);
    }
  }
}
