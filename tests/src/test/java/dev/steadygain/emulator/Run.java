package dev.steadygain.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.source.ReadStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What one run of {@link Exercise} printed. */
record Run(List<String> lines) {
  static Run of(Emulator bench, String... options) throws Exception {
    return on(Machine.HOST, bench, options);
  }

  /** Runs to the end, and checks that nothing at all went to standard error. */
  static Run on(Machine machine, Emulator bench, String... options) throws Exception {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED"));
    Stream.of(options).map(option -> "-D" + option).forEach(arguments::add);
    arguments.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Exercise.class.getName()));
    ProcessBuilder builder = bench.java(machine, arguments.toArray(String[]::new));
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Path out = Files.createTempFile("exercise", ".out");
    Path err = Files.createTempFile("exercise", ".err");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the run ends").isTrue();
      assertThat(Files.readString(err)).isEmpty();
      assertThat(process.exitValue()).as(Files.readString(out)).isZero();
      return new Run(Files.readAllLines(out));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Writes a file that counts from 1, so that each conversion can be told from every other. */
  static Path ramp(Path folder, int length) throws IOException {
    return Files.write(
        folder.resolve("ramp.csv"),
        Stream.iterate(1, n -> n + 1).limit(length).map(String::valueOf).toList());
  }

  String refusal() {
    assertThat(lines.get(0)).startsWith("refused ");
    return lines.get(0);
  }

  /** Returns the bytes allocated by all ticks but the first. */
  long allocated() {
    return Long.parseLong(lines.get(0));
  }

  List<Boolean> written() {
    return column(0).map(Boolean::valueOf).toList();
  }

  List<ReadStatus> outcomes(int index) {
    return column(1 + 2 * index).map(ReadStatus::valueOf).toList();
  }

  List<Double> volts(int index) {
    return column(2 + 2 * index).map(Double::valueOf).toList();
  }

  /** Returns the voltages of the ticks that had one. */
  List<Double> values(int index) {
    return volts(index).stream().filter(volts -> !volts.isNaN()).toList();
  }

  private Stream<String> column(int index) {
    assertThat(lines.get(0)).doesNotStartWith("refused");
    return lines.stream().skip(1).map(line -> line.split(" ", -1)[index]);
  }
}
