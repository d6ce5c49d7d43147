package dev.steadygain.watch;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URI;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** A live scope on the loopback address, for one stream of the rows that run and replay write. */
public final class LiveScope implements AutoCloseable {
  /** What the page is sent. There is no frame until the stream has named its columns. */
  record Update(boolean ended, @Nullable ScopeFrame frame) {}

  private final ScopeServer server;
  private volatile @Nullable History history;
  private volatile boolean ended;

  /**
   * Starts serving the page.
   *
   * @param port the port to listen on, or 0 for any that is free
   * @throws InputException if the port cannot be used
   */
  public LiveScope(int port) {
    server = new ScopeServer(port, this::update);
  }

  /**
   * Shows a stream, and goes on showing it after its end until the thread is interrupted or the
   * process stopped. The address, and the end of the stream, are announced on {@code messages}.
   */
  public static void watch(InputStream stream, int port, PrintWriter messages) throws IOException {
    try (LiveScope scope = new LiveScope(port)) {
      messages.println("Open " + scope.url() + " in a browser. Ctrl-C stops.");
      messages.flush();
      messages.println(scope.read(stream) + " The scope stays open until Ctrl-C.");
      messages.flush();
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns the address of the page. */
  public URI url() {
    return server.url();
  }

  /**
   * Reads CSV or JSON Lines to the end, never waiting for a browser.
   *
   * @return a sentence that says how much was read
   * @throws InputException if the stream is empty or is not Steadygain's
   */
  public String read(InputStream stream) throws IOException {
    try {
      History read = follow(new StreamLines(stream));
      String skipped = read.unreadable() == 0 ? "" : ", unreadable lines: " + read.unreadable();
      return "The stream has ended (rows: " + read.rows() + skipped + ").";
    } finally {
      ended = true;
    }
  }

  /** Stops serving. */
  @Override
  public void close() {
    server.close();
  }

  private History follow(StreamLines lines) throws IOException {
    String line = lines.next();
    if (line == null) {
      throw new InputException(
          "the input ended before its first line: check that the command before the pipe runs,"
              + " and writes to standard output rather than to -o FILE");
    }
    StreamFormat format = new StreamFormat(line);
    History rows = new History(format.columns);
    history = rows;
    for (; line != null; line = lines.next()) {
      StreamRow row = format.parse(line);
      if (row != null) {
        rows.add(row);
      } else if (!format.isHeader(line)) {
        rows.countUnreadable();
      }
    }
    return rows;
  }

  private String update(double window) {
    // Read first, so that a frame that says "ended" holds every row.
    boolean complete = ended;
    History rows = history;
    return ScopeFrame.JSON.toJson(new Update(complete, rows == null ? null : rows.frame(window)));
  }
}
