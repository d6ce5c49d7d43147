package dev.steadygain.hil.protocol;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and checks what a {@link FrameWriter} sent. Allocates only for a larger frame than ever.
 */
public final class FrameReader {
  private static final FrameType[] TYPES = FrameType.values();

  private final InputStream in;
  private final FrameHeader header = new FrameHeader();
  private final ByteBuffer edge = ByteBuffer.allocate(FrameHeader.BYTES);
  private ByteBuffer payload = ByteBuffer.allocate(FrameWriter.BATCH_BYTES);

  public FrameReader(InputStream in) {
    this.in = in;
  }

  /**
   * Returns the next frame's type, or null if the stream has ended between frames.
   *
   * @throws EOFException if it ends within one
   * @throws LinkException if the frame is damaged or out of turn
   */
  public @Nullable FrameType next() throws IOException {
    int first = in.read();
    if (first < 0) {
      return null;
    }
    fill(edge, FrameHeader.BYTES - 1);
    int length = edge.getInt();
    if (edge.getInt() != header.checkNext((byte) first, length)
        || first >= TYPES.length
        || length < 0
        || length > FrameHeader.MAX_PAYLOAD) {
      throw garbled();
    }
    if (length > payload.capacity()) {
      payload = ByteBuffer.allocate(length);
    }
    fill(payload, length);
    fill(edge, Integer.BYTES);
    if (edge.getInt() != header.check(payload, length)) {
      throw garbled();
    }
    return TYPES[first];
  }

  /** Returns that frame's payload, which the next one overwrites. */
  public ByteBuffer payload() {
    return payload;
  }

  private void fill(ByteBuffer buffer, int length) throws IOException {
    if (in.readNBytes(buffer.array(), buffer.arrayOffset(), length) < length) {
      throw new EOFException("The link closed in the middle of a frame.");
    }
    buffer.clear().limit(length);
  }

  private static LinkException garbled() {
    return new LinkException(
        "The link is garbled: a frame's checksum is wrong. Nothing but steadygain hil and"
            + " steadygain-device link may write to it, and it must carry bytes unchanged.");
  }
}
