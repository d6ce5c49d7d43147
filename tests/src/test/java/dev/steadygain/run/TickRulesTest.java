package dev.steadygain.run;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Machine;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void nothingThatKeepsTimeCanSeeTheWallClock() {
    noClasses()
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(LockSupport.class, "parkUntil", long.class)
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.time\\..*|java\\.util\\.(Date|Calendar|Timer)")
        .check(
            new ClassFileImporter()
                .importPackages(
                    "dev.steadygain.loop",
                    "dev.steadygain.board",
                    "dev.steadygain.output",
                    "dev.steadygain.hal.clock"));
  }
}
