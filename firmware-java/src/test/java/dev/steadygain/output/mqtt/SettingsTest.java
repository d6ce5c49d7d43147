package dev.steadygain.output.mqtt;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "broker.test, false, , broker.test, 1883",
    "MQTTS://core_mosquitto.test/, true, , core_mosquitto.test, 8883",
    "mqtt://me@home.test@[::1]:99, false, me@home.test, [::1], 99",
    "mqtt://a%3Ab+c@127.0.0.1, false, a:b+c, 127.0.0.1, 1883"
  })
  void aUrlGivesTheBroker(String url, boolean tls, String user, String host, int port) {
    assertThat(Broker.parse(url)).isEqualTo(new Broker(tls, user, host, port));
  }

  @ParameterizedTest
  @CsvSource({
    "mqtt://me:secret@broker.test, must not hold a password",
    "me:secret/@x@broker.test:1883, must not hold a password",
    "mqtt://broker.test?password=secret, takes mqtt://",
    "http://broker.test, takes mqtt://",
    "mqtt://broker.test/topic, --mqtt-topic",
    "mqtt://broker.test:65536, from 1 to 65535",
    "mqtt://a%zz@broker.test, %25"
  })
  void aBadUrlIsRefusedWithoutBeingRepeated(String url, String cure) {
    assertThatThrownBy(() -> Broker.parse(url))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cure)
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a/#", "a/+/b", "$SYS", "/a", "a/", "a//b", "a\nb", "a\ud800"})
  void aTopicThatABrokerWouldMisreadIsRefused(String topic) {
    assertThatThrownBy(() -> Topics.checked(topic, "--mqtt-topic"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("--mqtt-topic takes");
  }

  @Test
  void aFilesNameCannotAddWildcards() {
    assertThat(Topics.of(Path.of("dir/tank #1+2.v3.gains")).state())
        .isEqualTo("steadygain/tank__1_2.v3/state");
  }

  @Test
  void differentNamesKeepDifferentIds() {
    assertThat(Stream.of("höhe", "hühe", "h_he", "h/he").map(Topics::idOf))
        .doesNotHaveDuplicates()
        .allMatch(id -> id.matches("[A-Za-z0-9_-]+"));
  }

  @Test
  void aPasswordFileWinsAndKeepsItsSpacesHoweverItWasSaved() throws IOException {
    Map<String, String> environment = Map.of(Password.VARIABLE, "other");
    Path file = Files.writeString(folder.resolve("password"), " pä ss \r\n  \r\n", UTF_16);

    assertThat(Password.find(file, environment)).isEqualTo(" pä ss ");
    assertThat(Password.find(null, environment)).isEqualTo("other");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "user\nsecret\n", "secret\t"})
  void aDoubtfulPasswordFileIsRefusedWithoutBeingRepeated(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("password"), text);

    assertThatThrownBy(() -> Password.find(file, Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageNotContaining("secret");
  }
}
