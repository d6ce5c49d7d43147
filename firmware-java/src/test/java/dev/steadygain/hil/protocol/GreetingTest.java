package dev.steadygain.hil.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class GreetingTest {
  private static void assertRefused(String text, String... phrases) {
    assertThatThrownBy(() -> Greeting.read(new ByteArrayInputStream(text.getBytes(UTF_8))))
        .isInstanceOf(LinkException.class)
        .hasMessageContainingAll(phrases);
  }

  @Test
  void namesTheProcessorAndLeavesWhatFollows() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Greeting.write(out);
    out.write(42);
    InputStream in = new ByteArrayInputStream(out.toByteArray());

    assertThat(Greeting.read(in)).contains("steadygain-device", System.getProperty("os.arch"));
    assertThat(in.read()).isEqualTo(42);
  }

  @Test
  void anotherVersionSaysWhichEndToUpgrade() {
    assertRefused("steadygain-link 2 new\n", "version 2", "Upgrade Steadygain on the host");
    assertRefused("steadygain-link 0 old\n", "version 0", "Upgrade Steadygain on the device");
  }

  @Test
  void aBannerIsQuotedBrieflyAndHarmlessly() {
    assertRefused("Welcome\nsteadygain-link 1 pi\n", "\"Welcome\\n\"", "login banner");
    assertRefused("\u001b[2J" + "y".repeat(1000), "\"?[2J" + "y".repeat(56) + "...\"");
  }

  @Test
  void aTerminalInTheWayIsRecognised() {
    assertRefused("steadygain-link 1 pi\r\n", "ssh -T");
  }
}
