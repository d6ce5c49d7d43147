package dev.steadygain.storage;

import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * What a state file holds: a line that names the format, these fields as big-endian words, and a
 * CRC-32 of all that.
 *
 * @param gainsId tells the gains that the snapshot belongs to
 * @param snapshot all that the filter remembers
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record SavedState(long gainsId, long epochMillis, double[] snapshot) {
  private static final byte[] OPENING = "steadygain state 1\n".getBytes(StandardCharsets.US_ASCII);

  static long idOf(Gains gains) {
    byte[] text = GainsFile.format(gains).getBytes(StandardCharsets.UTF_8);
    return (long) text.length << Integer.SIZE | checksum(text, text.length);
  }

  /** Returns the size of the file for a snapshot of so many numbers. */
  private static int bytesFor(int numbers) {
    return OPENING.length + Long.BYTES * (numbers + 3);
  }

  byte[] encode() {
    byte[] file = new byte[bytesFor(snapshot.length)];
    ByteBuffer bytes = ByteBuffer.wrap(file).put(OPENING).putLong(gainsId).putLong(epochMillis);
    for (double number : snapshot) {
      bytes.putDouble(number);
    }
    bytes.putLong(checksum(file, bytes.position()));
    return file;
  }

  /** Returns nothing for a damaged file, or one of another format. */
  static Optional<SavedState> decode(byte[] file) {
    int numbers = (file.length - bytesFor(0)) / Long.BYTES;
    int end = file.length - Long.BYTES;
    ByteBuffer bytes = ByteBuffer.wrap(file);
    if (numbers < 0
        || file.length != bytesFor(numbers)
        || !Arrays.equals(file, 0, OPENING.length, OPENING, 0, OPENING.length)
        || bytes.getLong(end) != checksum(file, end)) {
      return Optional.empty();
    }
    bytes.position(OPENING.length);
    SavedState state = new SavedState(bytes.getLong(), bytes.getLong(), new double[numbers]);
    bytes.asDoubleBuffer().get(state.snapshot);
    return Optional.of(state);
  }

  private static long checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }
}
