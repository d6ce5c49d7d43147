package dev.steadygain.output.mqtt;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An open connection that carries packets, for one thread. */
final class BrokerSocket implements AutoCloseable {
  /** Stands for the end of the connection. No packet has this type. */
  static final Packet END = new Packet(0, ByteBuffer.allocate(0));

  private static final int MAX_WAITING = 512;

  private final Socket tcp;
  private final DataInputStream in;
  private final OutputStream out;
  private final BlockingQueue<Packet> received = new ArrayBlockingQueue<>(MAX_WAITING);
  private final Thread reader = new Thread(this::receive, "steadygain-broker");

  /** The stream is the TCP socket itself, or TLS on top of it. */
  BrokerSocket(Socket tcp, Socket stream) throws IOException {
    this.tcp = tcp;
    in = new DataInputStream(new BufferedInputStream(stream.getInputStream()));
    out = stream.getOutputStream();
  }

  /** Sends the first packet, and returns its answer, or {@link #END} if none of MQTT's comes. */
  Packet logIn(Packet.Builder connect) throws SocketTimeoutException {
    try {
      out.write(connect.bytes());
      return in.read() == Packet.CONNACK ? Packet.read(Packet.CONNACK, in) : END;
    } catch (SocketTimeoutException e) {
      throw e;
    } catch (IOException e) {
      return END;
    }
  }

  /** Starts to receive. A silence of so long ends the connection, and so any write that hangs. */
  void listen(int silenceMillis) throws IOException {
    tcp.setSoTimeout(silenceMillis);
    reader.setDaemon(true);
    reader.start();
  }

  private void receive() {
    try {
      try (tcp) {
        for (int first = in.read(); first >= 0; first = in.read()) {
          received.put(Packet.read(first, in));
        }
      } catch (IOException e) {
        // To the session, every end is alike.
      }
      received.put(END);
    } catch (InterruptedException e) {
      // The session has hung up.
    }
  }

  /** After a failure {@link #END} will come, behind any reason that the broker gave. */
  void send(Packet.Builder packet) {
    try {
      out.write(packet.bytes());
    } catch (IOException e) {
      // The reader meets the same failure.
    }
  }

  /** Returns the next packet, or null if none comes in so long. */
  @Nullable Packet poll(long nanos) {
    try {
      return received.poll(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return END;
    }
  }

  /** Closes the socket beneath any TLS, which would wait for a write that hangs. */
  @Override
  public void close() {
    reader.interrupt();
    try {
      tcp.close();
    } catch (IOException e) {
      // The socket is released all the same.
    }
  }
}
