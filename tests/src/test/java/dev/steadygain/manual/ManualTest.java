package dev.steadygain.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.device.DeviceMain;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/**
 * Runs the manual. A page's {@code sh} blocks run in order in an empty folder. Its {@code console}
 * blocks need a board, root or a network, so only their Steadygain flags are checked.
 */
@Execution(ExecutionMode.CONCURRENT)
class ManualTest {
  private static final Pattern CALL =
      Pattern.compile(
          "(?<![\\w/.-])(?:\\./)?steadygain(-device| device)? ((?:\"[^\"]*\"|'[^']*'|[^|>;&#)\"'\n"
              + "])*)");
  private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|'[^']*'|\\S+");

  @TempDir Path folder;

  static List<ManualPage> pages() throws IOException {
    return ManualPage.all();
  }

  static Stream<ManualPage> pagesWithScripts() throws IOException {
    return pages().stream().filter(page -> !page.blocks("sh").isEmpty());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pagesWithScripts")
  @Timeout(300)
  void commandsRun(ManualPage page) throws Exception {
    for (String name : List.of("config", "docs")) {
      Files.createSymbolicLink(folder.resolve(name), ManualPage.ROOT.resolve(name));
    }
    install("steadygain", "sim-host");
    install("steadygain-device", "firmware-java");
    // This test is itself a part of "mvn verify".
    String script = page.blocks("sh").replaceAll("(?m)^mvn verify.*", "");
    Path log = folder.resolve("output.log");
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-exc", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    shell.environment().merge("PATH", folder.toString(), (rest, ours) -> ours + ":" + rest);
    shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
    shell.environment().put("STEADYGAIN_JAR", ManualPage.ROOT + "/sim-host/target/steadygain.jar");
    shell.environment().put("STEADYGAIN_DEVICE_JAR", Device.JAR.toString());
    // These commands end before the optimising compiler has paid for itself.
    shell.environment().put("STEADYGAIN_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    Process process = shell.start();
    process.getOutputStream().close();
    int status = process.waitFor();
    String output = new String(Files.readAllBytes(log), UTF_8);
    assertThat(status).as(output).isZero();
    assertThat(output).doesNotContain("\nerror:", "Exception");
  }

  /** JUnit would warn of each link that leads out of its folder. */
  @AfterEach
  void removeLinks() throws IOException {
    for (String link : List.of("config", "docs", "steadygain", "steadygain-device")) {
      Files.deleteIfExists(folder.resolve(link));
    }
  }

  private void install(String command, String module) throws IOException {
    Files.createSymbolicLink(
        folder.resolve(command), ManualPage.ROOT.resolve(module + "/src/main/sh/" + command));
  }

  @Test
  void commandsThatCannotRunHereHaveRealFlags() throws IOException {
    int checked = 0;
    for (ManualPage page : pages()) {
      String typed =
          page.blocks("console")
              .replace("\\\n", " ")
              .lines()
              .filter(line -> line.startsWith("$ "))
              .collect(Collectors.joining("\n"));
      for (Matcher call = CALL.matcher(typed); call.find(); checked++) {
        CommandLine command =
            call.group(1) == null ? HostMain.commandLine() : DeviceMain.commandLine();
        String[] words =
            WORD.matcher(call.group(2))
                .results()
                .map(word -> word.group().replaceAll("^[\"']|[\"']$", ""))
                .toArray(String[]::new);
        assertThatCode(() -> command.setCaseInsensitiveEnumValuesAllowed(true).parseArgs(words))
            .as("%s: %s", page, call.group())
            .doesNotThrowAnyException();
      }
    }
    assertThat(checked).isPositive();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void linksLeadSomewhere(ManualPage page) throws IOException {
    for (String link : page.matches("]\\((?!https?:)([^) ]+)\\)").toList()) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
      assertThat(target).exists();
      if (parts.length > 1) {
        assertThat(new ManualPage(target, Files.readString(target)).anchors()).contains(parts[1]);
      }
    }
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    List<ManualPage> pages = pages();
    assertThat(pages.get(0).text())
        .contains(pages.stream().skip(1).map(page -> "(docs/" + page + ")").toList());
  }
}
