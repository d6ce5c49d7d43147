package dev.steadygain.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.log.LogColumn;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.readings.ReadingSurvey;
import dev.steadygain.replay.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fits to simulated logs, whose true parameters are known. */
class RecoveryTest {
  private static final LogColumn COLUMN = new LogColumn("", 1, "z", "");

  private static Samples samples(Model model, long path, int rows) {
    double[] values =
        Arrays.stream(Simulated.rows(model, path, rows)).flatMapToDouble(Arrays::stream).toArray();
    return new Samples(LongStream.range(0, rows).toArray(), values, values.length / rows, rows);
  }

  private static Signal signal(Samples samples, double rate) {
    return Signal.of(samples, new ReadingSurvey(), false, COLUMN, rate, 4);
  }

  private static Model model(ModelShape shape, double rate, Map<String, Double> truth) {
    List<ParameterEstimate> values =
        truth.entrySet().stream()
            .map(entry -> new ParameterEstimate(entry.getKey(), entry.getValue(), 0, null))
            .toList();
    ShapeFile file = new ShapeFile(ShapeStructure.plain(shape), signal(alternating(), rate));
    return ModelFile.parse("truth", file.text(values, "")).model();
  }

  private static Samples alternating() {
    double[] values = IntStream.range(0, 200).mapToDouble(k -> k % 2).toArray();
    return new Samples(LongStream.range(0, 200).toArray(), values, 1, 200);
  }

  private static Fit fit(ModelShape shape, Samples samples, double rate) {
    return ShapeFit.rough(
            ShapeStructure.plain(shape), signal(samples, rate), SearchProgress.silent())
        .finished()
        .fit();
  }

  private static Fit fit(
      ModelFile file, Map<String, Double> guesses, List<String> free, Samples samples) {
    return new ModelFit(file, guesses, free, samples, new double[1], SearchProgress.silent())
        .likeliest();
  }

  private static void assertRecovers(Fit fit, Map<String, Double> truth) {
    assertThat(fit.warnings()).isEmpty();
    for (ParameterEstimate estimate : fit.estimates()) {
      assertThat(estimate.value())
          .as(estimate.name())
          .isCloseTo(truth.get(estimate.name()), within(4 * estimate.standardError()));
    }
  }

  @Test
  void standardErrorsCoverTheTruthAtTheStatedRate() {
    int logs = 100;
    Map<String, Double> truth =
        Map.of("noise", 3.0, "noise_sd", 0.5, "time_constant", 0.6, "mean", 20.0);
    Model model = model(ModelShape.DECAY, 10, truth);
    List<Fit> fits =
        IntStream.range(0, logs)
            .parallel()
            .mapToObj(path -> fit(ModelShape.DECAY, samples(model, path, 1000), 10))
            .toList();
    for (String name : truth.keySet()) {
      double[] misses =
          fits.stream()
              .flatMap(fit -> fit.estimates().stream())
              .filter(estimate -> estimate.name().equals(name))
              .mapToDouble(
                  estimate ->
                      Math.abs(estimate.value() - truth.get(name)) / estimate.standardError())
              .toArray();
      assertShare(name, Arrays.stream(misses).filter(miss -> miss <= 1).count(), logs, 0.6827);
      assertShare(name, Arrays.stream(misses).filter(miss -> miss <= 2).count(), logs, 0.9545);
    }
  }

  @Test
  void standardErrorsCoverTheTruthOnUnevenTimes() {
    int logs = 100;
    Map<String, Double> truth = Map.of("noise", 3.0, "noise_sd", 0.5);
    List<Fit> fits =
        IntStream.range(0, logs)
            .parallel()
            .mapToObj(path -> fit(ModelShape.TREND, unevenTrend(new Random(path), 3, 0.5), 10))
            .toList();
    truth.forEach(
        (name, value) -> {
          long covered =
              fits.stream()
                  .map(fit -> fit.estimate(name))
                  .filter(
                      estimate ->
                          Math.abs(estimate.value() - value) <= 2 * estimate.standardError())
                  .count();
          assertShare(name, covered, logs, 0.9545);
        });
  }

  /** The exact path of a trend, at times whose gaps are exponential. */
  private static Samples unevenTrend(Random random, double noise, double noiseSd) {
    int rows = 400;
    double[] values = new double[2 * rows];
    double level = 0;
    double speed = 0;
    double time = 0;
    for (int k = 0; k < rows; k++) {
      values[2 * k] = level + noiseSd * random.nextGaussian();
      values[2 * k + 1] = time;
      double gap = 0.1 * random.nextExponential();
      double kick = noise * Math.sqrt(gap) * random.nextGaussian();
      level += gap * (speed + kick / 2 + noise * Math.sqrt(gap / 12) * random.nextGaussian());
      speed += kick;
      time += gap;
    }
    return new Samples(LongStream.range(0, rows).toArray(), values, 1, 0, true, rows);
  }

  @Test
  void recoversTheBurstsAndGlitchesOfAUsersModel() {
    ModelFile file =
        ModelFile.parse(
            "scale",
            """
            rate = 10
            [parameters]
            pour = 20
            scatter = 0.05
            share = 0.05
            [state.mass]
            noise = 0.01
            bursts = { noise = "pour", interval = 20, lasts = 2 }
            [sensor.cell]
            reads = "mass"
            noise_sd = "scatter"
            glitches = { share = "share", size = 8 }
            """);
    assertRecovers(
        fit(
            file,
            Map.of("pour", 1.0, "scatter", 1.0, "share", 0.2),
            List.of("pour", "scatter", "share"),
            samples(file.model(), 0, 3000)),
        file.parameters(Map.of()));
  }

  private static void assertShare(String name, long count, int of, double expected) {
    assertThat((double) count / of)
        .as(name)
        .isCloseTo(expected, within(3.5 * Math.sqrt(expected * (1 - expected) / of)));
  }

  @ParameterizedTest
  @EnumSource(names = {"LEVEL", "TREND", "DECAY", "OSCILLATOR"})
  void picksTheTrueShapeWhateverTheUnits(ModelShape shape) {
    Map<String, Double> truth =
        switch (shape) {
          case LEVEL -> Map.of("noise", 2e-5, "noise_sd", 1e-6);
          case TREND -> Map.of("noise", 1e10, "noise_sd", 1e6);
          case DECAY ->
              Map.of("noise", 20.0, "noise_sd", 0.5, "time_constant", 0.004, "mean", -1e5);
          default ->
              Map.of(
                  "noise", 1e3, "noise_sd", 1.0, "frequency", 50.0, "damping", 10.0, "mean", 3.0);
        };
    Signal signal = signal(samples(model(shape, 1000, truth), 0, 2000), 1000);
    ShapeFit best = ShapeSearch.of(signal, null, false, SearchProgress.silent()).best();
    assertThat(best.structure()).isEqualTo(ShapeStructure.plain(shape));
    assertRecovers(best.fit(), truth);
  }

  @Test
  void recoversANonlinearModelWithAnInputFromPoorGuessesAtACoarseRate() {
    ModelFile file =
        ModelFile.parse(
            "tank",
            """
            rate = 1
            [parameters]
            inflow = 2
            drain = 1.5
            wander = 0.02
            scatter = 0.02
            [input.pump]
            signal = "1 + 0.8*sin(t/2)"
            [state.depth]
            drift = "inflow*pump - drain*sqrt(depth)"
            noise = "wander"
            range = [0.01, 20]
            initial = 2
            [sensor.float]
            reads = "depth + 0.1*depth^2"
            noise_sd = "scatter"
            """);
    Map<String, Double> guesses =
        Map.of("inflow", 0.1, "drain", 0.2, "wander", 1.0, "scatter", 1e-4);
    Fit fit =
        fit(
            file,
            guesses,
            List.of("inflow", "drain", "wander", "scatter"),
            samples(file.model(), 0, 400));
    assertRecovers(fit, file.parameters(Map.of()));
    assertThat(fit.likelihood().substeps()).isGreaterThan(1);
  }

  @Test
  void recoversADiscreteModelWithCorrelatedNoiseAndLostSamples() {
    ModelFile file =
        ModelFile.parse(
            "map",
            """
            rate = 1
            [parameters]
            keep = 0.95
            colour = -0.6
            [state.x]
            next = "keep*x"
            noise = 1
            [sensor.z]
            reads = "x"
            noise_sd = 2
            noise_correlation = "colour"
            """);
    Samples samples = samples(file.model(), 0, 2000);
    IntStream.range(0, 200).forEach(k -> samples.values()[10 * k] = Double.NaN);
    assertRecovers(
        fit(file, Map.of("keep", 0.5, "colour", 0.0), List.of("keep", "colour"), samples),
        file.parameters(Map.of()));
  }

  @Test
  void warnsOfEachWayInWhichAParameterCanBeUndetermined() {
    ModelFile file =
        ModelFile.parse(
            "loose",
            """
            rate = 10
            [parameters]
            wander = 1
            gain = 2
            unused = 7
            scatter = 0.5
            [state.x]
            drift = "-x"
            noise = "wander"
            [sensor.z]
            reads = "gain*x"
            noise_sd = "scatter"
            """);
    Fit fit =
        fit(
            file,
            Map.of(),
            List.of("wander", "gain", "unused", "scatter"),
            samples(file.model(), 0, 500));
    assertThat(fit.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).startsWith("wander").contains("made up for by gain"),
            warning -> assertThat(warning).startsWith("gain").contains("made up for by wander"),
            warning -> assertThat(warning).startsWith("unused").contains("no effect"));
    assertThat(fit.values()).containsEntry("unused", 7.0);

    assertThat(fit(ModelShape.LEVEL, alternating(), 1).warnings())
        .containsExactly(
            "noise is not determined by this log: any smaller value fits as well or better.");
  }
}
