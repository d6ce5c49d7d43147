package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.emulator.Emulator;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that are killed, started again, or started twice, as happens to a service in a year. */
class RestartTest {
  private static final String RUN =
      "run model.gains --adc sim --low-power -o run.csv --max-size 16K --keep 1000 --wall-clock";
  private static final String STATE = " --state run.state";

  @TempDir Path folder;

  @BeforeEach
  void design() throws IOException {
    Device.design(folder, Device.level(500));
  }

  private Device start(String arguments) throws IOException {
    return Device.start(folder, new Emulator(), arguments);
  }

  /** Returns the recording's files, the oldest first. */
  private List<Path> parts() {
    return IntStream.iterate(1000, age -> age >= 0, age -> age - 1)
        .mapToObj(age -> folder.resolve(age == 0 ? "run.csv" : "run.csv." + age))
        .filter(Files::exists)
        .toList();
  }

  private List<String> rows() throws IOException {
    List<String> rows = new ArrayList<>();
    for (Path part : parts()) {
      Csv.read(part).lines().stream().skip(1).forEach(rows::add);
    }
    return rows;
  }

  private String replay(Path file) {
    Path output = folder.resolve("replayed.csv");
    StringWriter err = new StringWriter();
    int status =
        Launcher.execute(
            HostMain.commandLine().setErr(new PrintWriter(err)),
            "replay",
            folder.resolve("model.gains").toString(),
            file.toString(),
            "-o",
            output.toString());
    assertThat(status).as("%s", err).isZero();
    return err.toString();
  }

  @Test
  @Tag("slow")
  void aHundredKillsLoseNoWrittenRowAndLeaveFilesThatLoad() throws Exception {
    killAgainAndAgain(100);
  }

  @Test
  void norDoAFew() throws Exception {
    killAgainAndAgain(4);
  }

  /**
   * Every other kill comes while the run starts up, and the rest around its first rows and save.
   */
  private void killAgainAndAgain(int cycles) throws Exception {
    Random random = new Random();
    File newest = folder.resolve("run.csv").toFile();
    List<String> kept = List.of();
    long startUpNanos = 0;
    for (int cycle = 0; cycle < cycles; cycle++) {
      long launch = System.nanoTime();
      long before = newest.lastModified();
      try (Device device = start(RUN + STATE)) {
        if (cycle % 2 == 0) {
          device.await(() -> newest.lastModified() != before && newest.length() > 0);
          startUpNanos = System.nanoTime() - launch;
        }
        TimeUnit.NANOSECONDS.sleep(random.nextLong(cycle % 2 == 0 ? 80_000_000 : startUpNanos));
        device.process().destroyForcibly().waitFor();
        assertThat(device.errors()).doesNotContain("error:", "set aside", "damaged", "kept as");
      }
      List<String> now = rows();
      assertThat(now.subList(0, kept.size())).isEqualTo(kept);
      kept = now;
    }
    for (int run = 0; run < 2; run++) {
      try (Device device = start(RUN + STATE + " --duration 0.002")) {
        assertThat(device.exit()).isZero();
        assertThat(device.errors()).doesNotContain("damaged", "kept as");
      }
    }

    List<String> rows = rows();
    assertThat(rows).hasSize(kept.size() + 2).allMatch(row -> row.split(",", -1).length == 6);
    assertThat(rows.get(rows.size() - 1)).contains("Z,resumed");
    for (Path part : parts()) {
      replay(part);
      assertThat(Csv.read(folder.resolve("replayed.csv")).column("time"))
          .isEqualTo(Csv.read(part).column("time"));
    }
  }

  @Test
  void runsThatWereJoinedWithNoStateReplayToTheBit() throws Exception {
    Path file = folder.resolve("run.csv");
    for (int seed = 1; seed <= 2; seed++) {
      try (Device device = start(RUN + " --duration 0.05 --seed " + seed)) {
        assertThat(device.exit()).isZero();
      }
    }
    replay(file);

    assertThat(Csv.read(file).rows()).isEqualTo(50);
    assertThat(folder.resolve("replayed.csv")).hasSameBinaryContentAs(file);
  }

  @Test
  void aSecondRunIsRefusedAndARemovedRecordingComesBack() throws Exception {
    Path file = folder.resolve("run.csv");
    try (Device first = start("run model.gains --adc sim --low-power -o run.csv" + STATE)) {
      first.await(() -> Csv.read(file).rows() > 0);
      Files.delete(file);
      first.await(() -> Csv.read(file).rows() > 0 && Files.size(folder.resolve("run.state")) > 0);

      for (String outputs : List.of("-o run.csv", "-o other.csv" + STATE)) {
        try (Device second = start("run model.gains --adc sim --duration 0.01 " + outputs)) {
          assertThat(second.exit()).isEqualTo(2);
          assertThat(second.errors()).contains("is being written by another run");
        }
      }
      first.terminate();
      assertThat(first.errors()).contains("is open again", "dropped   0 rows");
    }
  }
}
