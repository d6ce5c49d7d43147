package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.emulator.Emulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's class-data archive is used when it is sound, and never does harm. */
class ClassArchiveTest {
  @TempDir Path folder;

  @BeforeEach
  void prepare() throws IOException {
    Device.design(folder, Device.level(100));
    Files.copy(Device.JAR, folder.resolve("device.jar"));
  }

  /**
   * Launches a run that must be as any other, and tells whether its classes came from an archive.
   */
  private boolean launch(Path cache) throws Exception {
    ProcessBuilder command =
        Device.command(folder, new Emulator(), "run model.gains --adc sim --duration 0.01");
    command.environment().remove("CACHE_DIRECTORY");
    command.environment().put("XDG_CACHE_HOME", cache.toString());
    command.environment().put("STEADYGAIN_DEVICE_JAR", folder.resolve("device.jar").toString());
    command.environment().put("STEADYGAIN_JAVA_OPTS", "-Xlog:class+load:file=loaded::filecount=0");
    try (Device device = Device.start(command)) {
      assertThat(device.output().lines()).hasSize(2).startsWith("time,probe,level,level_sd,status");
      assertThat(device.exit()).isZero();
      assertThat(device.errors()).startsWith("ticks");
    }
    return Files.readString(folder.resolve("loaded")).contains(".loop.Loop source: shared");
  }

  /** Waits for the job in the background to have made so many archives, and cleared up. */
  private List<Path> archives(int count) throws Exception {
    while (true) {
      try (Stream<Path> files = Files.list(folder.resolve("steadygain"))) {
        List<Path> found = files.filter(file -> file.toString().contains(".jsa")).toList();
        if (found.size() == count && found.stream().allMatch(f -> f.toString().endsWith(".jsa"))) {
          return found;
        }
      }
      Thread.sleep(100);
    }
  }

  @Test
  @Tag("slow")
  @Timeout(180)
  void itIsMadeOnceAndADamagedOrStaleOneIsPassedOver() throws Exception {
    assertThat(launch(folder)).isFalse();
    Path archive = archives(1).get(0);
    assertThat(launch(folder)).isTrue();

    byte[] whole = Files.readAllBytes(archive);
    for (byte[] damaged : List.of(Arrays.copyOf(whole, whole.length / 2), new byte[whole.length])) {
      Files.delete(archive);
      Files.write(archive, damaged);
      assertThat(launch(folder)).isFalse();
    }

    Files.copy(Device.JAR, folder.resolve("device.jar"), StandardCopyOption.REPLACE_EXISTING);
    assertThat(launch(folder)).isFalse();
    archives(2);
    assertThat(launch(folder)).isTrue();
  }

  @Test
  void aCacheThatCannotBeMadeIsDoneWithout() throws Exception {
    assertThat(launch(folder.resolve("model.gains"))).isFalse();
  }
}
