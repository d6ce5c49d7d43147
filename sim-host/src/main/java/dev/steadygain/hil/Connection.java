package dev.steadygain.hil;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.expression.NumberText;
import dev.steadygain.hil.protocol.FrameReader;
import dev.steadygain.hil.protocol.FrameType;
import dev.steadygain.hil.protocol.FrameWriter;
import dev.steadygain.hil.protocol.Greeting;
import dev.steadygain.hil.protocol.LinkException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The host's end of the link. Threads of its own do the reading and the writing, so that no peer
 * can hold the caller past the time-out.
 */
final class Connection implements AutoCloseable {
  private sealed interface Arrival {}

  record ReceivedFrame(FrameType type, ByteBuffer payload) implements Arrival {}

  private record Hello(String device) implements Arrival {}

  private record Trouble(IOException cause) implements Arrival {}

  private final Peer peer;
  private final double timeout;
  private final FrameWriter frames;
  private final BlockingQueue<Arrival> arrivals = new ArrayBlockingQueue<>(64);
  private final Thread reader = daemon(this::read);
  private final ExecutorService writer = Executors.newSingleThreadExecutor(Connection::daemon);
  private @Nullable String device;
  private boolean broken;

  /** Takes the peer over. The time-out is in seconds. */
  Connection(Peer peer, double timeout) {
    this.peer = peer;
    this.timeout = timeout;
    frames = new FrameWriter(peer.input());
    reader.start();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "steadygain-hil");
    thread.setDaemon(true);
    return thread;
  }

  private void read() {
    try {
      try {
        InputStream in = peer.output();
        arrivals.put(new Hello(Greeting.read(in)));
        FrameReader incoming = new FrameReader(in);
        for (FrameType type = incoming.next(); type != null; type = incoming.next()) {
          ByteBuffer payload = incoming.payload();
          arrivals.put(
              new ReceivedFrame(
                  type, ByteBuffer.allocate(payload.remaining()).put(payload).flip()));
        }
        throw new EOFException();
      } catch (IOException e) {
        arrivals.put(new Trouble(e));
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Waits for the greeting, if it is still to come, and returns how the device describes itself.
   */
  String device() throws LinkException, InterruptedException {
    if (device == null) {
      device = ((Hello) await(timeout)).device();
    }
    return device;
  }

  /** Queues a frame, whose bytes lie before the buffer's position. */
  void send(FrameType type, ByteBuffer payload) {
    writer.execute(
        () -> {
          try {
            frames.send(type, payload);
          } catch (IOException e) {
            // The reader meets the same end, and only after any last message from the device.
          }
        });
  }

  /** Returns the device's next frame, which is not due for so many seconds. */
  ReceivedFrame receive(double dueIn) throws LinkException, InterruptedException {
    ReceivedFrame frame = (ReceivedFrame) await(timeout + dueIn);
    if (frame.type() == FrameType.FAILURE) {
      throw new LinkException(
          "The device cannot go on. "
              + VerdictText.printable(UTF_8.decode(frame.payload()).toString()));
    }
    return frame;
  }

  private Arrival await(double seconds) throws LinkException, InterruptedException {
    Arrival arrival = arrivals.poll((long) (seconds * 1e3), TimeUnit.MILLISECONDS);
    if (arrival == null) {
      throw failure(
          device == null
              ? "No greeting came within "
                  + NumberText.brief(seconds)
                  + " s. Check that the command runs steadygain-device link, or give a slow board a"
                  + " longer --timeout."
              : "The device fell silent for "
                  + NumberText.brief(seconds)
                  + " s. Check its power and its network, or give a slow board a longer"
                  + " --timeout.");
    }
    if (arrival instanceof Trouble trouble) {
      // A JVM that crashes garbles the link first, and its exit status says more.
      peer.awaitEnd();
      if (trouble.cause() instanceof LinkException worded) {
        throw failure(String.valueOf(worded.getMessage()));
      }
      throw failure(
          device == null
              ? "The link closed before the device's greeting. Check that the command runs"
                  + " steadygain-device link."
              : "The link closed in the middle of the run.");
    }
    return arrival;
  }

  /** Gives the link up, and returns the exception that says why. */
  LinkException failure(String message) {
    broken = true;
    return new LinkException(message + peer.lastWords());
  }

  /** Hangs up, which ends a sound device, and then makes sure. */
  @Override
  public void close() {
    try {
      if (!broken) {
        writer.execute(this::hangUp);
        peer.awaitEnd();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      peer.close();
      writer.shutdownNow();
      reader.interrupt();
    }
  }

  private void hangUp() {
    try {
      peer.input().close();
    } catch (IOException e) {
      // The device has gone already.
    }
  }
}
