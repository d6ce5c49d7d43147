package dev.steadygain.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.replay.Invocation;
import dev.steadygain.replay.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  private static final String TANK =
      """
      # My tank.
      rate = "pace"
      [parameters]
      pace = 10
      wander = 0.2               # a guess: wander = 1 was too much
      "scatter" = '2 * wander'

      [state.level]
      noise = "wander"
      [sensor.probe]
      reads = "level"
      noise_sd = "scatter"
      """;
  private static final Model TRUTH = ModelFile.parse("tank", TANK).model();

  @TempDir Path folder;
  private Path model;
  private Path log;
  private Path output;

  @BeforeEach
  void writeFiles() throws IOException {
    model = Files.writeString(folder.resolve("tank.toml"), TANK);
    log = Files.writeString(folder.resolve("tank.csv"), Simulated.csv(TRUTH, 500));
    output = folder.resolve("out.toml");
  }

  @Test
  void changesOnlyTheValuesInAUsersFileAndReplacesItsOwnNote() throws IOException {
    Invocation fit =
        Invocation.succeeding(
            "fit", log, "--model", model, "--free", "wander,scatter", "-o", output, "--json");
    String text = Files.readString(output);
    assertThat(
            text.replaceAll("wander = 0\\.\\d+ +", "wander = 0.2               ")
                .replaceAll("\" = 0\\.\\d+", "\" = '2 * wander'"))
        .startsWith(TANK + "\n# Fitted by steadygain fit to tank.csv: 500 rows");
    assertThat(ModelFile.read(output).parameters(Map.of()))
        .containsEntry("wander", fit.number("parameters", "wander"))
        .containsEntry("scatter", fit.number("parameters", "scatter"));
    Invocation.succeeding("design", output);

    Path again = folder.resolve("again.toml");
    Invocation.succeeding(
        "fit", log, "--model", output, "--free", "wander", "--set", "scatter=0.5", "-o", again);
    assertThat(Files.readString(again))
        .containsOnlyOnce("Fitted by")
        .contains("\"scatter\" = 0.5\n")
        .doesNotContain("#   scatter");
  }

  @Test
  void editsInlineTablesAndDropsAStaleError() {
    ModelFile file =
        ModelFile.parse(
            "m", "rate=1 # slow; +/- 2e-3\nparameters = { ab = 1, b = \"1 + 1\",c=3}\n");
    assertThat(ModelEdit.text(file, Map.of("b", 0.25, "c", -1e-7, "rate", 2.0), "note"))
        .isEqualTo("rate=2 # slow\nparameters = { ab = 1, b = 0.25,c=-1e-7}\n\n# note\n");
  }

  @Test
  void aTablesFileIsStillFoundFromTheFolderThatTheModelIsWrittenTo() throws IOException {
    Files.writeString(folder.resolve("curve.csv"), "x,y\n0,0\n1,1\n");
    Files.writeString(
        model,
        TANK.replace("reads = \"level\"", "reads = 'curve(level)'")
            + "[table.curve]\nfile = 'curve.csv'\n");
    Path elsewhere = Files.createDirectory(folder.resolve("tuned")).resolve("tank.toml");
    Invocation.succeeding("fit", log, "--model", model, "--free", "wander", "-o", elsewhere);
    assertThat(ModelFile.read(elsewhere).text()).contains("file = \"../curve.csv\"");
  }

  @Test
  void namesAndUnitsStayTextInTheModelAndThePage() throws IOException {
    String heading = "\"<img src=x> (\"\"\\ <b>)\"";
    Path odd =
        Files.writeString(
            folder.resolve("a\n[adc]<i>.csv"), Files.readString(log).replace("probe", heading));
    Path report = folder.resolve("fit.html");
    Invocation.succeeding("fit", odd, "--shape", "level", "-o", output, "--report", report);
    Model fitted = ModelFile.read(output).model();
    assertThat(fitted.sensors().get(0).name()).isEqualTo("img_src_x");
    assertThat(fitted.sensors().get(0).unit()).isEqualTo("\"\\ <b>");
    assertThat(fitted.adc()).isNull();
    assertThat(Files.readString(report)).contains("&lt;img").doesNotContain("<img", "<b>", "<i>");
  }

  @Test
  void rateScalesALogThatHasNoTimes() throws IOException {
    Path bare =
        Files.write(
            folder.resolve("bare.txt"),
            Files.readAllLines(log).stream()
                .skip(1)
                .map(line -> line.substring(line.indexOf(',') + 1))
                .toList());
    Invocation timed = Invocation.succeeding("fit", log, "--shape", "level", "--json");
    Invocation told =
        Invocation.succeeding("fit", bare, "--shape", "level", "--json", "--rate", "10");
    assertThat(told.out()).isEqualTo(timed.out());
    Invocation untold = Invocation.succeeding("fit", bare, "--shape", "level", "--json");
    assertThat(untold.err()).contains("warning: The log does not say how fast");
    assertThat(told.err() + timed.err()).doesNotContain("warning");
    assertThat(untold.number("parameters", "noise") * Math.sqrt(10))
        .isCloseTo(timed.number("parameters", "noise"), within(1e-4));
  }

  @Test
  void aLongLogIsFittedFromStretchesSpreadOverIt() throws IOException {
    int rows = 2 * Samples.MAX_ROWS + 5000;
    double[][] path = Simulated.rows(TRUTH, 0, rows);
    // The first stretch has no noise worth the name, so a fit to the start alone would be far out.
    Files.write(
        log,
        IntStream.range(0, rows)
            .mapToObj(
                k ->
                    Long.toString(
                        Math.round(k < 32_768 ? path[0][0] * 1000 + k % 2 : path[k][0] * 1000)))
            .toList());
    Invocation fit =
        Invocation.succeeding("fit", log, "--shape", "level", "--rate", "10", "--json");
    int used = fit.json().get("rows").getAsInt();
    assertThat(used).isEqualTo(4 * 32_768 + 5000);
    assertThat(fit.err()).contains("529288 rows used", "the check uses all");
    double noisyShare = 1 - 32_768.0 / used;
    assertThat(fit.number("parameters", "noise_sd"))
        .isCloseTo(
            400 * Math.sqrt(noisyShare), within(4 * fit.number("standard_errors", "noise_sd")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--shape levl | Did you mean level",
        "--free wander | --model",
        "--model MODEL | --free pace,wander,scatter",
        "--model MODEL --free wonder | Did you mean wander",
        "--model MODEL --free pace | cannot be fitted",
        "--model MODEL --shape level | Give one of them",
        "--model MODEL --free wander -o MODEL | tank.toml",
        "--rate 0 | --rate takes",
        "--rate 20 | period",
        "-o LOG | tank.csv",
        "--report LOG | tank.csv"
      })
  void refusesWithTheCure(String flags, String phrase) throws IOException {
    String before = Files.readString(log);
    Stream<Object> given =
        Arrays.stream(flags.split(" "))
            .map(word -> word.equals("MODEL") ? model : word.equals("LOG") ? log : word);
    Invocation.of(Stream.concat(Stream.of("fit", log), given).toArray()).assertRefused(phrase);
    assertThat(log).hasContent(before);
    assertThat(model).hasContent(TANK);
  }

  @Test
  void aHandWrittenModelUnderTheOutputsNameIsKept() throws IOException {
    Invocation first = Invocation.succeeding("fit", log, "--shape", "level", "-o", model);
    assertThat(first.err()).contains("tank.toml.bak");
    assertThat(folder.resolve("tank.toml.bak")).hasContent(TANK);
    Invocation again = Invocation.succeeding("fit", log, "--shape", "trend", "-o", model);
    assertThat(again.err()).doesNotContain(".bak");
  }

  @Test
  void aLogWithNothingToFitLeavesTheOutputAsItWas() throws IOException {
    Files.writeString(output, "kept");
    Invocation.of("fit", Files.writeString(log, "level\n" + "3.5\n".repeat(50)), "-o", output)
        .assertRefused("never changes");
    Invocation.of("fit", Files.writeString(log, "level\n1.5\n2.5\n1.0\n"), "-o", output)
        .assertRefused("3 samples");
    assertThat(output).hasContent("kept");
  }
}
