package dev.steadygain.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a real broker is told for Home Assistant, and what the user is told of the broker. */
@Execution(ExecutionMode.CONCURRENT)
class HomeAssistantTest {
  private static final String STATE = "steadygain/model/state";
  private static final String AVAILABILITY = "steadygain/model/availability";
  private static final String OVEN =
      """
      rate = 100
      state.heat = {noise = 1, initial = 20, initial_sd = 1, unit = "°C"}
      sensor.probe = {reads = "heat", noise_sd = 0.1, convert = "10*volts", unit = "°C"}
      output.done = {value = "2*heat", unit = "%", device_class = "battery"}
      output.share = {value = "heat/2", unit = "%"}
      adc = {chip = "mcp3008", vref = 5}
      """;

  @TempDir Path folder;

  private Device start(Emulator bench, int port, String options) throws IOException {
    return Device.start(
        folder, bench, "run model.gains -o run.csv --mqtt 127.0.0.1:" + port + " " + options);
  }

  /** Runs for one row, and returns what the run said. */
  private String runBriefly(int port, int status) throws Exception {
    try (Device device = start(new Emulator(), port, "--adc sim --duration 0.01")) {
      assertThat(device.exit()).as(device.errors()).isEqualTo(status);
      return device.errors();
    }
  }

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  private static Map<String, JsonObject> descriptions(Mosquitto broker) throws IOException {
    return broker.heard().stream()
        .filter(message -> message.contains("/config {"))
        .map(message -> json(message.split(" ", 2)[1]))
        .collect(Collectors.toMap(c -> c.get("name").getAsString(), c -> c, (a, b) -> b));
  }

  @Test
  void onlyWhatASensorStandsBehindIsPublishedAndThatIsRounded() throws Exception {
    Device.design(folder, OVEN);
    Path volts = Files.writeString(folder.resolve("volts"), "2\n".repeat(40) + "0\n".repeat(1000));
    Emulator bench =
        Device.levelBench().playVolts(volts).noise(0, 1).adcFaults("fail@0-1,fail@20-30");
    try (Mosquitto broker = Mosquitto.open(folder);
        Device device = start(bench, broker.port(), "--mqtt-every 1 --jsonl run.jsonl")) {
      device.await(() -> broker.heard(STATE).stream().anyMatch(row -> row.contains("rail")));
      device.process().toHandle().destroy();
      assertThat(device.exit()).isZero();
      assertThat(device.errors()).contains("8,640,000 rows a day");

      List<String> recorded = Files.readAllLines(folder.resolve("run.jsonl"));
      List<String> published = broker.heard(STATE);
      Set<String> seen = new HashSet<>();
      String latest = "unanswered";
      for (int i = 0; i < published.size(); i++) {
        JsonObject row = json(published.get(i));
        JsonObject exact = json(recorded.get(i));
        String status = row.get("status").getAsString();
        latest = row.get("probe").isJsonNull() ? latest : status.contains("rail") ? "rail" : "good";
        String condition = status.contains("stale") ? "stale" : latest;
        seen.add(condition);
        for (String name : List.of("heat", "done")) {
          double value = exact.get(name).getAsDouble();
          double sd = exact.get(name + "_sd").getAsDouble();
          assertThat(row.get(name).isJsonNull()).as("%s", row).isEqualTo(!condition.equals("good"));
          assertThat(row.get(name + "_sd").isJsonNull()).isEqualTo(row.get(name).isJsonNull());
          if (condition.equals("good")) {
            assertThat(row.get(name).getAsDouble()).isBetween(value - sd / 2, value + sd / 2);
            assertThat(row.get(name).getAsString()).matches("\\d+(\\.\\d\\d?)?");
          }
        }
      }
      assertThat(seen).containsExactlyInAnyOrder("unanswered", "good", "stale", "rail");
    }
  }

  @Test
  void descriptionsHaveClassesAndAnExpiryAndNothingUntrueIsLeftRetained() throws Exception {
    try (Mosquitto broker = Mosquitto.open(folder)) {
      Device.design(folder, Device.level(100));
      runBriefly(broker.port(), 0);
      String device =
          broker.retainedTopics().stream()
              .filter(t -> t.endsWith("/level/config"))
              .findAny()
              .orElseThrow()
              .replace("level/config", "");
      broker.publish("-r -t " + STATE + " -m '{}'");
      broker.publish("-r -t " + device + "mine/config -m 'made by hand'");
      broker.await(device + "mine/config", "made by hand");
      int before = broker.heard().size();

      Device.design(folder, OVEN);
      assertThat(runBriefly(broker.port(), 0)).doesNotContain("The broker", "a day");

      assertThat(broker.retainedTopics())
          .map(topic -> topic.replace(device, "").replace("/config", ""))
          .containsExactlyInAnyOrder(
              AVAILABILITY,
              "mine",
              "probe",
              "status",
              "heat",
              "heat_sd",
              "done",
              "done_sd",
              "share",
              "share_sd");
      assertThat(broker.heard().subList(before, broker.heard().size()))
          .filteredOn(message -> message.matches("\\S+/(state \\{.*|availability online)"))
          .map(message -> message.split(" ", 2)[0])
          .startsWith(STATE);
      Map<String, JsonObject> byName = descriptions(broker);
      assertThat(byName.values()).allMatch(c -> c.get("expire_after").getAsInt() == 13);
      assertThat(byName.get("heat").get("device_class").getAsString()).isEqualTo("temperature");
      assertThat(byName.get("done").get("device_class").getAsString()).isEqualTo("battery");
      assertThat(List.of("heat_sd", "done_sd", "share", "status"))
          .noneMatch(name -> byName.get(name).has("device_class"));

      // The manual's way to be rid of a whole estimator.
      broker.subscribe("--remove-retained -W 1 -t '" + device + "#' -t 'steadygain/model/#'");
      assertThat(broker.retainedTopics()).isEmpty();
    }
  }

  @Test
  void withAnotherPrefixBothBirthMessagesAreAnswered() throws Exception {
    Device.design(folder, Device.level(100));
    try (Mosquitto broker = Mosquitto.open(folder);
        Device device = start(new Emulator(), broker.port(), "--adc sim --mqtt-discovery ha")) {
      broker.await(AVAILABILITY, "online");
      String topic =
          broker.retainedTopics().stream().filter(t -> t.startsWith("ha/")).findAny().orElseThrow();

      broker.publish("-t homeassistant/status -m online");
      device.await(() -> broker.heard(topic).size() == 2);
      broker.publish("-t ha/status -m online");
      device.await(() -> broker.heard(topic).size() == 3);
    }
  }

  @Test
  void namesAndPasswordsOfAnyScriptWorkInTheCLocale() throws Exception {
    Device.design(folder, Device.level(100));
    Files.writeString(folder.resolve("password"), "abc！");
    // A script, since this JVM's own locale may not be able to spell the names.
    Files.writeString(
        folder.resolve("start"),
        """
        export LC_ALL=C STEADYGAIN_MQTT_PASSWORD=$(cat password)
        mv model.gains Kücheタンク１.gains
        "$@" Kücheタンク１.gains
        status=$?
        "$JAVA_HOME/bin/java" -jar "$STEADYGAIN_DEVICE_JAR" run Kücheタンク１.gains
        rm K*.gains
        exit $status
        """);
    try (Mosquitto broker = Mosquitto.withPasswordFile(folder)) {
      ProcessBuilder command =
          Device.command(
              folder,
              new Emulator(),
              "run --adc sim --duration 0.01 --mqtt tank@127.0.0.1:" + broker.port());
      command.command().addAll(0, List.of("bash", "start"));
      try (Device device = Device.start(command)) {
        assertThat(device.exit()).as(device.errors()).isZero();
        broker.await("steadygain/Kücheタンク１/availability", "online");
        assertThat(device.errors()).contains("Run the command with LC_ALL=C.UTF-8");
      }
    }
  }

  @Test
  void rowsThatAnAccessListDeniesAreNotCalledDelivered() throws Exception {
    Device.design(folder, Device.level(100));
    Files.writeString(
        folder.resolve("acl"),
        "topic read #\ntopic write ready\ntopic write " + AVAILABILITY + "\n");
    try (Mosquitto broker = Mosquitto.open(folder, "acl_file acl\n")) {
      assertThat(runBriefly(broker.port(), 1))
          .contains("messages to " + STATE + ": its access list denies", "dropped   1 rows")
          .containsOnlyOnce("/+/config: its access list denies");
      broker.await(AVAILABILITY, "offline");
      assertThat(broker.heard(AVAILABILITY)).containsExactly("offline");
    }
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, true", "true, false"})
  void aBrokerThatIsOldOrRetainsNothingIsUsedAndSaidToBeSo(boolean old, boolean retains)
      throws Exception {
    Device.design(folder, Device.level(100));
    try (Mosquitto broker = Mosquitto.open(folder, "retain_available " + retains + "\n");
        ServerSocket door = new ServerSocket(0, 4, InetAddress.getLoopbackAddress())) {
      Thread doorman = new Thread(() -> admitOnlyVersion3(door, broker.port()));
      doorman.setDaemon(true);
      doorman.start();

      String errors = runBriefly(old ? door.getLocalPort() : broker.port(), 0);

      broker.await(AVAILABILITY, "offline");
      assertThat(broker.heard(STATE)).hasSize(1);
      assertThat(errors.contains("delivery is unconfirmed")).as(errors).isEqualTo(old);
      assertThat(errors.contains("keeps no retained messages")).as(errors).isEqualTo(!retains);
      assertThat(errors).doesNotContain("check the port");
    }
  }

  /** Answers MQTT 5 as a broker of 3.1.1 must, and passes all else to the real one. */
  private static void admitOnlyVersion3(ServerSocket door, int port) {
    while (!door.isClosed()) {
      try (Socket client = door.accept();
          Socket broker = new Socket(InetAddress.getLoopbackAddress(), port)) {
        byte[] first = new byte[1024];
        int length = client.getInputStream().read(first);
        if (new String(first, UTF_8).contains("MQTT\5")) {
          client.getOutputStream().write(new byte[] {0x20, 2, 0, 1});
        } else {
          broker.getOutputStream().write(first, 0, length);
          new Thread(() -> copy(broker, client)).start();
          copy(client, broker);
        }
      } catch (IOException e) {
        // The test is over, or the run will try again.
      }
    }
  }

  private static void copy(Socket from, Socket to) {
    try (to) {
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException e) {
      // One end has hung up.
    }
  }
}
