package dev.steadygain.hil.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.model.Model;
import java.nio.ByteBuffer;

/**
 * The host's order for one run.
 *
 * @param window how many ticks the host's cues may be ahead of the rows that it has received
 * @param gains the text of a gains file
 */
public record StartCommand(HilMode mode, long ticks, int window, String gains) {
  private static final int FIXED_BYTES = 1 + Long.BYTES + Integer.BYTES;
  private static final int MAX_BUFFERED_WORDS = 1 << 20;

  /** Returns the widest window that a device accepts, which keeps each of its buffers to 8 MB. */
  public static int widestWindow(Model model) {
    return MAX_BUFFERED_WORDS / new RowWords(model).width();
  }

  public ByteBuffer encode() {
    byte[] text = gains.getBytes(UTF_8);
    return ByteBuffer.allocate(FIXED_BYTES + text.length)
        .put((byte) mode.ordinal())
        .putLong(ticks)
        .putInt(window)
        .put(text);
  }

  static StartCommand decode(ByteBuffer payload) throws LinkException {
    int mode = payload.remaining() < FIXED_BYTES ? -1 : payload.get();
    if (mode < 0 || mode >= HilMode.values().length) {
      throw new LinkException("The host asked for a run that this device does not know.");
    }
    return new StartCommand(
        HilMode.values()[mode],
        payload.getLong(),
        payload.getInt(),
        UTF_8.decode(payload).toString());
  }
}
