package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Prerequisite;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replay of a run's output is that output again. Equal text means equal bits. */
class ReplayOfRunTest {
  private static final String RUN = "run model.gains -o run.csv";

  @TempDir Path folder;

  private Csv recorded() throws IOException {
    return Csv.read(folder.resolve("run.csv"));
  }

  private void assertReplayGives(Csv expected) throws IOException {
    Path replayed = folder.resolve("replay.csv");
    StringWriter err = new StringWriter();
    int status =
        Launcher.execute(
            HostMain.commandLine().setErr(new PrintWriter(err, true)),
            "replay",
            folder.resolve("model.gains").toString(),
            folder.resolve("run.csv").toString(),
            "-o",
            replayed.toString());
    assertThat(status).as(err.toString()).isZero();
    List<String> lines = Files.readAllLines(replayed);
    assertThat(lines.size()).isEqualTo(expected.lines().size());
    for (int i = 0; i < lines.size(); i++) {
      assertThat(lines.get(i)).isEqualTo(expected.lines().get(i));
    }
  }

  @Test
  void aPulseSensorsCountsGoThroughTheDriverAndReplayToTheBit() throws Exception {
    Path log = Path.of(System.getProperty("steadygain.shared", ""), "logs/ppg_adc_counts.csv");
    if (!Files.exists(log)) {
      Prerequisite.skip("the pulse recording is absent: pass -Dsteadygain.shared=FOLDER");
    }
    List<String> counts = Csv.read(log).column("hr");
    // The recording is played faster than it was made.
    Device.design(
        folder,
        """
        rate = 10000
        state.pulse = {drift = "slope"}
        state.slope = {noise = 2e6, initial = 0, initial_sd = 1e5}
        sensor.counts = {reads = "pulse", noise_sd = 3, convert = "volts * 256"}
        adc = {chip = "mcp3008", vref = 4}
        """);
    // The driver's warm-up takes some or all of this lead-in.
    List<String> codes = new ArrayList<>(Collections.nCopies(1500, "512"));
    codes.addAll(counts);
    Emulator bench =
        new Emulator().adc("mcp3008").playCodes(Files.write(folder.resolve("codes"), codes));

    try (Device device = Device.start(folder, bench, RUN)) {
      device.await(() -> recorded().taken().rows() >= codes.size());
      device.terminate();
    }

    Csv taken = recorded().taken();
    int start = Collections.indexOfSubList(taken.column("counts"), counts);
    assertThat(start).as("where the whole recording starts, past the warm-up").isBetween(0, 1499);
    assertThat(taken.column("status").subList(start, start + 15_000))
        .filteredOn(status -> status.contains("rail"))
        .hasSize(836);
    assertReplayGives(recorded());
  }

  @Test
  void faultsRailsAndAStallReplayToTheBit() throws Exception {
    Device.design(
        folder,
        """
        rate = 1000
        input.push = {signal = "sin(20*t)"}
        state.level = {drift = "push - sin(level - 2)", noise = 1}
        sensor.probe = {reads = "level", noise_sd = 0.01}
        filter = {gate = 6}
        adc = {chip = "mcp3008", vref = 5}
        """);
    List<String> volts =
        IntStream.range(0, 300).mapToObj(n -> n == 100 ? "6" : n == 120 ? "-1" : "2").toList();
    Emulator bench =
        Device.levelBench()
            .playVolts(Files.write(folder.resolve("volts"), volts))
            .adcFaults("fail@3,short@5,stuck@10-19,gone@30-37");

    try (Device device = Device.start(folder, bench, RUN)) {
      device.await(() -> recorded().taken().rows() > 300 && device.errors().contains("rail"));
      device.signal("STOP");
      Thread.sleep(50);
      int rowsAtStall = recorded().rows();
      device.signal("CONT");
      device.await(() -> recorded().rows() > rowsAtStall + 200);
      device.terminate();

      assertThat(device.errors())
          .contains("warning: probe: miso-high", "probe: 10 miso-high", "probe: 2 rail");
    }

    assertThat(recorded().column("status")).contains("missing:probe stale:probe missed:probe");
    List<String> statuses = recorded().taken().column("status");
    assertThat(statuses.get(2)).contains("bus-error");
    assertThat(statuses.get(4)).contains("bus-error");
    assertThat(statuses.subList(9, 19)).allMatch(status -> status.contains("miso-high"));
    assertThat(statuses.subList(29, 37)).allMatch(status -> status.contains("bus-error"));
    assertThat(statuses).contains("rejected:probe rail:probe").last().isEqualTo("ok");
    assertReplayGives(recorded());
  }

  @Test
  void anAdsThatResetsIsSetUpAgainAndItsNeighbourKeepsItsSamples() throws Exception {
    Device.design(
        folder,
        """
        rate = 200
        state.level = {noise = 1}
        sensor.one = {reads = "level", noise_sd = 0.01, channel = 0}
        sensor.two = {reads = "2*level", noise_sd = 0.01, channel = 1}
        adc = {chip = "ads1015"}
        """);
    // Seven transfers apart, these fall on each step of a conversion in turn.
    Emulator bench =
        new Emulator().adc("ads1015").volts(1, 2).adcFaults("reset@20,reset@27,reset@34,reset@41");

    try (Device device = Device.start(folder, bench, RUN)) {
      device.await(() -> recorded().taken().rows() > 20);
      device.terminate();
      assertThat(device.errors()).contains("chip-reset");
    }

    Csv taken = recorded().taken();
    assertThat(taken.column("one")).isSubsetOf("1", "");
    assertThat(taken.column("two")).isSubsetOf("2", "");
    assertThat(taken.column("status"))
        .anyMatch(status -> status.matches("missing:(\\w+) chip-reset:\\1"))
        .last()
        .isEqualTo("ok");
    assertReplayGives(recorded());
  }

  @Test
  void afterKill9TheRecordingReplaysUpToItsLastWholeRow() throws Exception {
    Device.design(folder, Device.level(10_000));

    try (Device device = Device.start(folder, Device.levelBench(), RUN)) {
      device.await(() -> recorded().rows() > 1000);
      device.signal("KILL");
      assertThat(device.exit()).isEqualTo(128 + 9);
    }

    assertReplayGives(recorded());
    // A power cut, unlike a kill, is likely to tear the last row.
    Path file = folder.resolve("run.csv");
    String whole = String.join("\n", recorded().lines());
    Files.writeString(file, whole.substring(0, whole.lastIndexOf('\n') + 11));
    assertReplayGives(recorded());
  }
}
