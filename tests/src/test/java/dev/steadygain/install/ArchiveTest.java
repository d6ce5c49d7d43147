package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.steadygain.cli.HostMain;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.mqtt.Mosquitto;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ArchiveTest {
  @TempDir static Path home;
  @TempDir Path folder;
  private static Path unpacked;

  @BeforeAll
  static void unpack() throws Exception {
    new Shell(home)
        .set("ARCHIVE", Build.archive())
        .run("mkdir 'my tools'; tar -xzf \"$ARCHIVE\" -C 'my tools'");
    unpacked = home.resolve("my tools/steadygain-" + Build.VERSION);
  }

  private Shell shell() {
    return new Shell(folder).set("PATH", unpacked.resolve("bin") + ":" + System.getenv("PATH"));
  }

  /** Looks at the property steadygain.jdkN, the Java that runs this, and the usual folder. */
  private static Path jdk(int version) throws IOException {
    String named = System.getProperty("steadygain.jdk" + version, System.getProperty("java.home"));
    Path usual = Path.of("/usr/lib/jvm");
    try (Stream<Path> others = Files.isDirectory(usual) ? Files.list(usual) : Stream.empty()) {
      for (Path jdk : Stream.concat(Stream.of(Path.of(named)), others).toList()) {
        Path release = jdk.resolve("release");
        if (Files.exists(release)
            && Files.readString(release).contains("JAVA_VERSION=\"" + version)) {
          return jdk;
        }
      }
    }
    return abort("no JDK " + version + ": name one with -Dsteadygain.jdk" + version + "=FOLDER");
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void theMainJobRunsWithNoWordFromTheJvm(int version) throws Exception {
    Shell shell = shell().set("JAVA_HOME", jdk(version));
    String script =
        String.join("", Build.blocks("install.md", "sh"))
            + """
            steadygain-device run tank.gains --duration 0.2 -o run.csv --mqtt 127.0.0.1:$PORT
            steadygain replay tank.gains run.csv -o again.csv
            cmp run.csv again.csv
            steadygain --version
            steadygain-device --version
            """;

    try (Mosquitto broker = Mosquitto.open(folder)) {
      String output =
          shell.set("PORT", broker.port()).on(new Emulator().adc("mcp3008").volts(2)).run(script);

      assertThat(output)
          .doesNotContain("WARNING", "Exception")
          .endsWith("steadygain " + Build.VERSION + "\nsteadygain-device " + Build.VERSION + "\n");
    }
    assertThat(Files.readAllLines(folder.resolve("run.csv"))).hasSize(21);
  }

  @Test
  void theManualsSmallRuntimeDrivesTheBusAndSpeaksTls() throws Exception {
    Shell shell = shell().set("UNPACKED", unpacked);
    shell.run(
        "PATH=$JAVA_HOME/bin:$PATH; cp -R \"$UNPACKED\"/{bin,lib} .\n"
            + Build.commands("install.md", "jlink"));
    Device.design(folder, Device.level(100));
    shell.set("JAVA_HOME", folder.resolve("runtime")).on(Device.levelBench());

    try (Mosquitto broker = Mosquitto.secured(folder)) {
      shell.set("STEADYGAIN_MQTT_PASSWORD", Mosquitto.PASSWORD).set("PORT", broker.port());
      String run =
          "exec steadygain-device run model.gains --mqtt mqtts://tank@localhost:$PORT"
              + " --mqtt-ca broker.pem -o run.csv";
      try (Device device = Device.start(shell.prepare(run))) {
        device.await(() -> !broker.heard("steadygain/model/state").isEmpty());
      }
    }
    assertThat(shell.run("steadygain-device probe model.gains --duration 0.1"))
        .contains("noise_sd");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void theManualsLineLoadsCompletion(String name) throws Exception {
    new Shell(folder).needs(name);
    String script = Build.commands("install.md", "completion") + "complete -p steadygain";

    assertThat(shell().set("HOME", folder).set("SCRIPT", script).run(name + " -c \"$SCRIPT\""))
        .contains("_complete_steadygain");
  }

  @Test
  void itHoldsTheLibraryAndTheJavadocOfOnlyItsApi() throws IOException {
    assertThat(unpacked.resolve("lib/steadygain-library.jar")).exists();
    assertThat(unpacked.resolve("lib/steadygain-filter.jar")).exists();
    try (Stream<Path> pages = Files.walk(unpacked.resolve("docs/api/dev/steadygain"), 2)) {
      assertThat(pages.map(page -> page.getFileName().toString()))
          .filteredOn(name -> name.matches("[A-Z].*"))
          .containsExactlyInAnyOrder(
              "InputException.html",
              "Fault.html",
              "FieldEstimate.html",
              "Filter.html",
              "FilterDesign.html",
              "ModelBuilder.html",
              "SignalModel.html");
    }
  }

  @Test
  void everyCommandsHelpHasExamples() {
    assertThat(family(HostMain.commandLine()))
        .hasSizeGreaterThan(10)
        .allSatisfy(
            command ->
                assertThat(command.getUsageMessage(CommandLine.Help.Ansi.OFF))
                    .containsPattern("(?m)^Example.*:\n.*steadygain"));
  }

  private static Stream<CommandLine> family(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(ArchiveTest::family));
  }
}
