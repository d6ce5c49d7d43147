package dev.steadygain.design.field;

import static dev.steadygain.design.field.FieldModels.ROD;
import static dev.steadygain.design.field.FieldModels.edited;
import static dev.steadygain.design.field.FieldModels.plate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.library.FilterDesign;
import dev.steadygain.library.SignalModel;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.montecarlo.FieldMonteCarlo;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.Score;
import dev.steadygain.replay.Invocation;
import dev.steadygain.watch.LiveScope;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fields through the commands, the scope and the library. */
class FieldCommandsTest {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("steadygain.root"), "config/examples");

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("model.toml"), text);
  }

  private List<String> replayed(Path model, Path log) throws IOException {
    Path rows = folder.resolve("rows.csv");
    Invocation.succeeding("replay", model, log, "-o", rows);
    return Files.readAllLines(rows);
  }

  private static JsonObject json(Object... arguments) {
    return JsonParser.parseString(Invocation.succeeding(arguments).out()).getAsJsonObject();
  }

  private static double number(JsonObject object, String key, int place) {
    return object.getAsJsonArray(key).get(place).getAsDouble();
  }

  @Test
  void designGivesAnEntryForEachFieldAndAGainForEachNode() throws IOException {
    JsonObject design = json("design", file(ROD), "--json");
    assertThat(design.get("states").toString()).isEqualTo("[\"T\"]");
    assertThat(Math.sqrt(number(design, "upper", 0))).isCloseTo(0.126106, within(2e-6));
    assertThat(design.getAsJsonArray("gain").get(10).getAsJsonArray().get(1).getAsDouble())
        .isCloseTo(0.226687, within(2e-6));
  }

  @Test
  void aSimulatedTraceReplaysToTheErrorsOfTheCertificate() throws IOException {
    Path model = file(ROD);
    Path trace = folder.resolve("trace.csv");
    Path report = folder.resolve("rod.html");
    JsonObject simulated =
        json(
            "simulate",
            model,
            "--filter=sskf,reduced",
            "--paths=40",
            "--duration=6000",
            "--json",
            "--trace",
            trace,
            "--report",
            report);
    for (String kind : List.of("sskf", "reduced")) {
      JsonObject result = simulated.getAsJsonObject("filters").getAsJsonObject(kind);
      assertThat(number(result, "mse", 0))
          .isCloseTo(number(result, "upper", 0), within(4 * number(result, "mse_se", 0)));
      assertThat(Math.sqrt(number(result, "lower", 0))).isCloseTo(0.126106, within(2e-6));
    }
    assertThat(Files.readString(report)).contains("T along the rod", "± 2 sd", "probes");
    List<String> rows = replayed(model, trace);
    assertThat(rows.get(0))
        .isEqualTo(
            "time,near,far,middle,T_mean,T_min,T_max,middle_sd,T_mean_sd,T_min_sd,T_max_sd,status");
    assertThat(Double.parseDouble(rows.get(1200).split(",", -1)[7]))
        .isCloseTo(0.163017, within(2e-6));
  }

  @Test
  void aWrongTruthHasNoBoundsAndASweepHasATableForTheField() throws IOException {
    JsonObject wrong =
        json("simulate", file(ROD), "--truth=loss=60", "--paths=4", "--json")
            .getAsJsonObject("filters")
            .getAsJsonObject("auto");
    assertThat(wrong.get("upper").toString()).isEqualTo("[null]");
    assertThat(number(wrong, "mse", 0)).isGreaterThan(1);
    assertThat(
            Invocation.succeeding("simulate", file(ROD), "--sweep=loss=300,600", "--paths=4").out())
        .contains("MSE of T against loss");
  }

  @Test
  void aPlateIsDrawnAsHeatMapsWhoseTextStaysText() throws IOException {
    Path report = folder.resolve("plate.html");
    Invocation.succeeding(
        "simulate",
        file(edited(plate("four"), "[21, 21]", "[7, 7]\nunit = \"<b>\"")),
        "--paths=2",
        "--report",
        report);
    String page = Files.readString(report);
    assertThat(page)
        .contains("T: the truth", "T: the RMS error in simulation", "&lt;b&gt;")
        .doesNotContain("<b>");
    assertThat(page.split("<circle class=\"probe\" cx=\"25.0%\" cy=\"75.0%\"", -1)).hasSize(5);
  }

  @Test
  void theScopeRebuildsTheFieldFromTheRowsAndSaysWhenItCannot() throws Exception {
    Gains gains = FieldModels.design(ROD).gains();
    Path trace = folder.resolve("trace.csv");
    Invocation.succeeding("simulate", file(ROD), "--paths=2", "--duration=200", "--trace", trace);
    List<String> rows = replayed(file(ROD), trace);
    JsonObject whole = watched(gains, rows);
    assertThat(number(whole, "values", 10))
        .isCloseTo(Double.parseDouble(rows.get(40).split(",", -1)[3]), within(1e-5));
    assertThat(whole.get("offset").getAsDouble()).isZero();
    assertThat(whole.getAsJsonArray("probes")).hasSize(2);
    Gains hotter = FieldModels.design(ROD, "fixed = 80", "fixed = 90").gains();
    assertThat(watched(hotter, rows).get("offset").getAsDouble()).isPositive();
    assertThatThrownBy(() -> watched(FieldModels.design(ROD, "near", "close").gains(), rows))
        .hasMessageContaining("no column close");
  }

  private static JsonObject watched(Gains gains, List<String> rows) throws IOException {
    try (LiveScope scope = new LiveScope(0, gains)) {
      scope.read(
          new ByteArrayInputStream(
              (String.join("\n", rows) + "\n").getBytes(StandardCharsets.UTF_8)));
      try (InputStream frame = scope.url().resolve("frame").toURL().openStream()) {
        JsonArray fields =
            JsonParser.parseString(new String(frame.readAllBytes(), StandardCharsets.UTF_8))
                .getAsJsonObject()
                .getAsJsonArray("fields");
        return fields.get(0).getAsJsonObject();
      }
    }
  }

  @Test
  void theLibraryShowsEveryNode() {
    FilterDesign design = SignalModel.parse(ROD).design();
    assertThat(Math.sqrt(design.upper(0))).isCloseTo(0.126106, within(2e-6));
    Filter filter = design.newFilter();
    FieldEstimate rod = filter.field("T");
    filter.step(new double[] {21, 20});
    assertThat(filter.fields()).containsExactly("T");
    assertThat(rod.x(10)).isEqualTo(0.25);
    assertThat(rod.value(10, 0))
        .isCloseTo(20.468524, within(2e-6))
        .isEqualTo(filter.outputValue(0));
    assertThatThrownBy(() -> rod.value(21, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> filter.field("U")).hasMessageContaining("The fields are [T]");
  }

  /** The reference's own standard errors are beside its figures. */
  @Test
  @Tag("slow")
  void theReactionDiffusionExample() {
    Model model = ModelFile.read(EXAMPLES.resolve("reaction-diffusion.toml")).model();
    FieldDesigner designer = new FieldDesigner(model);
    List<FieldDesign> designs =
        List.of(designer.design(FilterKind.SSKF), designer.design(FilterKind.REDUCED));
    double[][] expected = {
      {0.7123, 0.7962, 0.6543, 0.7113, 0.0013}, {0.7534, 0.7810, 0.6115, 0.7525, 0.0023}
    };
    List<FieldMonteCarlo.FieldScore> scores =
        new FieldMonteCarlo(model, designs.get(0).field().stepping(), new Horizon(600), 20, 1)
            .run(designs.stream().map(FieldDesign::gains).toList(), share -> {});
    for (int k = 0; k < 2; k++) {
      FieldGains gains = designs.get(k).field();
      assertThat(gains.stepping().substeps()).isEqualTo(5);
      assertThat(gains.upper()).containsOnly(Double.NaN);
      assertThat(
              new double[] {
                FieldModels.rms(designs.get(k)),
                gains.gain()[0][4 * 21 + 5],
                gains.gain()[12][441 + 4 * 21 + 5]
              })
          .containsExactly(Arrays.copyOf(expected[k], 3), within(1e-4));
      Score score = scores.get(k).score();
      double rms = Math.sqrt((score.mse()[0] + score.mse()[1]) / 2);
      double standardError =
          Math.hypot(score.standardError()[0], score.standardError()[1]) / 4 / rms;
      assertThat(rms)
          .isCloseTo(expected[k][3], within(4 * Math.hypot(standardError, expected[k][4])));
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "four, 0, 0.2494, 0.0009",
    "five, 0, 0.2249, 0.0009",
    "nine, 0, 0.1248, 0.0002",
    "nine, 0.03, 0.1249, 0.0003"
  })
  void thePlateInSimulation(String probes, double reaction, double reference, double referenceError)
      throws IOException {
    Path model =
        file(
            edited(
                plate(probes),
                "(room - T)/300",
                "(room - T)/300 + " + reaction + "*sin(T - room)"));
    JsonObject result =
        json("simulate", model, "--filter=sskf", "--paths=20", "--duration=400", "--json")
            .getAsJsonObject("filters")
            .getAsJsonObject("sskf");
    double rms = Math.sqrt(number(result, "mse", 0));
    assertThat(rms)
        .isCloseTo(
            reference,
            within(4 * Math.hypot(number(result, "mse_se", 0) / 2 / rms, referenceError)));
  }
}
