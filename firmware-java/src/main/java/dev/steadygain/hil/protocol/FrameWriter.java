package dev.steadygain.hil.protocol;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Sends frames: a {@link FrameHeader}, the payload and the payload's CRC-32. Allocates nothing. */
public final class FrameWriter {
  /** The size for a frame of cues or rows, which even a serial line carries in a few seconds. */
  public static final int BATCH_BYTES = 16 << 10;

  private final OutputStream out;
  private final FrameHeader header = new FrameHeader();
  private final ByteBuffer edge = ByteBuffer.allocate(FrameHeader.BYTES);

  public FrameWriter(OutputStream out) {
    this.out = new BufferedOutputStream(out, 2 * BATCH_BYTES);
  }

  /** Sends the bytes before the buffer's position. */
  public synchronized void send(FrameType type, ByteBuffer payload) throws IOException {
    byte code = (byte) type.ordinal();
    int length = payload.position();
    edge.clear().put(code).putInt(length).putInt(header.checkNext(code, length));
    out.write(edge.array());
    out.write(payload.array(), payload.arrayOffset(), length);
    edge.clear().putInt(header.check(payload, length));
    out.write(edge.array(), 0, Integer.BYTES);
    out.flush();
  }
}
