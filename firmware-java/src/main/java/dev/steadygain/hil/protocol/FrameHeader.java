package dev.steadygain.hil.protocol;

import dev.steadygain.gains.GainsFile;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * A frame's type, its length and a CRC-32, which lets a damaged length be caught before anyone
 * waits for that many bytes. The CRC also covers the frame's number, so a lost or repeated frame
 * shows.
 */
final class FrameHeader {
  static final int BYTES = 9;
  static final int MAX_PAYLOAD = GainsFile.MAX_BYTES + 1024;

  private final ByteBuffer covered = ByteBuffer.allocate(13);
  private final CRC32 crc = new CRC32();
  private long frames;

  /** Returns the CRC of the next frame's header. */
  int checkNext(byte type, int length) {
    covered.clear().putLong(frames++).put(type).putInt(length);
    return check(covered, covered.position());
  }

  int check(ByteBuffer bytes, int length) {
    crc.reset();
    crc.update(bytes.array(), bytes.arrayOffset(), length);
    return (int) crc.getValue();
  }
}
