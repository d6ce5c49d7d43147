package dev.steadygain.filter;

import static dev.steadygain.filter.Filters.example;
import static dev.steadygain.filter.Filters.filter;
import static dev.steadygain.filter.Filters.gains;
import static dev.steadygain.filter.Filters.has;
import static dev.steadygain.filter.Filters.repeat;
import static dev.steadygain.filter.Filters.shown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.gains.Gains;
import dev.steadygain.kalman.Posterior;
import dev.steadygain.simulation.Plant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The kinds that carry their covariance, against closed forms and against the textbook. */
class KalmanBlockTest {
  private static final double NONE = Double.NaN;

  private static final String SPRING =
      """
      rate = 20
      input.push = {covers = "%s"}
      state.x = {drift = "v", %s}
      state.v = {drift = "push - 4*x - 0.3*v", noise = 0.5, %s}
      sensor.z = {reads = "x", noise_sd = 0.1}
      sensor.w = {reads = "v + x", noise_sd = 0.7}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"after", "before"})
  void onALinearModelItIsTheKalmanFilter(String covers) {
    String text =
        SPRING.formatted(covers, "initial = 'push', initial_sd = 2", "initial = 0, initial_sd = 1");
    Filter ekf = filter(text, "ekf");
    Filter kf = filter(text, "kf");
    SplittableRandom random = new SplittableRandom(1);
    for (int tick = 0; tick < 2000; tick++) {
      double[] samples = {
        Math.sin(tick / 9.0), tick % 700 == 5 ? NONE : random.nextGaussian(), random.nextGaussian()
      };
      ekf.step(samples);
      kf.step(samples);
      // The schedule takes a gain as steady once it is within 1e-7 of that.
      assertThat(shown(ekf)).as("tick %d", tick).containsExactly(shown(kf), within(1e-6));
    }
  }

  @Test
  void anInputCoversThePeriodThatItSays() {
    String text =
        "rate = 2\ninput.flow = {covers = '%s'}\nstate.litres = {drift = 'flow', initial = 0}";
    Filter before = filter(text.formatted("before"), "ekf");
    Filter after = filter(text.formatted("after"), "ekf");
    for (double flow : new double[] {100, 2, 6}) {
      before.step(flow);
      after.step(flow);
    }
    assertThat(before.estimate(0)).isEqualTo(4);
    assertThat(after.estimate(0)).isEqualTo(51);
  }

  @Test
  void aTotalCountsAndOutlivesARestartOfItsDriver() {
    Filter filter =
        filter(
            """
            rate = 1
            state.wh = {drift = "power/3600", initial = 0}
            state.power = {noise = 500}
            sensor.p = {reads = "power", noise_sd = 1, gate = 20}
            """,
            "ekf");
    repeat(filter, 5, 0);
    repeat(filter, 10, 3600);
    repeat(filter, 5, 0);
    assertThat(filter.estimate(0)).isCloseTo(10, within(1e-3));
    double sd = filter.sd(0);
    repeat(filter, 5, 1e6);
    assertThat(has(filter, 0, Fault.RESTARTED)).isTrue();
    assertThat(filter.estimate(0)).isCloseTo(10, within(1e-2));
    assertThat(filter.estimate(1)).isCloseTo(1e6, within(1e-3));
    assertThat(filter.sd(0)).isGreaterThan(sd);
  }

  @Test
  void aTotalDoesNotWindUpBeyondItsRange() {
    Filter filter =
        filter(
            """
            rate = 20
            state.flow = {noise = 5}
            state.level = {drift = "flow", initial = 50, range = [0, 100]}
            sensor.f = {reads = "flow", noise_sd = 0.05}
            """,
            "ekf");
    repeat(filter, 400, 10);
    repeat(filter, 80, -10);
    assertThat(filter.estimate(1)).isCloseTo(60, within(1.0));
  }

  @Test
  void aDelayIsUnknownUntilItHasFilled() {
    Filter filter =
        filter(
            """
            rate = 10
            state.x = {noise = 0.1}
            state.last = {next = "x"}
            state.before = {next = "last"}
            sensor.z = {reads = "x", noise_sd = 0.1}
            """,
            "ekf");
    repeat(filter, 2, 50);
    assertThat(filter.sd(1)).isPositive();
    assertThat(filter.sd(2)).isNaN();
    filter.step(50);
    assertThat(filter.estimate(2)).isCloseTo(50, within(filter.sd(2)));
  }

  @Test
  void aSampleThatClaimsNoNoiseIsIgnored() {
    Filter filter =
        filter(
            """
            rate = 10
            input.accuracy = {}
            state.x = {noise = 0.1}
            sensor.z = {reads = "x", noise_sd = "accuracy"}
            """,
            "ekf");
    repeat(filter, 20, 3, 100);
    filter.step(new double[] {0, 0});
    assertThat(has(filter, 1, Fault.INVALID)).isTrue();
    assertThat(filter.estimate(0)).isEqualTo(100);
  }

  @Test
  void aGapIsNoSignOfAStuckSensor() {
    Filter filter =
        filter(
            "rate = 20\nstate.x = {noise = 0.1}\nsensor.z = {reads = 'x', noise_sd = 1, stuck = 5}",
            "ekf");
    filter.step(7);
    repeat(filter, 200, NONE);
    filter.step(7);
    assertThat(filter.ok()).isTrue();
    repeat(filter, 100, 7);
    assertThat(has(filter, 0, Fault.STUCK)).isTrue();
  }

  @Test
  void aModelWithNoSensorGivesTheTrueRmsOnceItsStartHasFaded() {
    Filter filter =
        filter(
            """
            rate = 2000
            input.clamp = {}
            state.ms = {drift = "(clamp^2 - ms)/0.5"}
            output.rms = {value = "sqrt(ms)"}
            """,
            "ekf");
    for (int tick = 0; tick < 20_000; tick++) {
      filter.step(tick % 4 == 0 ? 6 : 0);
      assertThat(filter.ok()).as("tick %d", tick).isEqualTo(tick >= 4000);
    }
    assertThat(filter.outputValue(0)).isCloseTo(3, withinPercentage(0.2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8, 1.57, 2.4, 3.14, 3.9, 4.71, 5.5})
  void aWaveIsFoundFromAnyPhase(double phase) {
    Filter filter =
        filter(
            """
            rate = 2000
            state.bias = {noise = 0.01}
            state.irms = {noise = 2, range = [0, 30]}
            state.phase = {drift = "2*pi*50", noise = 0.3, period = "2*pi"}
            sensor.clamp = {reads = "bias + sqrt(2)*irms*sin(phase)", noise_sd = 0.06}
            """,
            "ekf");
    SplittableRandom random = new SplittableRandom(1);
    for (int tick = 0; tick < 2000; tick++) {
      filter.step(
          0.4
              + Math.sqrt(2) * 5 * Math.sin(phase + Math.PI * tick / 20)
              + 0.06 * random.nextGaussian());
    }
    assertThat(filter.ok()).isTrue();
    assertThat(filter.estimate(0)).isCloseTo(0.4, within(4 * filter.sd(0)));
    assertThat(filter.estimate(1)).isCloseTo(5, within(4 * filter.sd(1)));
  }

  @Test
  void aStiffDriftIsFollowedFarFromWhereItWasDesigned() {
    Filter filter =
        filter(
            """
            rate = 10
            state.x = {drift = "-x^3", noise = 0.1}
            sensor.z = {reads = "x", noise_sd = 0.01}
            """,
            "ekf");
    filter.step(300);
    filter.step(NONE);
    assertThat(filter.estimate(0))
        .isCloseTo(300 / Math.sqrt(1 + 2 * 300 * 300 * 0.1), withinPercentage(0.05));
  }

  @Test
  void aDriftWithNoSlopeAtItsStartStillRuns() {
    Filter filter =
        filter(
            """
            rate = 10
            state.u = {drift = "1 - u*hypot(u, v)", noise = 0.1, initial = 0}
            state.v = {drift = "-v*hypot(u, v)", noise = 0.1, initial = 0}
            sensor.z = {reads = "hypot(u, v)", noise_sd = 0.05}
            """,
            "ekf");
    for (int tick = 0; tick < 50; tick++) {
      filter.step(Math.tanh(tick / 10.0));
      assertThat(filter.ok()).isTrue();
    }
    assertThat(filter.estimate(0)).isCloseTo(1, within(0.01));
  }

  @Test
  void anOutputCarriesTheErrorsOfCorrelatedStates() {
    Filter filter =
        filter(
            """
            rate = 1
            state.a = {initial = 0, initial_sd = 3}
            state.b = {initial = 0, initial_sd = 4}
            sensor.z = {reads = "a + b", noise_sd = 5}
            output.sum = {value = "a + b"}
            output.twice = {value = "2*a + t"}
            """,
            "ekf");
    filter.step(10);
    assertThat(filter.outputs()).containsExactly("sum", "twice");
    assertThat(filter.outputValue(0)).isCloseTo(5, within(1e-12));
    assertThat(filter.outputSd(0)).isCloseTo(Math.sqrt(12.5), within(1e-12));
    filter.step(NONE);
    assertThat(filter.outputValue(1)).isCloseTo(2 * 1.8 + 1, within(1e-12));
    assertThat(filter.outputSd(1)).isCloseTo(2 * filter.sd(0), within(1e-12));
  }

  /** Three whole filters, mixed at every tick and weighed in logarithms. */
  @Test
  void immIsThatOfTheTextbook() throws IOException {
    Filter filter = filter(example("scale"), "imm");
    double start = 0.1 / 60;
    double end = 0.1 / 2;
    double[] fromQuiet = {(1 - start) * 0.95, (1 - start) * 0.05, start};
    double[][] chance = {fromQuiet, fromQuiet, {end * 0.95, end * 0.05, 1 - end}};
    double[] q = {1e-5, 1e-5, 10};
    double[] r = {0.0016, 0.04, 0.0016};
    double[] x = {0, 0, 0};
    double[] p = {r[0], r[0], r[0]};
    double[] mu = fromQuiet.clone();
    filter.step(0);
    SplittableRandom random = new SplittableRandom(1);
    for (int tick = 1; tick < 3000; tick++) {
      double z =
          500 * Math.floor(tick / 700.0)
              + Math.max(0, tick - 2500)
              + (tick % 37 == 0 ? 0.2 : 0.04) * random.nextGaussian();
      double[][] next = new double[3][3];
      for (int j = 0; j < 3; j++) {
        double[] weights = {chance[0][j] * mu[0], chance[1][j] * mu[1], chance[2][j] * mu[2]};
        double[] mixed = moments(weights, x, p);
        double m = mixed[1] + q[j];
        double s = m + r[j];
        next[0][j] = mixed[0] + m / s * (z - mixed[0]);
        next[1][j] = m * r[j] / s;
        next[2][j] =
            Math.log(Arrays.stream(weights).sum())
                - (Math.log(s) + Math.pow(z - mixed[0], 2) / s) / 2;
      }
      x = next[0];
      p = next[1];
      double best = Arrays.stream(next[2]).max().orElseThrow();
      mu = Arrays.stream(next[2]).map(weight -> Math.exp(weight - best)).toArray();
      double[] wanted = moments(mu, x, p);
      filter.step(z);
      assertThat(filter.estimate(0)).as("tick %d", tick).isCloseTo(wanted[0], within(1e-9));
      assertThat(filter.sd(0)).isCloseTo(Math.sqrt(wanted[1]), within(1e-9));
    }
  }

  /** The textbook's mixture takes every sample for a glitch here, and falls far behind. */
  @ParameterizedTest
  @ValueSource(doubles = {-4, 2, 8})
  void aRunOfSamplesOnOneSideIsNotTakenForGlitches(double speed) {
    Filter filter =
        filter(
            """
            rate = 20
            state.p = {drift = "v"}
            state.v = {noise = 0.01, bursts = {noise = 5, interval = 20, lasts = 1}}
            sensor.z = {reads = "p", noise_sd = 0.1, glitches = {share = 0.02, size = 30}}
            """,
            "imm");
    repeat(filter, 400, 0);
    for (int tick = 1; tick <= 200; tick++) {
      double position = 1 + speed * tick / 20;
      filter.step(position);
      if (tick > 10) {
        assertThat(filter.estimate(0))
            .as("tick %d", tick)
            .isCloseTo(position, within(2 * filter.sd(0)));
      }
    }
  }

  private static double[] moments(double[] weights, double[] means, double[] variances) {
    double total = Arrays.stream(weights).sum();
    double mean = IntStream.range(0, 3).mapToDouble(i -> weights[i] * means[i]).sum() / total;
    double spread =
        IntStream.range(0, 3)
            .mapToDouble(i -> weights[i] * (variances[i] + Math.pow(means[i] - mean, 2)))
            .sum();
    return new double[] {mean, spread / total};
  }

  static Stream<String> models() throws IOException {
    List<String> models = new ArrayList<>();
    for (String name :
        List.of(
            "tilt",
            "battery",
            "vehicle",
            "scale",
            "clamp",
            "pendulum",
            "thermistor",
            "load-cell")) {
      models.add(example(name));
    }
    models.add(
        """
        rate = 50
        state.angle = {drift = "speed + sin(t)", period = 6, noise = 0.01, bursts = {noise = 1, interval = 9, lasts = 1}}
        state.speed = {drift = "-speed^3", noise = "0.1 + abs(speed)/9", bursts = {noise = 3, interval = 5, lasts = 1}}
        sensor.a = {reads = "angle", noise_sd = 0.02, period = 6, gate = 5, glitches = {share = 0.1, size = 4}}
        sensor.b = {reads = "speed", noise_sd = 0.1, every = 3}
        """);
    return models.stream();
  }

  @ParameterizedTest
  @MethodSource("models")
  void generatedCodeGivesTheLongWaysBitsAndNoSampleMakesNaN(String text) {
    double[] awkward = {NONE, 0, 1e29, -1e29, 1e300, Double.MIN_VALUE, -273.15, 1e6};
    Gains gains = gains(text, "ekf");
    Filter steady = Filter.of(gains);
    Filter general = Filter.withoutCompiledStep(gains);
    Plant plant = new Plant(gains.model(), PlantDesign.of(gains.model()));
    plant.start(1, 0);
    SplittableRandom random = new SplittableRandom(1);
    int steadyTicks = 0;
    int states = gains.model().states().size();
    for (int tick = 0; tick < 6000; tick++) {
      double[] samples = plant.samples().clone();
      if (tick > 3000 && tick % 100 < 1 + tick / 500 % 2 * 11) {
        samples[random.nextInt(samples.length)] = awkward[tick / 100 % awkward.length];
      }
      steadyTicks += steady.isSteady() ? 1 : 0;
      steady.step(samples);
      general.step(samples);
      double[] shown = shown(steady);
      if (!Arrays.equals(shown, shown(general))
          || IntStream.range(0, states).anyMatch(i -> !Double.isFinite(shown[2 * i]))) {
        throw new AssertionError(
            "At tick %d: %s, not %s"
                .formatted(tick, Arrays.toString(shown), Arrays.toString(shown(general))));
      }
      plant.advance();
    }
    assertThat(steadyTicks).as("ticks that took the compiled step").isGreaterThan(2500);
  }

  @Test
  @Tag("slow")
  void theCovarianceStaysPositiveOverTenMillionTicks() throws IOException {
    KalmanAccess kalman = new KalmanAccess(gains(example("tilt"), "ekf"));
    double[] samples = new double[6];
    SplittableRandom random = new SplittableRandom(1);
    Posterior posterior = new Posterior(12, 1, 19);
    double roll = 0;
    for (int tick = 1; tick <= 10_000_000; tick++) {
      // It rocks for a while, and then lies still for as long.
      samples[0] = tick / 500_000 % 2 == 0 ? 3 * Math.cos(tick / 200.0) : 0;
      roll += samples[0] / 500;
      samples[1] = 0.003 * (random.nextDouble() - 0.5);
      samples[4] = 9.81 * Math.sin(roll);
      samples[5] = 9.81 * Math.cos(roll);
      kalman.filter().step(samples);
      if (tick % 10_000 == 0) {
        kalman.read(0, posterior);
        DMatrixRMaj covariance =
            new DMatrixRMaj(12, 12, true, posterior.moments.covariance.entries);
        assertThat(DecompositionFactory_DDRM.chol(true).decompose(covariance))
            .as("tick %d", tick)
            .isTrue();
      }
    }
    assertThat(kalman.breakdowns()).isZero();
    assertThat(Math.IEEEremainder(kalman.filter().outputValue(0) - Math.toDegrees(roll), 360))
        .isCloseTo(0, within(0.5));
  }
}
