package dev.steadygain.watch;

import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A live scope on the loopback address, for one stream of the rows that run and replay write. */
public final class LiveScope implements AutoCloseable {
  /** What the page is sent. There is no frame until the stream has named its columns. */
  record Update(boolean ended, @Nullable ScopeFrame frame, List<FieldFollower.FieldFrame> fields) {}

  private final ScopeServer server;
  private volatile @Nullable History history;
  private final @Nullable Gains gains;
  private volatile @Nullable FieldFollower follower;
  private volatile boolean ended;

  /**
   * Starts serving the page.
   *
   * @param port the port to listen on, or 0 for any that is free
   * @throws InputException if the port cannot be used
   */
  public LiveScope(int port) {
    this(port, null);
  }

  /** The same, and draws the fields of the filter that makes the stream, if it has any. */
  public LiveScope(int port, @Nullable Gains gains) {
    this.gains = gains;
    server = new ScopeServer(port, this::update);
  }

  /**
   * Shows a stream, and goes on showing it after its end until the thread is interrupted or the
   * process stopped. The address, and the end of the stream, are announced on {@code messages}.
   */
  public static void watch(
      InputStream stream, int port, @Nullable Gains gains, PrintWriter messages)
      throws IOException {
    try (LiveScope scope = new LiveScope(port, gains)) {
      messages.println("Open " + scope.url() + pins(gains) + " in a browser. Ctrl-C stops.");
      messages.flush();
      messages.println(scope.read(stream) + " The scope stays open until Ctrl-C.");
      messages.flush();
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The page puts the names after a # on top. Among states, the outputs are what was asked for. */
  private static String pins(@Nullable Gains gains) {
    if (gains == null || gains.model().hasFields() || gains.model().outputs().isEmpty()) {
      return "";
    }
    return gains.model().outputs().stream()
        .map(output -> URLEncoder.encode(output.name(), StandardCharsets.UTF_8))
        .collect(Collectors.joining(",", "#", ""));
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
    FieldFollower fields =
        gains != null && gains.model().hasFields()
            ? new FieldFollower(gains, format.columns)
            : null;
    follower = fields;
    history = rows;
    for (; line != null; line = lines.next()) {
      StreamRow row = format.parse(line);
      if (row != null) {
        if (fields != null) {
          fields.add(row);
        }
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
    ScopeFrame frame = rows == null ? null : rows.frame(window);
    FieldFollower fields = follower;
    return ScopeFrame.JSON.toJson(
        new Update(complete, frame, fields == null ? List.of() : fields.frames()));
  }
}
