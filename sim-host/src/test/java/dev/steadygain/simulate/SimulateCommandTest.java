package dev.steadygain.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.cli.HostMain;
import dev.steadygain.theory.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  private static final Experiment WEAK = Experiment.example("weakly-nonlinear");

  @TempDir Path folder;

  private String inOwnProcess(int cores, int seed) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:ActiveProcessorCount=" + cores,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                HostMain.class.getName(),
                "simulate",
                Experiment.example("pendulum").file().toString(),
                "--filter=krener,ekf",
                "--paths=150",
                "--duration=0.5",
                "--seed=" + seed,
                "--json")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    return output;
  }

  @Test
  void aSeedGivesTheSameResultOnAnyNumberOfThreads() throws Exception {
    assertThat(inOwnProcess(1, 7)).contains("mse_se").isEqualTo(inOwnProcess(5, 7));
    assertThat(WEAK.simulate("bof", 10, 1, "--seed", 7))
        .isNotEqualTo(WEAK.simulate("bof", 10, 1, "--seed", 8));
  }

  @Test
  void aFiltersPathsDoNotDependOnItsCompany() {
    assertThat(WEAK.simulate("sskf,bof,ekf", 10, 1).get("bof"))
        .isEqualTo(WEAK.simulate("bof", 10, 1).get("bof"));
  }

  @Test
  void theTableRanksTheFiltersThatSuitTheModel() {
    List<String> rows =
        Experiment.example("pendulum")
            .output("simulate", "--paths", 20, "--duration", 2)
            .lines()
            .filter(line -> line.startsWith("  "))
            .toList();
    assertThat(rows.get(0)).contains("RMS error", "upper bound", "above optimum", "operations");
    assertThat(rows.subList(1, 5)).anyMatch(row -> row.contains("krener (auto)"));
    assertThat(rows.get(6)).contains("kf", "none", "times");
  }

  @Test
  void aTraceReplaysToTheErrorThatWasPromised() throws IOException {
    Path trace = folder.resolve("trace.csv");
    Experiment model = Experiment.example("low-noise").with("eps", 0.001).with("rate", 100);
    model.simulate("cgbof", 2, 100, "--trace", trace);
    assertThat(trace).content().startsWith("time,z,x_true\n");
    List<String> truth = Files.readAllLines(trace);
    Path replayed = folder.resolve("replayed.csv");
    model.output("replay", trace, "--filter", "cgbof", "-o", replayed);
    List<String> estimates = Files.readAllLines(replayed);
    assertThat(estimates.size()).isEqualTo(truth.size()).isEqualTo(10_001);
    double mse =
        IntStream.range(1, truth.size())
            .mapToDouble(i -> Math.pow(third(estimates.get(i)) - third(truth.get(i)), 2))
            .average()
            .orElseThrow();
    // At this gain the errors are all but independent, so their mean square scatters by √(2/n).
    assertThat(mse / model.design("cgbof").upper(0))
        .isCloseTo(1, within(Experiment.SPREAD * Math.sqrt(2 / 1e4)));
  }

  private static double third(String row) {
    return Double.parseDouble(row.split(",", -1)[2]);
  }

  @Test
  void theReportStandsAloneAndKeepsUsersTextAsText() throws IOException {
    Path report = folder.resolve("report.html");
    Experiment.of(
            Files.readString(WEAK.file())
                .replace("initial = 0.0", "unit = \"<b>V\"\ninitial = 0.0"))
        .simulate("bof,sskf", 10, 1, "--sweep", "eps=0.1,0.2", "--report", report);
    assertThat(report)
        .content(UTF_8)
        .contains(
            "bof and its bounds", "± 2 sd", "Error against eps", "x at eps = 0.2", "&lt;b&gt;V")
        .doesNotContain("<b>V", "<script", "<link", "src=");
  }

  @Test
  void pathsStopBeforeTheyLeaveTheirRangeOrElseTheUpperBoundIsLeftOut() {
    Experiment battery =
        Experiment.of(
            """
            rate = 1
            state.charge = {drift = "-1/600", noise = 0.001, range = [0, 1]}
            sensor.voltage = {reads = "3.2 + charge", noise_sd = 0.01}
            """);
    assertThat(battery.prose("simulate", "--paths", 50)).doesNotContain("left its range");
    assertThat(battery.simulate("sskf", 50, 400).get("sskf").upper(0)).isNaN();
  }

  @Test
  void anOutputIsScoredDrawnAndTracedLikeAState() throws IOException {
    Path report = folder.resolve("report.html");
    Path trace = folder.resolve("trace.csv");
    Experiment model =
        Experiment.of(
            """
            rate = 10
            input.push = {range = [0, 2]}
            state.x = {drift = "push - x", noise = 1}
            sensor.z = {reads = "x", noise_sd = 0.5, every = 3}
            output.mm = {value = "1000*x + 5", unit = "mm"}
            """);
    JsonObject json =
        JsonParser.parseString(
                model.output(
                    "simulate",
                    "--filter=ekf",
                    "--paths=200",
                    "--json",
                    "--report",
                    report,
                    "--trace",
                    trace))
            .getAsJsonObject();
    JsonObject ekf = json.getAsJsonObject("filters").getAsJsonObject("ekf");
    double mse = ekf.get("mse").getAsDouble();
    assertThat(json.get("outputs").getAsString()).isEqualTo("mm");
    assertThat(json.get("notes").toString()).contains("push from 0 to 2");
    assertThat(ekf.get("output_mse").getAsDouble() / mse).isCloseTo(1e6, within(1e-3));
    assertThat(ekf.get("output_within_2sd")).isEqualTo(ekf.get("within_2sd"));
    // The filter is exact, so it meets the lower bound only if that counts one sample in three.
    assertThat(mse)
        .isCloseTo(ekf.get("lower").getAsDouble(), within(4 * ekf.get("mse_se").getAsDouble()));
    assertThat(report).content(UTF_8).contains("mm (mm)", "mm: the error");
    List<String> rows = Files.readAllLines(trace);
    assertThat(rows.get(0)).isEqualTo("time,push,z,x_true,mm_true");
    assertThat(rows.subList(1, 5).stream().map(row -> row.contains(",,")))
        .containsExactly(false, true, true, false);
    model.run("simulate", "--filter=optimal").assertRefused("every", "ekf");
  }

  @Test
  void aStateThatTheSamplesLeaveUndeterminedGetsNoFigure() {
    String model =
        """
        rate = 10
        state.x = {drift = "v"}
        state.v = {noise = 1}
        sensor.z = {reads = "x", noise_sd = 0.5, valid = "t >= %s"}
        """;
    assertThat(
            Experiment.of(model.formatted(100))
                .prose("simulate", "--filter=ekf", "--paths=4", "--duration=10"))
        .contains("undetermined");
    assertThat(
            Experiment.of(model.formatted(2))
                .prose("simulate", "--filter=ekf", "--paths=4", "--duration=10"))
        .doesNotContain("undetermined");
  }

  @Test
  void badOptionsAreNamed() {
    WEAK.run("simulate", "--paths", 1).assertRefused("--paths");
    WEAK.run("simulate", "--duration", -1).assertRefused("--duration");
    WEAK.run("simulate", "--sweep", "eps").assertRefused("--sweep", "eps=0.05,0.1,0.2");
    WEAK.run("simulate", "--truth", "rate=5").assertRefused("--set");
    Experiment.example("pendulum").run("simulate", "--filter", "optimal").assertRefused("ekf");
  }
}
