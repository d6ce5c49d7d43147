package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Machine;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TickRulesTest {
  @TempDir Path folder;

  @Test
  void neitherTheLoopNorTheWritersAllocateEvenWhenFaultsFirstCome() throws Exception {
    Device.design(
        folder,
        """
        rate = 10000
        state.level = {drift = "sin(2 - level)", noise = 1}
        sensor.probe = {reads = "level", noise_sd = 0.01, convert = "sqrt(2*volts)"}
        adc = {chip = "mcp3008", vref = 5}
        dac = {chip = "mcp4922", writes = "level"}
        """);
    Emulator bench =
        Device.levelBench()
            .dac("mcp4922")
            .adcFaults("fail@5000,short@5100,stuck@5200-5210,gone@5300-5308")
            .dacFaults("fail@6000,gone@6100-6106");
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
            "--output=run.csv",
            "--jsonl=run.jsonl");

    try (Device device = Device.start(command.directory(folder.toFile()))) {
      assertThat(device.exit()).as(device.errors()).isZero();
      assertThat(device.output().lines())
          .containsExactlyInAnyOrder("main 0", "steadygain-output 0", "steadygain-output 0");
    }
  }

  @ParameterizedTest
  @CsvSource({"firmware-java, loop", "firmware-java, acquisition", "hal, hal/clock"})
  void nothingThatKeepsTimeCanSeeTheWallClock(String module, String name) throws IOException {
    Path root = Path.of(System.getProperty("steadygain.root"), module, "target/classes");
    try (Stream<Path> classes =
        Files.walk(root.resolve("dev/steadygain/" + name)).filter(Files::isRegularFile)) {
      // A class file spells out the name of all that it uses.
      assertThat(classes)
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                      .doesNotContain(
                          "currentTimeMillis", "parkUntil", "java/time/", "java/util/Date"));
    }
  }
}
