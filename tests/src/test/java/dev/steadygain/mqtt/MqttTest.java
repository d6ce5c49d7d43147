package dev.steadygain.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.install.Shell;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Execution(ExecutionMode.CONCURRENT)
class MqttTest {
  private static final String STATE = "steadygain/model/state";
  private static final String AVAILABILITY = "steadygain/model/availability";

  @TempDir Path folder;

  private Device run(String options) throws IOException {
    return Device.start(folder, new Emulator(), "run model.gains --adc sim -o run.csv " + options);
  }

  private static void stop(Device device, int status) throws Exception {
    device.process().toHandle().destroy();
    assertThat(device.exit()).as(device.errors()).isEqualTo(status);
  }

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  private List<String> lines(String file) throws IOException {
    Path path = folder.resolve(file);
    return Files.exists(path) ? Files.readAllLines(path) : List.of();
  }

  @Test
  void eachOutputGetsItsOwnShareOfTheSameRows() throws Exception {
    Device.design(folder, Device.level(100));
    try (Mosquitto broker = Mosquitto.open(folder);
        Device device =
            run(
                "--every 7 --jsonl run.jsonl --jsonl-every 2 --mqtt-every 6 --mqtt-discovery none"
                    + " --mqtt 127.0.0.1:"
                    + broker.port())) {
      device.await(() -> broker.heard(STATE).size() >= 5);
      stop(device, 0);
      broker.await(AVAILABILITY, "offline");

      List<String> recorded = lines("run.jsonl");
      assertThat(broker.heard(STATE))
          .isEqualTo(
              IntStream.iterate(0, i -> i < recorded.size(), i -> i + 3)
                  .mapToObj(recorded::get)
                  .toList());
      assertThat(json(recorded.get(1)).get("time").getAsDouble()).isEqualTo(0.02);
      assertThat(lines("run.csv").get(2)).startsWith("0.07,");
      assertThat(broker.heard(AVAILABILITY)).containsExactly("online", "offline");
      assertThat(broker.heard()).noneMatch(message -> message.contains("/config"));
      assertThat(device.errors()).doesNotContain("The broker");
    }
  }

  @Test
  void homeAssistantLearnsOfEachColumnAndOfADeath() throws Exception {
    Device.design(
        folder,
        """
        rate = 100
        state."höhe" = {noise = 1, unit = 'in "H₂O"'}
        sensor.values = {reads = "höhe", noise_sd = 0.01}
        """);
    try (Mosquitto broker = Mosquitto.open(folder);
        Device device = run("--mqtt 127.0.0.1:" + broker.port())) {
      device.await(() -> !broker.heard(STATE).isEmpty());
      List<String> configs = broker.heard().stream().filter(m -> m.contains("/config ")).toList();
      Map<String, JsonObject> byName =
          configs.stream()
              .map(message -> json(message.split(" ", 2)[1]))
              .collect(Collectors.toMap(c -> c.get("name").getAsString(), c -> c));

      assertThat(configs)
          .allMatch(m -> m.matches("homeassistant/sensor/[\\w-]+/[\\w-]+/config .*"));
      assertThat(byName).containsOnlyKeys("höhe", "höhe_sd", "values", "status");
      assertThat(byName.get("höhe").get("unit_of_measurement").getAsString())
          .isEqualTo("in \"H₂O\"");
      assertThat(byName.values().stream().map(c -> c.get("unique_id"))).doesNotHaveDuplicates();
      JsonObject row = json(broker.retained(STATE));
      byName.forEach(
          (name, config) -> {
            assertThat(row.keySet()).contains(name);
            assertThat(config.get("value_template").getAsString())
                .startsWith("{{ value_json['" + name + "']");
            assertThat(config.get("state_topic").getAsString()).isEqualTo(STATE);
            assertThat(config.get("availability_topic").getAsString()).isEqualTo(AVAILABILITY);
          });

      broker.publish("-t homeassistant/status -m online");
      device.await(() -> broker.heard(configs.get(0).split(" ", 2)[0]).size() == 2);

      device.process().destroyForcibly();
      broker.await(AVAILABILITY, "offline");
      assertThat(broker.retained(AVAILABILITY)).isEqualTo("offline");
    }
  }

  @Test
  void theLoopOutlivesItsBrokerInBoundedMemoryAndPublishesAgain() throws Exception {
    int rate = 5000;
    Device.design(folder, Device.level(rate));
    try (Mosquitto broker = Mosquitto.open(folder);
        Device device = run("--low-power --mqtt-every 1 --mqtt 127.0.0.1:" + broker.port())) {
      device.await(() -> broker.heard(STATE).size() > 500);
      long before = liveBytes(device);

      broker.freeze();
      awaitMoreRows(device, 2 * rate);
      // A queue of these rows' text alone would hold a megabyte.
      assertThat(liveBytes(device) - before).isLessThan(500_000);

      broker.kill();
      device.await(() -> device.errors().contains("cannot be reached"));
      double away = lines("run.csv").size() / (double) rate;
      awaitMoreRows(device, rate / 10);
      broker.start();
      device.await(() -> broker.heard(STATE).size() > 500);

      assertThat(liveBytes(device) - before).isLessThan(500_000);
      assertThat(broker.retained(AVAILABILITY)).isEqualTo("online");
      assertThat(broker.heard()).anyMatch(message -> message.contains("/level/config "));
      assertThat(json(broker.heard(STATE).get(0)).get("time").getAsDouble()).isGreaterThan(away);
      stop(device, 0);
      assertThat(device.errors()).contains("is connected now. Rows lost:");
    }
    List<String> rows = lines("run.csv");
    assertThat(IntStream.range(1, rows.size()))
        .as("every tick has its row")
        .allMatch(
            i -> Math.round(rate * Double.parseDouble(rows.get(i).split(",", 2)[0])) == i - 1);
  }

  private void awaitMoreRows(Device device, int count) throws Exception {
    int goal = lines("run.csv").size() + count;
    device.await(() -> lines("run.csv").size() >= goal);
  }

  private long liveBytes(Device device) throws Exception {
    String total =
        new Shell(folder)
            .run(
                "\"$JAVA_HOME/bin/jcmd\" "
                    + device.process().pid()
                    + " GC.class_histogram | awk '/^Total/ {print $3}'");
    return Long.parseLong(total.strip());
  }

  @Test
  void aShortRunWaitsForASlowBroker() throws Exception {
    Device.design(folder, Device.level(100));
    try (Mosquitto broker = Mosquitto.open(folder)) {
      broker.freeze();
      try (Device device = run("--duration 0.01 --mqtt 127.0.0.1:" + broker.port())) {
        device.await(() -> lines("run.csv").size() == 2);
        // Longer than a file is given, and well within the broker's time.
        Thread.sleep(2300);
        broker.thaw();

        assertThat(device.exit()).as(device.errors()).isZero();
        broker.await(AVAILABILITY, "offline");
        assertThat(broker.heard(STATE)).hasSize(1);
      }
    }
  }

  @Test
  void tlsAndAPasswordFileGetThrough() throws Exception {
    Device.design(folder, Device.level(100));
    Files.writeString(folder.resolve("password"), Mosquitto.PASSWORD + "\r\n");
    try (Mosquitto broker = Mosquitto.secured(folder);
        Device device =
            run(
                "--mqtt-topic garage/tank --mqtt-ca broker.pem --mqtt-password-file password"
                    + " --mqtt mqtts://tank@localhost:"
                    + broker.port())) {
      device.await(() -> !broker.heard("garage/tank/state").isEmpty());
      stop(device, 0);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--mqtt-ca broker.pem --mqtt mqtts://tank@127.0.0.1, No subject alternative names matching",
    "--mqtt mqtts://tank@localhost, has a certificate that is not accepted",
    "--mqtt-ca broker.pem --mqtt mqtts://stranger@localhost, refused the login",
    "--mqtt mqtt://tank@localhost, whether it needs mqtts://"
  })
  void aConnectionThatMustNotWorkFailsWithItsCause(String options, String cause) throws Exception {
    Device.design(folder, Device.level(100));
    Files.writeString(folder.resolve("password"), Mosquitto.PASSWORD);
    try (Mosquitto broker = Mosquitto.secured(folder);
        Device device = run("--mqtt-password-file password " + options + ":" + broker.port())) {
      device.await(() -> device.errors().contains("Its rows are dropped"));
      stop(device, 1);

      assertThat(device.errors()).contains(cause).doesNotContain(Mosquitto.PASSWORD);
      assertThat(broker.heard()).containsExactly("ready yes");
    }
  }
}
