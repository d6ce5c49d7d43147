package dev.steadygain.output.mqtt;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * One connection to a broker, for one thread. Messages are acknowledged, and only so many wait for
 * that at once. The message of an exception is the rest of a sentence about the broker, and after
 * one the session is only fit to {@link #close}.
 */
final class BrokerSession implements AutoCloseable {
  private static final long TIMEOUT_NANOS = BrokerLogin.TIMEOUT_MILLIS * 1_000_000L;
  private static final int MAX_ID = 0xFFFF;

  /** Hears each message of the subscriptions. It must not use the session. */
  interface Listener {
    void hear(String topic, String payload, boolean retained);
  }

  private record Sent(long nanos, IntConsumer onAnswer) {}

  private final BrokerLogin.Terms terms;
  private final BrokerSocket socket;
  private final Listener listener;
  private final Map<Integer, Sent> unacknowledged = new LinkedHashMap<>();
  private long pingedAt = System.nanoTime();
  private int lastId;

  BrokerSession(BrokerLogin.Terms terms, Listener listener) throws IOException {
    this.terms = terms;
    this.listener = listener;
    socket = terms.socket();
    socket.listen(terms.keepAliveSeconds() * 1500);
  }

  BrokerLogin.Terms terms() {
    return terms;
  }

  private int nextId() {
    do {
      lastId = lastId % MAX_ID + 1;
    } while (unacknowledged.containsKey(lastId));
    return lastId;
  }

  private Packet.Builder about(int type, String filter) {
    return new Packet.Builder(type)
        .addShort(nextId())
        .addNoProperties(terms.version5())
        .addText(filter);
  }

  void subscribe(String filter) {
    socket.send(about(Packet.SUBSCRIBE, filter).addByte(0));
  }

  /** Has the listener hear what the broker has retained, and nothing that comes later. */
  void fetchRetained(String filter) {
    subscribe(filter);
    socket.send(about(Packet.UNSUBSCRIBE, filter));
  }

  /** Sends a message. The action is given the broker's reason code, on this thread. */
  void publish(String topic, byte[] payload, boolean retained, IntConsumer onAnswer)
      throws IOException {
    settleTo(terms.window() - 1);
    int id = nextId();
    unacknowledged.put(id, new Sent(System.nanoTime(), onAnswer));
    int retain = retained && terms.retains() ? Packet.RETAIN : 0;
    socket.send(
        new Packet.Builder(Packet.PUBLISH | Packet.AT_LEAST_ONCE | retain)
            .addText(topic)
            .addShort(id)
            .addNoProperties(terms.version5())
            .addBytes(payload));
  }

  /** Takes what has come, and keeps the connection alive. */
  void tend() throws IOException {
    settleTo(terms.window());
    if (System.nanoTime() - pingedAt > terms.keepAliveSeconds() * 500_000_000L) {
      pingedAt = System.nanoTime();
      socket.send(new Packet.Builder(Packet.PINGREQ));
    }
  }

  /** Takes what has come, and waits until at most so many messages are unacknowledged. */
  void settleTo(int most) throws IOException {
    while (true) {
      long left =
          unacknowledged.isEmpty()
              ? TIMEOUT_NANOS
              : unacknowledged.values().iterator().next().nanos()
                  + TIMEOUT_NANOS
                  - System.nanoTime();
      Packet packet = socket.poll(unacknowledged.size() > most ? left : 0);
      if (packet != null) {
        take(packet);
      } else if (left <= 0) {
        throw new IOException(Reasons.SILENT);
      } else if (unacknowledged.size() <= most) {
        return;
      }
    }
  }

  private void take(Packet packet) throws IOException {
    try {
      if (packet.is(Packet.PUBACK)) {
        Sent sent = unacknowledged.remove(packet.nextShort());
        if (sent != null) {
          sent.onAnswer().accept(packet.nextReason());
        }
      } else if (packet.is(Packet.PUBLISH)) {
        String topic = packet.nextText();
        if (terms.version5()) {
          packet.nextProperties();
        }
        listener.hear(topic, packet.rest(), (packet.firstByte() & Packet.RETAIN) != 0);
      } else if (packet.is(Packet.DISCONNECT) || packet.is(BrokerSocket.END.firstByte())) {
        throw new IOException(Reasons.ofEnd(packet.nextReason()));
      }
    } catch (BufferUnderflowException e) {
      // Someone else's message may have been too long to keep whole.
      if (!packet.is(Packet.PUBLISH)) {
        throw new IOException(Reasons.GARBLED, e);
      }
    }
  }

  /** Waits for the last acknowledgements, and signs off, so that the will is not sent. */
  void end() throws IOException {
    settleTo(0);
    socket.send(new Packet.Builder(Packet.DISCONNECT));
  }

  @Override
  public void close() {
    socket.close();
  }
}
