package dev.steadygain.hil;

import dev.steadygain.hil.protocol.HilDevice;
import dev.steadygain.hil.protocol.LinkServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A peer on a thread of this process, behind two pipes. */
final class ThreadPeer implements Peer {
  static final double PATIENCE_SECONDS = 60;

  interface Conduct {
    void serve(InputStream in, OutputStream out) throws IOException, InterruptedException;
  }

  private final Pipe up = Pipe.open();
  private final Pipe down = Pipe.open();
  private final OutputStream input = Channels.newOutputStream(down.sink());
  private final InputStream output = Channels.newInputStream(up.source());
  private final FutureTask<String> ending;

  ThreadPeer(Conduct conduct) throws IOException {
    ending =
        new FutureTask<>(
            () -> {
              try (OutputStream out = Channels.newOutputStream(up.sink())) {
                conduct.serve(Channels.newInputStream(down.source()), out);
                return "";
              } catch (IOException e) {
                return String.valueOf(e.getMessage());
              }
            });
    Thread thread = new Thread(ending);
    thread.setDaemon(true);
    thread.start();
  }

  static Conduct device(HilDevice station) {
    return (in, out) -> LinkServer.serve(in, out, station, PATIENCE_SECONDS);
  }

  static HilVerdict run(HilPlan plan, Conduct conduct) throws IOException, InterruptedException {
    try (Connection link = new Connection(new ThreadPeer(conduct), PATIENCE_SECONDS)) {
      return HilRun.run(plan, link);
    }
  }

  /** Waits for the peer to end, and returns its error, if it had one. */
  String ending() throws ExecutionException, InterruptedException {
    return ending.get();
  }

  @Override
  public InputStream output() {
    return output;
  }

  @Override
  public OutputStream input() {
    return input;
  }

  @Override
  public String lastWords() {
    return "";
  }

  @Override
  public void awaitEnd() {}

  @Override
  public void close() {
    try {
      down.sink().close();
      up.source().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
