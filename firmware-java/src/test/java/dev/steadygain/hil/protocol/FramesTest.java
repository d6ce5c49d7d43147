package dev.steadygain.hil.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FramesTest {
  private static final int FIRST_FRAME_BYTES = FrameHeader.BYTES + "one".length() + Integer.BYTES;

  private static byte[] frames(String... payloads) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    FrameWriter writer = new FrameWriter(out);
    for (String payload : payloads) {
      writer.send(
          FrameType.ROWS, ByteBuffer.allocate(payload.length()).put(payload.getBytes(UTF_8)));
    }
    return out.toByteArray();
  }

  private static List<String> read(byte[] bytes) throws IOException {
    FrameReader reader = new FrameReader(new ByteArrayInputStream(bytes));
    List<String> payloads = new ArrayList<>();
    while (reader.next() != null) {
      payloads.add(UTF_8.decode(reader.payload()).toString());
    }
    return payloads;
  }

  @Test
  void framesOfAnySizeComeBackInOrder() throws IOException {
    String large = "x".repeat(5 * FrameWriter.BATCH_BYTES);

    assertThat(read(frames("one", "", large, "two"))).containsExactly("one", "", large, "two");
  }

  /** The checksums are zlib's. Other bytes here need another {@link Greeting#VERSION}. */
  @Test
  void version1HasTheseBytes() throws IOException {
    assertThat(HexFormat.of().formatHex(frames("one", "two")))
        .isEqualTo("0200000003ecbd44586f6e657a6c86f1" + "020000000327e197fd74776f11ca8a66");
    assertThat(
            HexFormat.of()
                .formatHex(new StartCommand(HilMode.ANALOG, 258, 4, "g").encode().array()))
        .isEqualTo("02" + "0000000000000102" + "00000004" + "67");
  }

  @Test
  void everyFlippedBitIsCaught() throws IOException {
    byte[] sound = frames("one", "two");
    for (int bit = 0; bit < 8 * sound.length; bit++) {
      byte[] damaged = sound.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));

      assertThatThrownBy(() -> read(damaged))
          .isInstanceOf(LinkException.class)
          .hasMessageContaining("garbled");
    }
  }

  @Test
  void aLostOrRepeatedFrameIsCaught() throws IOException {
    byte[] two = frames("one", "two");
    byte[] lost = Arrays.copyOfRange(two, FIRST_FRAME_BYTES, two.length);
    byte[] repeated = ByteBuffer.allocate(two.length).put(frames("one")).put(frames("one")).array();

    assertThatThrownBy(() -> read(lost)).isInstanceOf(LinkException.class);
    assertThatThrownBy(() -> read(repeated)).isInstanceOf(LinkException.class);
  }

  @Test
  void anEndWithinAFrameIsNoCleanEnd() throws IOException {
    for (int length = 1; length < FIRST_FRAME_BYTES; length++) {
      byte[] cut = Arrays.copyOf(frames("one"), length);

      assertThatThrownBy(() -> read(cut)).isInstanceOf(EOFException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, FrameHeader.MAX_PAYLOAD + 1, Integer.MAX_VALUE})
  void aLengthPastTheLimitIsRefusedEvenWithItsChecksum(int length) {
    ByteBuffer header = ByteBuffer.allocate(FrameHeader.BYTES);
    header.put((byte) 0).putInt(length).putInt(new FrameHeader().checkNext((byte) 0, length));

    assertThatThrownBy(() -> read(header.array())).isInstanceOf(LinkException.class);
  }
}
