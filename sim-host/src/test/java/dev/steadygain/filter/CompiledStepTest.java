package dev.steadygain.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.montecarlo.DeviceEstimator;
import dev.steadygain.simulation.Plant;
import dev.steadygain.wiring.WiredDesigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The compiled compiled step and the general path give the same bits, whatever the samples. */
class CompiledStepTest {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("steadygain.root"), "config/examples");
  private static final int TICKS = 60_000;

  /** The calm between two bursts of faults lets the filter settle and return to its gains. */
  private static final int TICKS_BETWEEN_BURSTS = 3000;

  private static final double[] BAD_SAMPLES = {
    Double.NaN, Double.POSITIVE_INFINITY, -1e308, 2e29, -1e6, 50, 0, -0.0, Double.MIN_VALUE
  };

  @ParameterizedTest
  @ValueSource(
      strings = {
        "feedback",
        "hum",
        "lag",
        "level",
        "load-cell",
        "low-noise",
        "pendulum",
        "thermistor",
        "two-wells",
        "weakly-nonlinear"
      })
  void onEveryExampleWithAConstantGain(String name) throws IOException {
    String text = Files.readString(EXAMPLES.resolve(name + ".toml"));
    FilterKind own = ModelFile.parse(name, text).model().filter().kind();
    compare(text, own == FilterKind.AUTO ? FilterKind.KRENER : own);
  }

  @ParameterizedTest
  @EnumSource(names = {"SSKF", "KF", "LINEAR", "CGBOF", "BOF", "SECOND_ORDER", "FEEDBACK", "SMMSF"})
  void forEachKindWithACurvedSensorAGateAndARange(FilterKind kind) {
    compare(
        """
        rate = 50
        state.x = {drift = "-x + 0.2*tanh(x)", noise = 1, initial = 0, initial_sd = 0.5, range = [-2, 2]}
        sensor.z = {reads = "x + 0.3*atan(x)", noise_sd = 0.2, gate = 4}
        """,
        kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"drift = '-x'", "next = '0.9*x + 0.05*sin(x)'"})
  void forSecondOrderWithEachFormOfDrift(String drift) {
    compare(
        """
        rate = 100
        state.x = {%s, noise = 0.1, range = [-3, 3]}
        sensor.z = {reads = "x + x^3/3", noise_sd = 0.5}
        """
            .formatted(drift),
        FilterKind.SECOND_ORDER);
  }

  @Test
  void withAnInputAPeriodicStateAndTheTime() {
    compare(
        """
        rate = 100
        input.torque = {signal = "sin(t)"}
        state.angle = {drift = "speed", period = "2*pi"}
        state.speed = {drift = "torque + 3 - speed + cos(2*t)", noise = 1}
        sensor.encoder = {reads = "angle", noise_sd = 0.02, period = "2*pi", gate = 5}
        sensor.gyro = {reads = "speed", noise_sd = 0.3}
        """,
        FilterKind.KRENER);
  }

  @Test
  void withMoreBlocksThanFitInOneMethod() {
    StringBuilder model = new StringBuilder("rate = 100\n");
    for (int i = 1; i <= Model.MAX_SENSORS; i++) {
      model.append(
          """
          state.x# = {drift = "v#"}
          state.v# = {drift = "-#*x# - v#", noise = 1}
          sensor.z# = {reads = "x#", noise_sd = 0.01}
          """
              .replace("#", String.valueOf(i)));
    }
    compare(model.toString(), FilterKind.SSKF);
  }

  @Test
  void whenACorrectionOverflowsAndTheNextPredictionWouldNot() {
    compare(
        """
        rate = 1
        state.x = {next = "0.001*x", noise = 1}
        sensor.z = {reads = "0.01*x", noise_sd = 0.001}
        """,
        FilterKind.SSKF);
  }

  @Test
  void whileAnEstimateDecaysToZero() {
    Gains gains =
        gains(
            """
            rate = 1
            state.x = {noise = 1}
            sensor.z = {reads = "x", noise_sd = 1}
            """,
            FilterKind.SSKF);
    Filter steady = Filter.of(gains);
    Filter general = Filter.withoutCompiledStep(gains);
    for (int tick = 0; tick < 1000; tick++) {
      stepBoth(steady, general, new double[] {tick == 0 ? 1 : 0}, 1);
    }
    assertThat(steady.estimate(0)).isZero();
  }

  private static Gains gains(String model, FilterKind kind) {
    return WiredDesigner.of(ModelFile.parse("model.toml", model).model()).trial(kind).gains();
  }

  private static void compare(String model, FilterKind kind) {
    Gains gains = gains(model, kind);
    DeviceEstimator device = new DeviceEstimator(gains);
    Filter steady = device.filter();
    Filter general = Filter.withoutCompiledStep(gains);
    Plant plant = new Plant(gains.model(), gains.plant());
    plant.start(1, 0);
    SplittableRandom random = new SplittableRandom(1);
    int steadyTicks = 0;
    for (int tick = 0; tick < TICKS; tick++) {
      double[] samples = device.seen(plant, plant.samples()).clone();
      int burst = tick / TICKS_BETWEEN_BURSTS;
      int sinceBurst = tick % TICKS_BETWEEN_BURSTS;
      // Each bad sample comes first alone, and later for long enough to be believed.
      if (burst > 0 && sinceBurst < (burst <= BAD_SAMPLES.length ? 1 : 12)) {
        samples[random.nextInt(samples.length)] = BAD_SAMPLES[burst % BAD_SAMPLES.length];
      } else if (burst % 5 == 4 && sinceBurst == 2000) {
        steady.skip(7);
        general.skip(7);
      }
      steadyTicks += steady.isSteady() ? 1 : 0;
      stepBoth(steady, general, samples, gains.model().states().size());
      plant.advance();
    }
    assertThat(steadyTicks).as("ticks that took the compiled step").isGreaterThan(TICKS / 10);
  }

  private static void stepBoth(Filter steady, Filter general, double[] samples, int states) {
    steady.step(samples);
    general.step(samples);
    double[] shown = shown(steady, states, samples.length);
    double[] wanted = shown(general, states, samples.length);
    if (!Arrays.equals(shown, wanted)) {
      throw new AssertionError(
          "At tick %d, %s gave %s and not %s"
              .formatted(
                  steady.ticks(),
                  Arrays.toString(samples),
                  Arrays.toString(shown),
                  Arrays.toString(wanted)));
    }
  }

  private static double[] shown(Filter filter, int states, int channels) {
    double[] shown = new double[3 * states + channels];
    for (int i = 0; i < states; i++) {
      shown[3 * i] = filter.estimate(i);
      shown[3 * i + 1] = filter.sd(i);
      shown[3 * i + 2] = filter.output(i);
    }
    for (int j = 0; j < channels; j++) {
      shown[3 * states + j] = filter.faults(j);
    }
    return shown;
  }
}
