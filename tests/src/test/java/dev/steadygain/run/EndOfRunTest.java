package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Signals, and outputs that close, block or fill up. */
class EndOfRunTest {
  @TempDir Path folder;

  @BeforeEach
  void design() throws IOException {
    Device.design(folder, Device.level(10_000));
  }

  private static long figure(String summary, String label) {
    Matcher figure = Pattern.compile("(?m)^" + label + " +([0-9,]+)").matcher(summary);
    assertThat(figure.find()).as(summary).isTrue();
    return Long.parseLong(figure.group(1).replace(",", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "INT"})
  void aSignalFlushesEveryRowAndPrintsTheSummary(String signal) throws Exception {
    Path file = folder.resolve("run.csv");
    try (Device device = Device.start(folder, Device.levelBench(), "run model.gains -o run.csv")) {
      device.await(() -> Csv.read(file).rows() > 0);

      device.signal(signal);

      assertThat(device.exit()).isZero();
      assertThat(device.errors())
          .startsWith(String.format(Locale.ROOT, "ticks     %,d in", Csv.read(file).rows()))
          .contains("dropped   0 rows");
    }
  }

  @Test
  void aClosedPipeEndsTheRunCleanly() throws Exception {
    try (Device device = Device.start(folder, Device.levelBench(), "run model.gains")) {
      try (BufferedReader rows = device.process().inputReader()) {
        assertThat(rows.readLine()).isEqualTo("time,probe,level,level_sd,status");
      }

      assertThat(device.exit()).isZero();
      assertThat(device.errors()).startsWith("ticks").contains("dropped   0 rows");
    }
  }

  @Test
  void aBlockedReaderStopsNeitherTheTicksNorTheClosingOfTheBus() throws Exception {
    Path other = folder.resolve("run.csv");
    try (Device device =
        Device.start(folder, Device.levelBench(), "run model.gains -o run.csv --jsonl -")) {
      // A pipe of 64 kB holds far fewer rows than these.
      device.await(() -> Csv.read(other).rows() > 3000);
      assertThat(holdsBus(device)).isTrue();

      device.signal("TERM");

      device.await(() -> !holdsBus(device) && Files.exists(descriptors(device).resolve("1")));
      assertThat(device.exit()).isEqualTo(1);
      String piped = device.output();
      long ticks = figure(device.errors(), "ticks");
      assertThat(device.errors()).contains("Standard output is blocked");
      assertThat(piped).endsWith("}\n");
      assertThat(figure(device.errors(), "dropped")).isEqualTo(ticks - piped.lines().count());
      assertThat(Csv.read(other).rows()).isEqualTo(ticks);
    }
  }

  private static Path descriptors(Device device) {
    return Path.of("/proc/" + device.process().pid() + "/fd");
  }

  /** The emulator's descriptor for a bus is one on /dev/null. */
  private static boolean holdsBus(Device device) throws IOException {
    File[] open = descriptors(device).toFile().listFiles();
    for (File descriptor : open == null ? new File[0] : open) {
      if (descriptor.getCanonicalPath().equals("/dev/null")) {
        return true;
      }
    }
    return false;
  }

  @Test
  void aDiskThatFillsKeepsWholeRowsAndTheRestAreCounted() throws Exception {
    ProcessBuilder command =
        Device.command(folder, Device.levelBench(), "run model.gains -o run.csv --duration 0.8");
    // The limit, in blocks of 512 bytes, cuts a write short as a full disk does.
    command.command().addAll(0, List.of("sh", "-c", "ulimit -f 300 && exec \"$@\"", "sh"));

    try (Device device = Device.start(command)) {
      assertThat(device.exit()).isEqualTo(1);

      Path file = folder.resolve("run.csv");
      assertThat(device.errors()).startsWith("warning: run.csv cannot be written");
      assertThat(Files.size(file)).isBetween(300 * 512 - 4096L, 300 * 512L);
      assertThat(Files.readString(file)).endsWith("\n");
      assertThat(figure(device.errors(), "ticks")).isEqualTo(8000);
      assertThat(figure(device.errors(), "dropped")).isEqualTo(8000 - Csv.read(file).rows());
    }
  }
}
