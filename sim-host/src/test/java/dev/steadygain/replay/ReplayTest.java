package dev.steadygain.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.design.Designer;
import dev.steadygain.gains.Gains;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private static final String LEVEL =
      """
      rate = 10
      [state.level]
      noise = 0.1
      unit = "<b>V</b>"
      [sensor.probe]
      reads = "level"
      noise_sd = 0.1
      channel = 0
      [adc]
      chip = "mcp3008"
      vref = 3.3
      """;

  private static final String OVEN =
      """
      rate = 30
      [input.power]
      signal = "1 + sin(t)"
      [state.heat]
      drift = "power - heat - 0.2*tanh(heat)"
      noise = 0.3
      [sensor.heat]
      reads = "heat"
      noise_sd = 0.1
      [filter]
      kind = "bof"
      gate = 4
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private List<String> replay(String model, Path log) throws IOException {
    Path output = folder.resolve("out.csv");
    Invocation.succeeding("replay", file("model.toml", model), log, "-o", output);
    return Files.readAllLines(output);
  }

  @Test
  void nileAsARandomWalkEndsAtThePublishedLevel() throws IOException {
    String model =
        """
        rate = 1
        [state.level]
        noise = "sqrt(1469.1)"
        [sensor.volume]
        reads = "level"
        noise_sd = "sqrt(15099)"
        """;
    List<String> rows = replay(model, Invocation.realLog("nile.csv"));
    assertThat(rows).hasSize(101).startsWith("time,volume,level,level_sd,status");
    String[] last = rows.get(100).split(",", -1);
    double before = Double.parseDouble(rows.get(99).split(",", -1)[2]);
    double level = Double.parseDouble(last[2]);
    assertThat(level).isCloseTo(798.3703, within(5e-5));
    assertThat((level - before) / (740 - before)).isCloseTo(0.2670480126, within(5e-11));
    assertThat(Math.pow(Double.parseDouble(last[3]), 2)).isCloseTo(4032.157942, within(5e-7));
  }

  @Test
  void aRunWithFaultsAndStallsReplaysToTheSameBytes() throws IOException {
    Model model = ModelFile.parse("oven", OVEN).model();
    Gains gains = Designer.design(model).gains();
    double[][] rows = Simulated.rows(model, 0, 6000);
    VirtualClock clock = new VirtualClock();
    Frontend frontend =
        (tick, samples, faults) -> {
          samples[0] = rows[(int) tick][0];
          samples[1] = tick % 97 == 0 ? Double.NaN : tick % 61 == 0 ? 50 : rows[(int) tick][1];
          faults[0] = tick % 83 == 0 ? Status.RAIL.bit() : 0;
          faults[1] = tick % 97 == 0 ? Status.BUS_ERROR.bit() : 0;
          // The second stall is so long that the loop writes rows for its end alone.
          clock.advance(tick == 200 ? 300_000_000L : tick == 700 ? 160_000_000_000L : 0);
        };
    RowFormat format = RowFormat.csv(model);
    StringBuilder run = new StringBuilder(new String(format.header(), UTF_8));
    byte[] line = new byte[format.room()];
    new Loop(
            gains,
            frontend,
            clock,
            row -> run.append(new String(line, 0, format.write(row, line, 0), UTF_8)))
        .run(rows.length);
    assertThat(run)
        .contains("rail:power", "bus-error:heat", "missed:heat", "rejected:heat", "stale");
    assertThat(run.toString().lines().count()).isLessThan(rows.length);

    replay(OVEN, file("run.csv", run.toString()));
    assertThat(folder.resolve("out.csv")).hasSameBinaryContentAs(folder.resolve("run.csv"));
  }

  @Test
  @Timeout(60)
  void shortGapsGetRowsAndAGapOfYearsGetsNone() throws IOException {
    StringBuilder log = new StringBuilder("time,probe\n");
    for (int k = 0; k < 200; k++) {
      log.append(
          k == 50 || k == 51
              ? ""
              : (k / 10.0 + (k < 100 ? 0 : 1e8)) + "," + (k < 100 ? 1 : 2) + "\n");
    }
    List<String> rows = replay(LEVEL, file("gaps.csv", log.toString()));
    assertThat(rows).hasSize(201);
    assertThat(rows.get(51)).startsWith("5,,1,").endsWith(",missing");
    assertThat(rows.get(101)).startsWith("100000010,2,2,");
    assertThat(replay(LEVEL, file("again.csv", String.join("\n", rows) + "\n"))).isEqualTo(rows);
  }

  @Test
  void valuesAtTheConvertersRailsAreFlagged() throws IOException {
    List<String> rows = replay(LEVEL, file("rails.csv", "probe\n1.5\n3.3\n1.5\n0\n"));
    assertThat(rows.stream().skip(1).map(row -> row.substring(row.lastIndexOf(',') + 1)))
        .containsExactly("ok", "rail", "ok", "rail");
  }

  @Test
  void neverOverwritesAnInputAndAFailureLeavesTheOutput() throws IOException {
    Path model = file("model.toml", LEVEL);
    StringBuilder text = new StringBuilder("time,probe\n");
    for (int k = 0; k < 6000; k++) {
      text.append(k < 5000 ? k / 10.0 : 500 + (k - 5000) * 0.13).append(",1\n");
    }
    Path log = file("log.csv", text.toString());
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), log);
    Path output = file("out.csv", "kept");
    Invocation.of("replay", model, log, "-o", link).assertRefused("link.csv");
    Invocation.of("replay", model, log, "--report", model).assertRefused("model.toml");
    Invocation.of("replay", model, log, "-o", output, "--report", output)
        .assertRefused("both name");
    Invocation.of("replay", model, log, "-o", output, "--timing", "grid").assertRefused("rate");
    assertThat(output).hasContent("kept");
    assertThat(log).hasContent(text.toString());
    assertThat(model).hasContent(LEVEL);
  }

  @Test
  void theReportStaysSmallAndKeepsNamesAsText() throws IOException {
    String csv = Simulated.csv(ModelFile.parse("level", LEVEL).model(), 100_000);
    Path log = file("<i>log.csv", csv.replace("probe", "<script>x</script>"));
    Path report = folder.resolve("report.html");
    Invocation.succeeding(
        "replay",
        file("model.toml", LEVEL),
        log,
        "-o",
        folder.resolve("out.csv"),
        "--report",
        report);
    assertThat(Files.readString(report))
        .contains(
            "The model fits this log",
            "&lt;script&gt;",
            "&lt;b&gt;V",
            "close up",
            "Autocorrelation")
        .doesNotContain("<script", "<b>", "<i>log")
        .hasSizeLessThan(600_000);
  }
}
