package dev.steadygain.output.mqtt;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.BufferUnderflowException;
import org.jspecify.annotations.Nullable;

/**
 * Logs in on the best terms that a broker offers. MQTT 5 comes first, since only there does a
 * broker say that it has denied a message.
 */
record BrokerLogin(
    BrokerConnector connector, @Nullable String user, String password, Topics topics) {
  static final int TIMEOUT_MILLIS = 5000;
  static final String OFFLINE = "offline";

  private static final int KEEP_ALIVE_SECONDS = 20;
  private static final int MAX_UNACKNOWLEDGED = 256;

  // The flags of CONNECT.
  private static final int CLEAN_START = 0x02;
  private static final int WILL_AT_LEAST_ONCE = 0x0C;
  private static final int WILL_RETAINED = 0x20;
  private static final int HAS_PASSWORD = 0x40;
  private static final int HAS_USER = 0x80;

  /**
   * A connection, and what was agreed for it.
   *
   * @param window the most messages that may wait for their acknowledgement
   */
  record Terms(
      BrokerSocket socket, boolean version5, boolean retains, int window, int keepAliveSeconds) {}

  /** Connects, or throws an exception whose message is the rest of a sentence about the broker. */
  Terms connect() throws IOException {
    boolean version5 = true;
    boolean retains = true;
    while (true) {
      BrokerSocket socket = connector.dial(TIMEOUT_MILLIS);
      try {
        Packet answer = socket.logIn(request(version5, retains));
        boolean answered = answer.is(Packet.CONNACK);
        int reason = answered ? answer.nextShort() & 0xFF : 0;
        // A broker of 3.1.1 hangs up, or answers in its own form, which ends at its code.
        boolean older = !answer.body().hasRemaining() && reason < Reasons.FIRST_FAILURE;
        if (version5 && (older || reason == Reasons.UNSUPPORTED_VERSION)) {
          version5 = false;
        } else if (retains && (!answered || reason == Reasons.RETAIN_NOT_SUPPORTED)) {
          retains = false; // Under 3.1.1 a broker can refuse that only by hanging up.
        } else if (!answered) {
          throw new IOException(
              "hung up before the login: check the port, and whether it needs mqtts://");
        } else if (reason != 0) {
          throw new IOException(Reasons.ofLogin(reason));
        } else {
          return version5
              ? terms(socket, retains, answer.nextProperties())
              : new Terms(socket, false, retains, MAX_UNACKNOWLEDGED, KEEP_ALIVE_SECONDS);
        }
        socket.close();
      } catch (IOException e) {
        socket.close();
        throw e instanceof SocketTimeoutException ? new IOException(Reasons.SILENT, e) : e;
      } catch (BufferUnderflowException e) {
        socket.close();
        throw new IOException(Reasons.GARBLED, e);
      }
    }
  }

  /**
   * The client's id is constant, so that a broker replaces a dead connection at once, and that
   * one's will cannot follow this one's "online".
   */
  private Packet.Builder request(boolean version5, boolean retains) {
    Packet.Builder packet =
        new Packet.Builder(Packet.CONNECT)
            .addText("MQTT")
            .addByte(version5 ? 5 : 4)
            .addByte(
                CLEAN_START
                    | WILL_AT_LEAST_ONCE
                    | (retains ? WILL_RETAINED : 0)
                    | (user == null ? 0 : HAS_USER)
                    | (user == null || password.isEmpty() ? 0 : HAS_PASSWORD))
            .addShort(KEEP_ALIVE_SECONDS)
            .addNoProperties(version5)
            .addText(topics.id())
            .addNoProperties(version5)
            .addText(topics.availability())
            .addText(OFFLINE);
    if (user != null) {
      packet.addText(user);
      if (!password.isEmpty()) {
        packet.addText(password);
      }
    }
    return packet;
  }

  /** The numbers are those of section 3.2.2.3 of MQTT 5. */
  private static Terms terms(BrokerSocket socket, boolean askedToRetain, Packet properties) {
    boolean retains = askedToRetain;
    int window = MAX_UNACKNOWLEDGED;
    int keepAlive = KEEP_ALIVE_SECONDS;
    while (properties.body().hasRemaining()) {
      switch (properties.nextByte()) {
        case 0x13 -> keepAlive = properties.nextShort();
        case 0x21 -> window = Math.max(1, Math.min(window, properties.nextShort()));
        case 0x25 -> retains &= properties.nextByte() != 0;
        // The others are passed over, each by its size.
        case 0x24, 0x28, 0x29, 0x2A -> properties.nextByte();
        case 0x22 -> properties.nextShort();
        case 0x11, 0x27 -> properties.body().getInt();
        case 0x26 -> {
          properties.nextText();
          properties.nextText();
        }
        default -> properties.nextText();
      }
    }
    return new Terms(
        socket, true, retains, window, keepAlive == 0 ? KEEP_ALIVE_SECONDS : keepAlive);
  }

  /** A record's own text would show the password. */
  @Override
  public String toString() {
    return topics.id();
  }
}
