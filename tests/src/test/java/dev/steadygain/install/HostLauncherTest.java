package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The host's script is installed by itself, so it has its own copy of the device's functions. */
class HostLauncherTest {
  private static final Path ROOT = Path.of(System.getProperty("steadygain.root"));

  @Test
  void bothScriptsMakeTheirClassArchivesAlike() throws IOException {
    assertThat(functions("sim-host/src/main/sh/steadygain"))
        .contains("-Xshare:dump")
        .isEqualTo(functions("firmware-java/src/main/sh/steadygain-device"));
  }

  @Test
  void eachClassThatMarksAGoodLaunchExists() throws IOException {
    String script = Files.readString(ROOT.resolve("sim-host/src/main/sh/steadygain"));
    assertThat(Pattern.compile(" (steadygain/\\S+) ;;").matcher(script).results())
        .isNotEmpty()
        .allSatisfy(
            marker ->
                assertThat(getClass().getResource("/dev/" + marker.group(1) + ".class"))
                    .isNotNull());
  }

  private static String functions(String script) throws IOException {
    String text = Files.readString(ROOT.resolve(script));
    return text.substring(
        text.indexOf("use_class_archive() {"), text.indexOf("sharing=-Xshare:auto"));
  }
}
