package dev.steadygain.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each key of the model file does to a simulated path. Tolerances are 4 standard errors. */
class SimulatedKeysTest {
  private static Model model(String text) {
    return ModelFile.parse("model.toml", text).model();
  }

  private static Plant started(String text) {
    Model model = model(text);
    Plant plant = new Plant(model, PlantDesign.of(model));
    plant.start(1, 0);
    return plant;
  }

  private static double[] along(Plant plant, int ticks, ToDoubleFunction<Plant> value) {
    double[] values = new double[ticks];
    for (int tick = 0; tick < ticks; tick++, plant.advance()) {
      values[tick] = value.applyAsDouble(plant);
    }
    return values;
  }

  private static double[] steps(double[] values) {
    return IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
  }

  private static double meanSquare(double[] values) {
    return Arrays.stream(values).map(value -> value * value).average().orElseThrow();
  }

  private static void assertVariance(double[] gaussian, double variance) {
    assertThat(meanSquare(gaussian) / variance)
        .isCloseTo(1, within(4 * Math.sqrt(2.0 / gaussian.length)));
  }

  @Test
  void anInputWithNoSignalGlidesAllOverItsRange() {
    Plant plant =
        started(
            """
            rate = 10
            input.u = {range = [2, 12]}
            state.x = {drift = "u - x", noise = 1}
            sensor.z = {reads = "x", noise_sd = 1}
            """);
    double[] u = along(plant, 50_000, each -> each.samples()[0]);
    assertThat(Arrays.stream(u).min().orElseThrow()).isBetween(2.0, 2.5);
    assertThat(Arrays.stream(u).max().orElseThrow()).isBetween(11.5, 12.0);
    // The quickest glide takes 20 ticks, and is 1.5 times as steep as a straight line.
    assertThat(Arrays.stream(steps(u)).map(Math::abs).max().orElseThrow())
        .isLessThan(10 * 1.5 / 20);
  }

  @Test
  void anInputWithNoRangeStaysWhereSamplesAreOfUse() {
    Interval[] spans =
        InputSpans.of(
            model(
                """
                rate = 10
                input.push = {}
                input.satellites = {}
                input.accuracy = {}
                state.x = {drift = "push", noise = 1}
                sensor.z = {reads = "x", noise_sd = "accuracy", valid = "satellites >= 4"}
                """));
    assertThat(spans)
        .containsExactly(new Interval(-1, 1), new Interval(3, 30), new Interval(0.1, 1));
  }

  @Test
  void aProbeOfAFieldMayBeValidByItsValueAndAnInput() {
    Interval[] spans =
        InputSpans.of(
            model(
                """
                rate = 10
                input.pump = {}
                field.T = {grid = 5, size = 1, diffusion = 1, noise = 1, correlation_length = 1}
                sensor.z = {reads = "T", at = 0.3, noise_sd = 1, valid = "value < 9 and pump >= 4"}
                """));
    assertThat(spans).containsExactly(new Interval(3, 30));
  }

  @Test
  void aSampleDescribesThePeriodThatItCovers() {
    String text =
        """
        rate = 1
        input.u = {signal = "t", covers = "%s"}
        state.x = {drift = "u", initial = 0, initial_sd = 0}
        sensor.z = {reads = "x", noise_sd = 1}
        """;
    assertThat(along(started(text.formatted("after")), 4, each -> each.truth(0)))
        .containsExactly(0, 0, 1, 3);
    assertThat(along(started(text.formatted("before")), 4, each -> each.truth(0)))
        .containsExactly(0, 1, 3, 6);
    assertThat(along(started(text.formatted("before")), 4, each -> each.samples()[0]))
        .containsExactly(0, 1, 2, 3);
  }

  @Test
  void aPathStartsFromItsFirstInputsAndWithinItsRange() {
    Plant plant =
        started(
            """
            rate = 1
            input.u = {range = [5, 9]}
            state.x = {noise = 1, initial = "2*u", initial_sd = 0.5}
            state.charge = {noise = 1e-6, initial = 0.7, initial_sd = 0.3, range = [0, 1]}
            sensor.z = {reads = "x", noise_sd = 1}
            sensor.v = {reads = "charge", noise_sd = 1}
            """);
    double[] offsets = new double[4000];
    for (int path = 0; path < offsets.length; path++) {
      plant.start(1, path);
      offsets[path] = plant.truth(0) - 2 * plant.samples()[0];
      assertThat(plant.truth(1)).isStrictlyBetween(0.0, 1.0);
    }
    assertVariance(offsets, 0.25);
  }

  @Test
  void aSlowSensorIsSilentBetweenItsSamplesWhichComeInSteps() {
    Plant plant =
        started(
            """
            rate = 10
            state.x = {noise = 1}
            sensor.z = {reads = "x", noise_sd = 0.2, resolution = 0.25, every = 4}
            """);
    double[] errors = new double[10_000];
    for (int tick = 0; tick < 4 * errors.length; tick++, plant.advance()) {
      double sample = plant.samples()[0];
      if (tick % 4 == 0) {
        assertThat(Math.IEEEremainder(sample, 0.25)).isZero();
        errors[tick / 4] = sample - plant.truth(0);
        assertThat(plant.noise(0)).isCloseTo(errors[tick / 4], within(1e-12));
      } else {
        assertThat(sample).isNaN();
      }
    }
    double variance = 0.2 * 0.2 + 0.25 * 0.25 / 12;
    assertThat(plant.noiseSd(0)).isCloseTo(Math.sqrt(variance), within(1e-15));
    assertVariance(errors, variance);
  }

  @Test
  void aSensorsNoiseFollowsTheInput() {
    Plant plant =
        started(
            """
            rate = 10
            input.accuracy = {range = [0.1, 5]}
            state.x = {noise = 1}
            sensor.z = {reads = "x", noise_sd = "accuracy"}
            """);
    assertVariance(
        along(plant, 20_000, each -> (each.samples()[1] - each.truth(0)) / each.samples()[0]), 1);
  }

  @Test
  void glitchesComeInTheirShareAndSize() {
    Plant plant =
        started(
            """
            rate = 10
            state.x = {noise = 1}
            sensor.z = {reads = "x", noise_sd = 1, glitches = {share = 0.05, size = 1e4}}
            """);
    double[] noise = along(plant, 100_000, each -> each.samples()[0] - each.truth(0));
    double[] glitches = Arrays.stream(noise).filter(value -> Math.abs(value) > 6).toArray();
    assertThat((double) glitches.length).isCloseTo(5000, within(4 * Math.sqrt(5000)));
    assertVariance(glitches, 1e8);
  }

  @Test
  void burstsComeAtTheirIntervalLastTheirTimeAndHaveTheirNoise() {
    Plant plant =
        started(
            """
            rate = 10
            state.x = {noise = 1e-9, bursts = {noise = 3, interval = 8, lasts = 2}}
            sensor.z = {reads = "x", noise_sd = 1}
            """);
    double[] steps = steps(along(plant, 200_000, each -> each.truth(0)));
    double[] fast = Arrays.stream(steps).filter(step -> Math.abs(step) > 1e-7).toArray();
    double bursts =
        (double)
            IntStream.range(1, steps.length)
                .filter(i -> Math.abs(steps[i]) > 1e-7 && Math.abs(steps[i - 1]) <= 1e-7)
                .count();
    double scatter = 4 / Math.sqrt(bursts);
    assertThat(fast.length / bursts / 20).isCloseTo(1, within(scatter));
    assertThat((steps.length - fast.length) / bursts / 80).isCloseTo(1, within(scatter));
    assertVariance(fast, 0.9);
  }

  @Test
  void aMeasuredInputKeepsABeliefTrueToItsDensity() {
    Plant plant =
        started(
            """
            rate = 100
            input.accel = {covers = "before"}
            state.bias = {noise = 0.01, initial = 3, initial_sd = 1}
            state.speed = {drift = "accel - bias", noise = 0.001, initial = 0, initial_sd = 1}
            sensor.still = {reads = "speed", constant = 0, noise_density = 0.1}
            """);
    assertThat(plant.samples()).hasSize(1);
    // The mean over 40 s of white noise of that density has the variance 0.1²/40.
    double[] means = new double[200];
    Arrays.setAll(
        means,
        unused -> Arrays.stream(along(plant, 4000, each -> each.truth(1))).average().orElseThrow());
    assertVariance(means, 0.01 / 40);
  }

  @Test
  void aMadeUpInputKeepsItsStateInRange() {
    Plant plant =
        started(
            """
            rate = 1
            input.current = {range = [-20, 20]}
            state.charge = {drift = "current/5000", noise = 1e-5, range = [0, 1]}
            sensor.voltage = {reads = "3 + charge", noise_sd = 0.01}
            """);
    double[] charge = along(plant, 50_000, each -> each.truth(0));
    assertThat(Arrays.stream(charge).min().orElseThrow()).isBetween(0.0, 0.1);
    assertThat(Arrays.stream(charge).max().orElseThrow()).isBetween(0.9, 1.0);
  }

  @Test
  void anOutputSeesAnAngleInItsReportedTurn() {
    Plant plant =
        started(
            """
            rate = 1
            state.angle = {drift = 100, period = 360, initial = 0, initial_sd = 0}
            sensor.z = {reads = "angle", noise_sd = 1, period = 360}
            output.half = {value = "angle/2", period = 180}
            """);
    assertThat(along(plant, 5, each -> each.truth(1))).containsExactly(0, 50, 100, 150, 20);
    assertThat(plant.error(1, 70 + 179)).isEqualTo(-1);
  }

  @Test
  void anOutputThatIsAnAngleIsScoredTheShortWayRound() {
    Model model =
        model(
            """
            rate = 1
            state.x = {noise = 1}
            state.heading = {noise = 1, period = 8}
            sensor.z = {reads = "x + sin(heading*pi/4)", noise_sd = 1}
            output.roll = {value = "90 - atan2(x, 2)*180/pi"}
            output.turns = {value = "-heading/8"}
            output.slope = {value = "x*atan2(x, 2)"}
            """);
    assertThat(ErrorPeriods.of(model))
        .containsExactly(new double[] {0, 8, 360, 1, 0}, within(1e-12));
  }

  /** With many sub-steps a tick is too long to be compiled whole. */
  @ParameterizedTest
  @ValueSource(ints = {2, 200})
  void eachSliceOfATickStartsAtItsOwnTime(int substeps) {
    Model model =
        model(
            """
            rate = 1
            state.x = {drift = "t", initial = 0}
            sensor.z = {reads = "x", noise_sd = 1}
            """);
    Discretisation motion =
        new Discretisation(
            Discretisation.Scheme.RK4, substeps, 0.25 / substeps, List.of(Expression.named("t")));
    Plant plant =
        new Plant(
            model, List.of(new PlantBlock(new int[] {0}, 4, motion, 0, List.of(Expression.of(0)))));
    plant.start(1, 0);
    assertThat(along(plant, 4, each -> each.truth(0)))
        .containsExactly(new double[] {0, 0.5, 2, 4.5}, within(1e-9));
  }
}
