package dev.steadygain.output.mqtt;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * A control packet of MQTT 5 or 3.1.1.
 *
 * @param firstByte the type in its high half, and the flags in its low
 */
record Packet(int firstByte, ByteBuffer body) {
  static final int CONNECT = 0x10;
  static final int CONNACK = 0x20;
  static final int PUBLISH = 0x30;
  static final int PUBACK = 0x40;
  static final int SUBSCRIBE = 0x82;
  static final int UNSUBSCRIBE = 0xA2;
  static final int PINGREQ = 0xC0;
  static final int DISCONNECT = 0xE0;

  // The flags of PUBLISH.
  static final int RETAIN = 1;
  static final int AT_LEAST_ONCE = 2;

  /** Nothing that we listen for is longer, and the rest of what is longer is passed over. */
  private static final int MAX_KEPT_BYTES = 16 << 10;

  private static final int MAX_LENGTH_BITS = 28;

  /** Reads the rest of a packet whose first byte has come. */
  static Packet read(int firstByte, DataInputStream in) throws IOException {
    ByteBuffer digits = ByteBuffer.allocate(MAX_LENGTH_BITS / 7);
    do {
      if (!digits.hasRemaining()) {
        throw new ProtocolException();
      }
      digits.put(in.readByte());
    } while (digits.get(digits.position() - 1) < 0);
    int length = length(digits.flip());
    byte[] body = new byte[Math.min(length, MAX_KEPT_BYTES)];
    in.readFully(body);
    in.skipNBytes(length - body.length);
    return new Packet(firstByte, ByteBuffer.wrap(body));
  }

  /** Takes a number written seven bits to the byte, the lowest first. */
  private static int length(ByteBuffer digits) {
    int length = 0;
    for (int shift = 0, digit = -1; digit < 0 && shift < MAX_LENGTH_BITS; shift += 7) {
      digit = digits.get();
      length |= (digit & 0x7F) << shift;
    }
    return length;
  }

  boolean is(int type) {
    return (firstByte & 0xF0) == type;
  }

  // Each of these takes the body's next field, or throws BufferUnderflowException.

  int nextByte() {
    return Byte.toUnsignedInt(body.get());
  }

  int nextShort() {
    return body.getChar();
  }

  String nextText() {
    return StandardCharsets.UTF_8.decode(take(nextShort())).toString();
  }

  /** Version 5 leaves out a reason code that is 0, and 3.1.1 has none. */
  int nextReason() {
    return body.hasRemaining() ? nextByte() : 0;
  }

  /** Returns version 5's list of properties, as the body of a packet. */
  Packet nextProperties() {
    return new Packet(firstByte, take(length(body)));
  }

  String rest() {
    return StandardCharsets.UTF_8.decode(body).toString();
  }

  private ByteBuffer take(int count) {
    if (count > body.remaining()) {
      throw new BufferUnderflowException();
    }
    body.position(body.position() + count);
    return body.slice(body.position() - count, count);
  }

  /** Puts a packet together, field by field. */
  static final class Builder {
    private final int firstByte;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    Builder(int firstByte) {
      this.firstByte = firstByte;
    }

    Builder addByte(int value) {
      body.write(value);
      return this;
    }

    Builder addShort(int value) {
      return addByte(value >> 8).addByte(value);
    }

    Builder addText(String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      return addShort(bytes.length).addBytes(bytes);
    }

    Builder addBytes(byte[] bytes) {
      body.writeBytes(bytes);
      return this;
    }

    /** Adds an empty list of properties, where the version has them. */
    Builder addNoProperties(boolean version5) {
      return version5 ? addByte(0) : this;
    }

    byte[] bytes() {
      ByteArrayOutputStream whole = new ByteArrayOutputStream(body.size() + 5);
      whole.write(firstByte);
      int length = body.size();
      for (; length > 0x7F; length >>= 7) {
        whole.write(length | 0x80);
      }
      whole.write(length);
      whole.writeBytes(body.toByteArray());
      return whole.toByteArray();
    }
  }
}
