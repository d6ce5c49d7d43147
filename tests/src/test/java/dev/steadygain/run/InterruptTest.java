package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.install.Shell;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every command but {@code run} writes its files by one path, which {@code replay} stands for. */
class InterruptTest {
  @TempDir Path folder;

  @Test
  void ctrlCInMidWriteLeavesTheEarlierFileAndNoOther() throws Exception {
    Device.design(folder, Device.level(100));
    Path results = Files.createDirectory(folder.resolve("results"));
    Path earlier = Files.writeString(results.resolve("rows.csv"), "earlier");
    ProcessBuilder command =
        new Shell(folder)
            .set(
                "JAR",
                Path.of(System.getProperty("steadygain.root"), "sim-host/target/steadygain.jar")
                    .toAbsolutePath())
            .prepare(
                "exec env --default-signal=INT \"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -jar"
                    + " \"$JAR\" replay model.gains - -o results/rows.csv --report"
                    + " results/page.html");
    try (Device replay = Device.start(command);
        Writer log = replay.process().outputWriter()) {
      log.write("probe\n" + "1.01\n1.02\n1.04\n".repeat(40_000));
      log.flush();
      replay.await(
          () -> Arrays.stream(results.toFile().listFiles()).anyMatch(file -> file.length() > 1000));
      replay.signal("INT");

      assertThat(replay.exit()).isEqualTo(130);
      assertThat(replay.errors()).doesNotContain("error:");
    }
    assertThat(results.toFile().list()).containsExactly("rows.csv");
    assertThat(earlier).hasContent("earlier");
  }
}
