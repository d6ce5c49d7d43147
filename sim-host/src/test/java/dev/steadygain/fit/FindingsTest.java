package dev.steadygain.fit;

import static dev.steadygain.fit.Fitted.column;
import static dev.steadygain.fit.Fitted.error;
import static dev.steadygain.fit.Fitted.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What fit finds in a log by itself, judged by the filter that it writes. */
class FindingsTest {
  private static final String TANK =
      """
      rate = 10

      [parameters]
      wander = 1
      scatter = 1

      [state.level]
      noise = "wander"

      [sensor.z]   # the probe
      reads = "level"
      noise_sd = "scatter"
      """;

  @TempDir Path folder;
  private final Random random = new Random(1);

  private Path recording(String name) throws IOException {
    try (InputStream in = FindingsTest.class.getResourceAsStream(name)) {
      return Files.write(folder.resolve(name), in.readAllBytes());
    }
  }

  private double[] walk(int rows, double step) {
    double[] path = series(rows, k -> k == 0 ? 20 : step * random.nextGaussian());
    Arrays.parallelPrefix(path, Double::sum);
    return path;
  }

  private double[] noisy(double[] truth, double sd) {
    return series(truth.length, k -> truth[k] + sd * random.nextGaussian());
  }

  @Test
  void namesAnErrorCodeAndFitsTheRest() throws IOException {
    Fitted fit = Fitted.of(folder, recording("echo-zeros.csv"));
    assertThat(fit.said())
        .contains("12 readings are exactly 0", "missing = [0]", "Chose level, because");
    assertThat(fit.sensor().sampling().missing()).containsExactly(0.0);
    assertThat(fit.value("noise_sd")).isCloseTo(0.51, within(0.01));
    assertThat(fit.text("check")).isEqualTo("fits");
  }

  @Test
  void wrapsAHeadingInTheTurnThatItIsReadIn() throws IOException {
    Fitted fit = Fitted.of(folder, recording("heading.csv"));
    assertThat(fit.said()).contains("period = 360");
    assertThat(fit.model().states().get(0).period()).isEqualTo(360);
    assertThat(fit.value("noise_sd")).isCloseTo(2, within(2 * fit.standardError("noise_sd")));

    double[] yaw =
        series(500, k -> Math.IEEEremainder(0.05 * k + 0.01 * random.nextGaussian(), 2 * Math.PI));
    Path log = Fitted.log(folder, 10, "yaw", yaw);
    Path rows = Fitted.of(folder, log, "--shape", "trend").replay(log);
    assertThat(Arrays.stream(column(rows, "level")).min().orElseThrow()).isBetween(-Math.PI, -3.0);
    assertThat(error(column(rows, "speed"), series(500, k -> 0.5), 100)).isLessThan(0.005);
  }

  @Test
  void choosesStepsForAScaleAndFollowsThemAtOnce() throws IOException {
    Path log = recording("scale-steps.csv");
    Fitted fit = Fitted.of(folder, log);
    assertThat(fit.text("shape")).isEqualTo("steps");
    assertThat(fit.value("noise_sd")).isBetween(0.4, 0.6);
    double[] truth =
        Arrays.stream(column(log, "grams")).map(grams -> 100 * Math.rint(grams / 100)).toArray();
    assertThat(error(column(fit.replay(log), "level"), truth, 0)).isLessThan(0.25);
  }

  @Test
  void fitsRowsOnNoGridAtTheirOwnTimes() throws IOException {
    Path log = recording("uneven-steps.csv");
    Fitted fit = Fitted.of(folder, log, "--shape", "trend");
    assertThat(fit.run().json().get("rows").getAsInt()).isEqualTo(400);
    assertThat(fit.value("noise_sd")).isCloseTo(0.002, withinPercentage(15));
    Path rows = fit.replay(log);
    assertThat(column(rows, "speed")[399]).isCloseTo(2, within(0.005));
    assertThat(column(rows, "time")[399]).isCloseTo(40.383, within(1e-9));
  }

  @Test
  void countsAHeldValueOnceAndLeavesOutAStuckSpell() throws IOException {
    double[] fresh = noisy(walk(400, 0.05), 0.3);
    Path held = Fitted.log(folder, 10, "z", series(4000, k -> fresh[k / 10]));
    Fitted fit = Fitted.of(folder, held, "--shape", "level");
    assertThat(fit.sensor().sampling().every()).isEqualTo(10);
    assertThat(fit.value("noise_sd")).isCloseTo(0.3, within(3.5 * fit.standardError("noise_sd")));
    assertThat(fit.value("noise")).isCloseTo(0.05, within(3.5 * fit.standardError("noise")));

    Arrays.fill(fresh, 100, 250, fresh[100]);
    fit = Fitted.of(folder, Fitted.log(folder, 10, "z", fresh), "--shape", "level");
    assertThat(fit.said()).contains("stuck at", "from 10 s");
    assertThat(fit.sensor().sampling().stuck()).isBetween(0.5, 2.0);
    assertThat(fit.value("noise_sd")).isCloseTo(0.3, within(3.5 * fit.standardError("noise_sd")));
  }

  @Test
  void aFilterFittedToSpikesAloneStillFollowsAStep() throws IOException {
    double[] truth = walk(1000, 0.02);
    double[] readings =
        series(
            1000,
            k ->
                truth[k]
                    + 0.3 * random.nextGaussian()
                    + (k % 37 == 20 ? 10 + 40 * random.nextDouble() : 0));
    Fitted fit = Fitted.of(folder, Fitted.log(folder, 10, "z", readings), "--shape", "steps");
    assertThat(fit.value("glitch_share"))
        .isCloseTo(1 / 37.0, within(3.5 * fit.standardError("glitch_share")));
    for (int k = 500; k < 1000; k++) {
      truth[k] += 25;
      readings[k] += 25;
    }
    double[] level = column(fit.replay(Fitted.log(folder, 10, "z", readings)), "level");
    assertThat(error(level, truth, 505)).isLessThan(0.15);
  }

  @Test
  void seesThroughASensorThatAlreadySmooths() throws IOException {
    double[] truth = walk(3000, 0.015);
    double[] readings = new double[truth.length];
    double lingering = 0;
    for (int k = 0; k < truth.length; k++) {
      lingering = 0.8 * lingering + 0.6 * 0.3 * random.nextGaussian();
      readings[k] = truth[k] + lingering;
    }
    Path log = Fitted.log(folder, 10, "z", readings);
    Fitted fit = Fitted.of(folder, log);
    assertThat(fit.text("variant")).isEqualTo("level+smoothed");
    assertThat(fit.said()).contains("already smooths");
    assertThat(error(column(fit.replay(log), "level"), truth, 100)).isLessThan(0.3 / 2);
  }

  @Test
  void saysWhyANoiseFitsToNothingAndHoldsItAtTheReadingsStep() throws IOException {
    double[] smooth = series(600, k -> Math.rint(1000 * Math.sin(k / 20.0)) / 10);
    Path log = Fitted.log(folder, 10, "z", smooth);
    Path model = Files.writeString(folder.resolve("tank.toml"), TANK);
    Fitted own = Fitted.of(folder, log, "--model", model, "--free", "wander,scatter");
    assertThat(own.said())
        .contains("scatter fits to nothing", "already smooths", "model too simple", "step of 0.1");
    assertThat(own.value("scatter")).isGreaterThanOrEqualTo(0.1 / Math.sqrt(12) * (1 - 1e-5));
    Fitted shape = Fitted.of(folder, log, "--shape", "level");
    assertThat(shape.said()).contains("noise_sd fits to nothing", "Leave out --shape");
    assertThat(shape.sensor().noiseSd().evaluate(unused -> 0))
        .isGreaterThanOrEqualTo(0.1 / Math.sqrt(12) * (1 - 1e-5));
    assertThat(Fitted.of(folder, recording("scale-steps.csv"), "--shape", "level").said())
        .contains("fits to nothing", "--shape steps");
  }

  @Test
  void addsTheKeyForAnErrorCodeToAUsersModelOrSaysWhichToAdd() throws IOException {
    double[] readings = noisy(walk(500, 0.05), 0.3);
    IntStream.of(0, 77, 78, 300).forEach(k -> readings[k] = -127);
    Path log = Fitted.log(folder, 10, "z", readings);
    Path model = Files.writeString(folder.resolve("tank.toml"), TANK);
    Fitted fit = Fitted.of(folder, log, "--model", model, "--free", "wander,scatter");
    assertThat(Files.readString(fit.file())).contains("# the probe\nmissing = [-127] ");
    assertThat(fit.value("scatter")).isCloseTo(0.3, within(3.5 * fit.standardError("scatter")));

    Files.writeString(
        model,
        TANK.substring(0, TANK.indexOf("[sensor"))
            + "[sensor]\nz = { reads = 'level', noise_sd = 'scatter' }\n");
    assertThat(Fitted.of(folder, log, "--model", model, "--free", "scatter").said())
        .contains("Give it missing = [-127]");
  }

  @Test
  void warnsOfWhatANamedShapeTakesForNoise() throws IOException {
    double[] readings = noisy(series(32, k -> 60), 0.5);
    readings[20] = 2000;
    assertThat(Fitted.of(folder, Fitted.log(folder, 1, "z", readings), "--shape", "level").said())
        .contains("takes them for noise", "Leave out --shape")
        .containsOnlyOnce("noise is not determined");
  }

  @Test
  void aMeterThatOnlyRisesIsGivenNoMeanToReturnTo() throws IOException {
    double[] total = series(1500, k -> 0.005 + (k % 150 < 17 ? 0.03 : 0));
    Arrays.parallelPrefix(total, Double::sum);
    double[] readings = series(1500, k -> Math.floor(100 * (1000 + total[k])) / 100);
    Fitted fit = Fitted.of(folder, Fitted.log(folder, 1, "z", readings));
    assertThat(fit.text("shape")).isEqualTo("trend");
    assertThat(fit.said()).contains("oscillator scores higher, but returns to a mean");
  }

  @Test
  void noisesThatTheLogContradictsSkewNoOtherParameter() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("decay.toml"),
            """
            rate = 10
            [parameters]
            tau = 3
            [state.x]
            drift = "-x/tau"
            noise = 1
            [sensor.z]
            reads = "x"
            noise_sd = 0.01
            """);
    double keep = Math.exp(-0.1 / 2);
    double[] truth = new double[3000];
    for (int k = 1; k < truth.length; k++) {
      truth[k] = keep * truth[k - 1] + Math.sqrt(1 - keep * keep) * random.nextGaussian();
    }
    Path log = Fitted.log(folder, 10, "z", noisy(truth, 0.5));
    Fitted fit = Fitted.of(folder, log, "--model", model, "--free", "tau");
    assertThat(fit.value("tau")).isCloseTo(2, within(3.5 * fit.standardError("tau")));
    assertThat(fit.standardError("tau")).isLessThan(0.4);
    assertThat(fit.said()).contains("contradicts the file's noises", "the noise of z to");
    assertThat(fit.run().json().getAsJsonObject("parameters").keySet()).containsExactly("tau");
    assertThat(Files.readString(fit.file())).contains("noise_sd = 0.01\n");

    Files.writeString(model, Files.readString(model).replace("0.01", "0.5"));
    assertThat(Fitted.of(folder, log, "--model", model, "--free", "tau").said())
        .doesNotContain("contradicts");
  }

  @Test
  void fitsOneSeriesOfSeveralOrFusesThem() throws IOException {
    double[] truth = walk(600, 0.02);
    StringBuilder text = new StringBuilder("time (s),sensor,value\n");
    for (int k = 0; k < truth.length; k++) {
      text.append(k / 10.0 + ",fine," + (truth[k] + 0.1 * random.nextGaussian()) + "\n");
      text.append(k / 10.0 + ",coarse," + (truth[k] + random.nextGaussian()) + "\n");
    }
    Path log = Files.writeString(folder.resolve("long.csv"), text);
    Invocation.of("fit", log, "--column", "value").assertRefused("--where sensor=fine");
    Fitted one =
        Fitted.of(folder, log, "--column", "value", "--where", "sensor=coarse", "--shape", "level");
    assertThat(one.value("noise_sd")).isCloseTo(1, within(3.5 * one.standardError("noise_sd")));
    assertThat(one.said()).contains("--where sensor=coarse");

    Path model =
        Files.writeString(
            folder.resolve("both.toml"),
            TANK.replace("scatter = 1", "scatter = 1\nother = 1")
                + "[sensor.y]\nreads = 'level'\nnoise_sd = 'other'\n");
    Fitted both =
        Fitted.of(
            folder,
            log,
            "--model",
            model,
            "--free",
            "wander,scatter,other",
            "--column",
            "z=value@fine",
            "--column",
            "y=value@coarse");
    assertThat(both.value("scatter")).isCloseTo(0.1, within(3.5 * both.standardError("scatter")));
    assertThat(both.value("other")).isCloseTo(1, within(3.5 * both.standardError("other")));
  }

  @Test
  void aCreepingEncoderGivesItsSpeedWithAnHonestSd() throws IOException {
    double count = 360.0 / 1024;
    double[] speed = series(60_000, k -> 3 + 2 * Math.sin(0.2 * Math.PI * k / 1000));
    double[] angle =
        series(
            60_000,
            k ->
                count
                    * Math.floor(
                        (0.003 * k + (1 - Math.cos(0.2 * Math.PI * k / 1000)) * 10 / Math.PI)
                            / count));
    Path log = Fitted.log(folder, 1000, "angle", angle);
    Fitted fit = Fitted.of(folder, log, "--shape", "trend");
    assertThat(fit.sensor().noise().resolution()).isCloseTo(count, withinPercentage(0.1));
    Path rows = fit.replay(log);
    assertThat(error(column(rows, "speed"), speed, 2000))
        .isLessThan(0.35)
        .isLessThan(column(rows, "speed_sd")[59_999]);
  }

  @Test
  void takesOutHumThatFoldsToHalfTheRate() throws IOException {
    assertTakesOutHum(100, 50, 20, 0.0016, "--shape", "hum");
  }

  /** The limits are a fifth above the error of the model that made the hum, at its best noises. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"1000,50,0.00086", "128,50,0.0015"})
  void findsHumByItselfWhereverItFoldsTo(double rate, double mains, double limit)
      throws IOException {
    assertTakesOutHum(rate, mains, 60, limit);
  }

  private void assertTakesOutHum(
      double rate, double mains, int seconds, double limit, Object... flags) throws IOException {
    double[] truth = walk((int) (seconds * rate), 0.005 / Math.sqrt(rate));
    double[] readings =
        series(
            truth.length,
            k -> {
              double phase =
                  2 * Math.PI * mains * k / rate - 3 * Math.cos(2 * Math.PI * k / rate / 30);
              return truth[k]
                  + 0.2 * Math.sin(phase)
                  + 0.04 * Math.sin(3 * phase + 1)
                  + 0.003 * random.nextGaussian();
            });
    Path log = Fitted.log(folder, rate, "z", readings);
    Fitted fit = Fitted.of(folder, log, flags);
    assertThat(fit.text("shape")).isEqualTo("hum");
    assertThat(error(column(fit.replay(log), "level"), truth, (int) (2 * rate))).isLessThan(limit);
  }

  @Test
  void refusesHumAtARateThatHidesIt() throws IOException {
    Invocation.of("fit", Fitted.log(folder, 10, "z", noisy(walk(200, 0.1), 1)), "--shape", "hum")
        .assertRefused("look constant", "128");
  }
}
