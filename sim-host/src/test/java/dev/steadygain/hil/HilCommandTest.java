package dev.steadygain.hil;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.replay.Invocation;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

/** The command as a user meets it, against real processes. */
class HilCommandTest {
  @TempDir Path folder;

  private Invocation hil(Object... options) throws IOException {
    Path model = Files.writeString(folder.resolve("a<b&.toml"), Plans.LEVEL);
    return Invocation.of(Stream.concat(Stream.of("hil", model), Arrays.stream(options)).toArray());
  }

  private Invocation hilWithFiles(Object... options) throws IOException {
    Stream<Object> files =
        Stream.of("--junit", folder.resolve("bench.xml"), "--report", folder.resolve("bench.html"));
    return hil(Stream.concat(files, Arrays.stream(options)).toArray());
  }

  private Element suite() throws Exception {
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(folder.resolve("bench.xml").toFile())
        .getDocumentElement();
  }

  private String page() throws IOException {
    return Files.readString(folder.resolve("bench.html"));
  }

  @Test
  void aLocalDevicePassesInEveryForm() throws Exception {
    Invocation run = hilWithFiles("--duration", 30, "--json");

    assertThat(run.status()).as(run.err()).isZero();
    JsonObject json = run.json();
    assertThat(json.get("passed").getAsBoolean()).isTrue();
    assertThat(json.get("samples").getAsLong()).isEqualTo(3000);
    assertThat(json.get("mismatches").getAsLong()).isZero();
    assertThat(json.get("mse").getAsDouble())
        .isCloseTo(json.get("upper").getAsDouble(), within(4 * json.get("mse_se").getAsDouble()));
    assertThat(suite().getAttribute("name")).isEqualTo("hil.a<b&.lockstep");
    assertThat(Stream.of("tests", "failures", "skipped").map(suite()::getAttribute))
        .containsExactly("3", "0", "1");
    assertThat(page()).contains("Passed", "a&lt;b&amp;.toml", "<svg");
  }

  @Test
  void aDeviceWithAlteredGainsFailsInEveryForm() throws Exception {
    Path altered =
        Files.writeString(
            folder.resolve("altered.gains"),
            GainsFile.format(Plans.gains(Plans.LEVEL.replace("0.02}", "0.021}"))));
    String device =
        Stream.concat(ChildProcess.localDevice().stream(), Stream.of(altered.toString()))
            .collect(Collectors.joining("' '", "'", "'"));

    Invocation run = hilWithFiles("--duration", 10, "--exec", device);

    assertThat(run.status()).isOne();
    assertThat(run.out()).contains("1,000 of 1,000 rows").endsWith("FAILED\n");
    assertThat(suite().getAttribute("failures")).isEqualTo("1");
    assertThat(suite().getElementsByTagName("failure").item(0).getTextContent())
        .contains("differs from the host");
    assertThat(page()).contains("At fault: agreement.", "The first mismatches");
  }

  @Test
  void aLogIsPlayedWithItsGaps() throws Exception {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "time,other,v\n0,9,1.6\n0.01,9,1.7\n0.02,9,\n0.03,9,1.6\n0.06,9,1.7\n");

    Invocation run = hilWithFiles("--log", log, "--column", "probe=v");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("7 ticks", "probe: 3 missing", "A log has no truth");
  }

  @Test
  void aCommandThatDiesIsQuotedAndNoEarlierPassIsLeftStanding() throws Exception {
    Files.writeString(folder.resolve("bench.xml"), "<testsuite failures='0'/>");

    Invocation run = hilWithFiles("--json", "--exec", "printf 'no <route>\\033' >&2; exit 255");

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("error: The link closed before", "status 255", "no <route>?");
    assertThat(run.json().get("passed").getAsBoolean()).isFalse();
    assertThat(suite().getAttribute("failures")).isEqualTo("1");
    assertThat(page()).contains("no &lt;route&gt;");
  }

  @Test
  void aSilentCommandTimesOut() throws Exception {
    Invocation run = hil("--timeout", 0.2, "--exec", "sleep 600");

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("No greeting came within 0.2 s");
  }

  @Test
  void closingEndsAllThatACommandStartedEvenIfItResists() throws Exception {
    ProcessHandle grandchild;
    try (ChildProcess child =
        ChildProcess.start(ChildProcess.shell("trap '' TERM; sleep 600 & echo $!; wait"))) {
      String pid = new BufferedReader(new InputStreamReader(child.output(), UTF_8)).readLine();
      grandchild = ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
    }

    // An orphan that nobody reaps stays listed, but with no command.
    assertThat(grandchild.info().command()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--duration 2d | no unit",
        "--dropouts 101 | from 0 to 100",
        "--mode fast | --mode",
        "--buffer 1 | no effect without --mode realtime",
        "--dac mcp4922 | no effect without --mode analog",
        "--column 2 | no effect without --log",
        "--exec= | --exec is empty",
        "--mode analog --dac mcp4725 | already names a chip",
        "--mode analog --set rate=5e4 | delivers at most",
        "--log absent.csv | absent.csv",
        "--junit absent/bench.xml | absent"
      })
  void badUsageIsRefusedWithItsCure(String options, String phrase) throws IOException {
    hil((Object[]) options.split(" ", -1)).assertRefused(phrase);
  }

  @Test
  void aReportNeverReplacesTheModel() throws IOException {
    Path model = folder.resolve("a<b&.toml");

    hil("--report", model).assertRefused("a<b&.toml");
    assertThat(model).hasContent(Plans.LEVEL);
  }
}
