package dev.steadygain.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.device.DeviceMain;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Machine;
import dev.steadygain.emulator.Prerequisite;
import dev.steadygain.model.ModelFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole runs on sensors of every kind, through the real providers. */
class SourcesTest {
  private static final String FOUR_CHIPS =
      """
      rate = 20
      source.imu = {chip = "mpu6050"}
      source.cell = {chip = "hx711", bus = 1}
      source.bridge = {chip = "ads1115", full_scale = 2.048}
      adc = {chip = "mcp3008", vref = 4}
      input.turn = {from = "imu.gyro_z", convert = "value*180/pi"}
      state.a = {drift = "turn", noise = 1}
      state.b = {noise = 1}
      state.c = {noise = 1}
      state.d = {noise = 1}
      sensor.load = {reads = "b", noise_sd = 1, from = "cell.counts", convert = "value/4"}
      sensor.pair = {reads = "c", noise_sd = 1, from = "bridge.0-1"}
      sensor.knob = {reads = "a", noise_sd = 1, channel = 2}
      sensor.gap = {reads = "d", noise_sd = 1, from = "adc.1-0"}
      """;

  @TempDir Path folder;

  private static Emulator fourChips() {
    return new Emulator()
        .adc("mcp3008")
        .set("EMU_ADC_VREF", 4)
        .secondAdc("ads1115")
        .volts(0.5, 1.75, 3)
        .imu("mpu6050", 0, 0, 9.8, 0, 0, Math.toRadians(125))
        .cell(1, 40_000, 4);
  }

  /** Starts the device program. Its arguments, and Java's before them, have spaces between them. */
  private Device start(Machine machine, Emulator bench, String javaOptions, String arguments)
      throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(
                ("-XX:+UseSerialGC -XX:TieredStopAtLevel=1 " + javaOptions)
                    .strip()
                    .split(" ", -1)));
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), DeviceMain.class.getName()));
    words.addAll(List.of(arguments.split(" ", -1)));
    return Device.start(
        bench.java(machine, words.toArray(String[]::new)).directory(folder.toFile()));
  }

  private Csv recorded() throws IOException {
    return Csv.read(folder.resolve("run.csv"));
  }

  private List<Double> readings(String column) throws IOException {
    return recorded().column(column).stream()
        .filter(cell -> !cell.isEmpty())
        .map(Double::valueOf)
        .toList();
  }

  private void assertReplaysToTheBit() throws IOException {
    StringWriter err = new StringWriter();
    Path replayed = folder.resolve("replay.csv");
    String[] arguments = {
      "replay",
      folder.resolve("model.gains").toString(),
      folder.resolve("run.csv").toString(),
      "-o",
      replayed.toString()
    };

    assertThat(
            Launcher.execute(HostMain.commandLine().setErr(new PrintWriter(err, true)), arguments))
        .as(err.toString())
        .isZero();
    assertThat(replayed).hasSameTextualContentAs(folder.resolve("run.csv"));
  }

  @Test
  void fourChipsAreReadInOneRun() throws Exception {
    readFourChips(Machine.HOST);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"ARM64", "ARMHF"})
  void readFourChips(Machine machine) throws Exception {
    Device.design(folder, FOUR_CHIPS);
    try (Device device = start(machine, fourChips(), "", "run model.gains -o run.csv")) {
      device.await(
          () ->
              readings("pair").size() >= 5
                  && readings("load").size() >= 5
                  && readings("turn").size() >= 5);
      device.terminate();
    }

    assertThat(readings("turn")).allSatisfy(turn -> assertThat(turn).isCloseTo(125, within(1e-9)));
    assertThat(readings("load"))
        .isSorted()
        .doesNotHaveDuplicates()
        .allMatch(load -> load > 10_000 && load < 20_000);
    assertThat(readings("pair")).containsOnly(-1.25);
    assertThat(readings("knob")).containsOnly(3.0);
    assertThat(readings("gap")).containsOnly(1.25);
    assertReplaysToTheBit();
  }

  @Tag("slow")
  @Test
  void theTickMakesNoGarbageWhileChipsResetFailAndAreLentToTheirThreads() throws Exception {
    Device.design(
        folder,
        FOUR_CHIPS
            .replace("rate = 20", "rate = 800")
            .replace("\"mpu6050\"", "\"mpu6050\", clock_hz = 400000"));
    Emulator bench =
        fourChips()
            .set("EMU_IMU_FAULTS", "reset@400,fail@500-505")
            .adcFaults("gone@800-805")
            .set("EMU_CELL_FAULTS", "low@700-703");
    ProcessBuilder command =
        bench.java(
            Machine.HOST,
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            AllocationWatch.class.getName(),
            "run",
            "model.gains",
            "--output=run.csv");
    try (Device device = Device.start(command.directory(folder.toFile()))) {
      assertThat(device.exit()).as(device.errors()).isZero();
      assertThat(device.output().lines()).contains("main 0");
      assertThat(device.errors())
          .contains("turn: chip-reset", "turn: bus-error", "knob: bus-error", "load: miso-low");
    }
  }

  @Test
  void tiltAt500HzOnARecordingReplaysToTheBit() throws Exception {
    Path log = Path.of(System.getProperty("steadygain.shared", ""), "jobs/tilt-shake.csv");
    if (!Files.exists(log)) {
      Prerequisite.skip("the IMU's recording is absent: pass -Dsteadygain.shared=FOLDER");
    }
    Csv recording = Csv.read(log);
    List<List<String>> columns =
        Stream.of("ax", "ay", "az", "gx", "gy", "gz").map(recording::column).toList();
    Path motion =
        Files.write(
            folder.resolve("motion"),
            IntStream.range(recording.rows() / 2, recording.rows())
                .mapToObj(
                    row ->
                        columns.stream()
                            .map(column -> column.get(row))
                            .collect(Collectors.joining(",")))
                .toList());
    Device.design(folder, example("tilt"));
    Emulator bench =
        new Emulator()
            .imu("mpu6050")
            .set("EMU_IMU_FILE", motion)
            .set("EMU_IMU_FILE_RATE", 2000 / 7.0);
    try (Device device = start(Machine.HOST, bench, "", "run model.gains -o run.csv")) {
      device.await(() -> recorded().taken().rows() >= 400);
      device.terminate();
    }

    assertThat(Set.copyOf(readings("gx"))).as("the IMU moves").hasSizeGreaterThan(20);
    assertThat(readings("roll")).isNotEmpty();
    assertReplaysToTheBit();
  }

  @ParameterizedTest
  @CsvSource({
    "room, bme280, 23.45, ds18b20, 22.062",
    "battery, current, -1.2, voltage, 3.8",
    "scale, grams, 100, mass, 100"
  })
  void theExamplesReadTheChipsThatTheyName(
      String example, String first, double one, String second, double other) throws Exception {
    kernelShows("bus/iio/devices/iio:device3", "name=bme280", "in_temp_input=23450");
    kernelShows("bus/w1/devices/28-0316a2794aff", "temperature=22062");
    kernelShows("class/hwmon/hwmon0", "name=cpu_thermal", "temp1_input=45000");
    kernelShows("class/hwmon/hwmon1", "name=ina219", "in1_input=3800", "curr1_input=1200");
    Device.design(folder, example(example));

    try (Device device =
        start(
            Machine.HOST,
            new Emulator().cell(0, 42_000, 0),
            "-Dsteadygain.sysfs=" + folder,
            "run model.gains -o run.csv")) {
      device.await(() -> !readings(first).isEmpty() && !readings(second).isEmpty());
      device.terminate();
    }

    assertThat(readings(first)).containsOnly(one);
    assertThat(readings(second))
        .allSatisfy(each -> assertThat(each).isCloseTo(other, within(1e-9)));
    assertReplaysToTheBit();
  }

  /** Lays out a device's folder as in sysfs. Each file is given as NAME=TEXT. */
  private void kernelShows(String device, String... files) throws IOException {
    Path home = Files.createDirectories(folder.resolve(device));
    for (String file : files) {
      String[] parts = file.split("=", 2);
      Files.writeString(home.resolve(parts[0]), parts[1] + "\n");
    }
  }

  private static String example(String name) throws IOException {
    return Files.readString(
        Path.of(System.getProperty("steadygain.root"), "config/examples", name + ".toml"));
  }

  @Test
  void aSlowBusIsNamedWhileTheRunGoesOnWithAdviceThatCanHelp() throws Exception {
    Device.design(
        folder,
        """
        rate = 500
        source.imu = {chip = "mpu6050", clock_hz = 400000}
        state.up = {noise = 1}
        sensor.z = {reads = "up", noise_sd = 1, from = "imu.accel_z"}
        """);
    Emulator bench = new Emulator().imu("mpu6050", 0, 0, 9.8).set("EMU_I2C_HZ", 40_000);
    try (Device device = start(Machine.HOST, bench, "", "run model.gains -o run.csv")) {
      device.await(() -> device.errors().contains("warning: A read of imu takes"));
      device.terminate();

      assertThat(device.errors())
          .contains("the period is 2 ms", "Lower the rate to", "i2c_arm_baudrate")
          .doesNotContain("--priority");
    }
  }

  @Test
  void anUnpluggedMcp3008IsNamedAndPi4jsLogStaysOutOfTheRows() throws Exception {
    Device.design(folder, Device.level(100).replace("0.01}", "0.01, convert = \"volts - 2\"}"));
    Emulator bench = Device.levelBench().adcFaults("low@1-");
    try (Device device =
        start(
            Machine.HOST,
            bench,
            "-Dtinylog.level@com.pi4j=debug",
            "run model.gains --duration 0.1")) {
      assertThat(device.output().lines())
          .hasSize(11)
          .allMatch(line -> line.matches("(time|[0-9.]+),.*"));
      assertThat(device.exit()).isZero();
      assertThat(device.errors())
          .contains(
              "com.pi4j", "every reading is exactly 0 V", "unplugged", "pull-up", "missing = [-2]");
    }
  }

  @Test
  void eachLineOfStandardInputIsATickAndItsEndIsTheEndOfTheRun() throws Exception {
    Device.design(
        folder,
        """
        rate = 10
        source.uno = {chip = "lines", device = "-"}
        state.level = {noise = 1}
        sensor.probe = {reads = "level", noise_sd = 1, from = "uno.depth"}
        """);
    int rows = 20_000;
    try (Device device = start(Machine.HOST, new Emulator(), "", "run model.gains -o run.csv")) {
      try (OutputStream in = device.process().getOutputStream()) {
        in.write(
            IntStream.range(0, rows)
                .mapToObj(n -> (n == 7000 ? "low battery\n" : "") + "7," + n + "\r\n")
                .collect(Collectors.joining("", "Sensor ready\nvolts,depth\n", "7,"))
                .getBytes(UTF_8));
      }
      assertThat(device.exit()).as(device.errors()).isZero();
      assertThat(device.errors()).contains("uno: 20,000 used, 3 skipped");
    }

    assertThat(readings("probe"))
        .isEqualTo(IntStream.range(0, rows).mapToObj(n -> (double) n).toList());
    assertThat(recorded().column("time")).last().isEqualTo("1999.9");
  }

  @Test
  void probeTakesEveryLineOfASenderAndBenchRefusesToTimeOne() throws Exception {
    Files.writeString(folder.resolve("sent"), "depth:1\ndepth:3\n".repeat(50));
    Device.design(
        folder,
        """
        rate = 10
        source.uno = {chip = "lines", device = "sent"}
        state.level = {noise = 1}
        sensor.probe = {reads = "level", noise_sd = 1, from = "uno.depth"}
        """);
    try (Device device =
        start(Machine.HOST, new Emulator(), "", "probe model.gains --duration 60")) {
      assertThat(device.output()).contains("100 readings", "probe reads 2: noise_sd = 1.5");
    }
    try (Device device = start(Machine.HOST, new Emulator(), "", "bench model.gains")) {
      assertThat(device.exit()).isEqualTo(2);
      assertThat(device.errors()).contains("--adc sim");
    }
  }

  @Test
  void probeListsTheBoardAsTablesThatAModelAccepts() throws Exception {
    kernelShows("bus/iio/devices/iio:device0", "name=bme280", "in_pressure_input=1");
    kernelShows("class/hwmon/hwmon4", "name=ina219", "curr1_input=1");
    kernelShows("bus/w1/devices/28-01", "temperature=1");

    try (Device device =
        start(Machine.HOST, fourChips(), "-Dsteadygain.sysfs=" + folder, "probe")) {
      String tables = device.output();

      assertThat(device.exit()).as(device.errors()).isZero();
      assertThat(tables)
          .contains(
              "\"ads.0-1\"",
              "\"imu.gyro_z\"",
              "\"probe.temperature\"",
              "\"ina219.curr1\"",
              "\"bme280.pressure\"  Pa",
              "--chip hx711");
      String model =
          """
          rate = 1
          state.x = {noise = 1}
          sensor.z = {reads = "x", noise_sd = 1, from = "imu.gyro_z"}
          """;
      assertThat(Wiring.of(ModelFile.parse("found.toml", model + tables).model()).sources())
          .hasSize(1);
    }
  }
}
