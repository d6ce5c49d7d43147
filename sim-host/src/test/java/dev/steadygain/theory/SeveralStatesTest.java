package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralStatesTest {
  @Test
  void thePendulum() {
    Experiment model = Experiment.example("pendulum");
    Figures design = model.design("krener");
    assertThat(design.gain(0, 0)).isCloseTo(0.07973682, withinPercentage(1e-4));
    assertThat(design.gain(1, 0)).isCloseTo(0.66238264, withinPercentage(1e-4));

    Map<String, Figures> simulated = model.simulate("krener,ekf,bof", 300, 10);
    Figures krener = simulated.get("krener");
    double[] lower = {0.00078, 0.1117};
    double[] ekf = {0.000774, 0.1113};
    double[] mse = {0.000775, 0.1114};
    double[] upper = {0.000865, 0.1287};
    for (int i = 0; i < 2; i++) {
      krener.assertMse(i, mse[i], mse[i] / 100);
      simulated.get("ekf").assertMse(i, ekf[i], ekf[i] / 100);
      simulated.get("bof").assertBetweenBounds(i);
      assertThat(krener.lower(i)).isCloseTo(lower[i], withinPercentage(Experiment.SPREAD));
      assertThat(krener.upper(i)).isCloseTo(upper[i], withinPercentage(1));
      assertThat(krener.mse(i)).isCloseTo(simulated.get("ekf").mse(i), withinPercentage(2));
      assertThat(krener.upper(i)).isBetween(krener.mse(i), 1.2 * krener.mse(i));
    }
  }

  @Test
  void thePendulumsTangentIsNoGood() throws IOException {
    String pendulum = Files.readString(Experiment.example("pendulum").file());
    Figures tangent =
        Experiment.of(
                pendulum.replace(
                    "noise = 1.0", "drift_linear = \"-9.81*angle - damping*speed\"\nnoise = 1.0"))
            .simulate("sskf", 600, 10)
            .get("sskf");
    tangent.assertMse(0, 0.065, 0.00065);
    tangent.assertMse(1, 17.5, 0.175);
  }

  @Test
  void withNoInitialValuesThePendulumHasABoundOnlyOnceSettled() throws IOException {
    String pendulum = Files.readString(Experiment.example("pendulum").file());
    Experiment model = Experiment.of(pendulum.replaceAll("(?m)^initial.*", ""));
    assertThat(model.simulate("krener", 10, 0.1).get("krener").upper(1)).isNaN();
    Figures settled = model.simulate("krener", 100, 4).get("krener");
    assertThat(settled.upper(1)).isCloseTo(model.design("krener").upper(1), withinPercentage(1e-6));
    settled.assertBetweenBounds(1);
  }

  /** At 10,000 samples in the time ε, sampling changes the figures by a part in 5,000. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.01})
  void krenersScalingLaw(double eps) {
    double rate = 1e4 / eps;
    Figures design = chain(eps, rate).with("coupling", 0).design("sskf");
    Percentage sampling = withinPercentage(0.02);
    assertThat(design.upper(0)).isCloseTo(Math.sqrt(3) * eps * eps * eps, sampling);
    assertThat(design.upper(1)).isCloseTo(Math.sqrt(3) * eps, sampling);
    assertThat(design.gain(0, 0) * rate).isCloseTo(Math.sqrt(3) / eps, sampling);
    assertThat(design.gain(1, 0) * rate).isCloseTo(1 / (eps * eps), sampling);
  }

  @Test
  void theFastBlocksFilterBecomesAsGoodAsTheWhole() {
    double[] loss = new double[2];
    double[] epsilons = {0.5, 0.002};
    for (int i = 0; i < 2; i++) {
      Experiment whole = chain(epsilons[i], 20 / epsilons[i]);
      Figures best = whole.design("sskf");
      assertThat(best.upper(2)).as("the slow state keeps order 1").isBetween(0.5, 4.5);
      Figures fast =
          whole
              .with("coupling", 0)
              .simulate("sskf", 1000, 20 * epsilons[i], "--truth", "coupling=1")
              .get("sskf");
      loss[i] = (fast.mse(1) - best.upper(1)) / fast.standardError(1);
    }
    assertThat(loss[0]).isGreaterThan(Experiment.SPREAD);
    assertThat(loss[1]).isCloseTo(0, within(Experiment.SPREAD));
  }

  private static Experiment chain(double eps, double rate) {
    return Experiment.of(
            """
            rate = 1
            [parameters]
            eps = 1
            coupling = 1
            [state.position]
            drift = "speed"
            noise = "eps"
            initial = 0
            initial_sd = 0
            [state.speed]
            drift = "coupling*slow"
            noise = 1
            initial = 0
            initial_sd = 0
            [state.slow]
            drift = "-slow"
            noise = 2
            initial = 0
            initial_sd = "sqrt(2)"
            [sensor.z]
            reads = "position"
            noise_density = "eps^2"
            [sensor.faint]
            reads = "slow"
            noise_density = 1000
            """)
        .with("eps", eps)
        .with("rate", rate);
  }

  private static String channels(int count) {
    return "rate = 100\n"
        + IntStream.range(0, count)
            .mapToObj(
                i ->
                    """
                    [state.x%1$d]
                    drift = "-x%1$d + 0.1*tanh(x%1$d)"
                    noise = %2$d
                    [sensor.z%1$d]
                    reads = "x%1$d"
                    noise_sd = 0.5
                    """
                        .formatted(i, i + 1))
            .collect(Collectors.joining());
  }

  @Test
  void unrelatedChannelsCostOneScalarFilterEach() {
    Figures one = Experiment.of(channels(1)).simulate("cgbof", 2, 1).get("cgbof");
    Figures eight = Experiment.of(channels(8)).simulate("cgbof", 100, 2).get("cgbof");
    assertThat(eight.operations()).isEqualTo(8 * one.operations());
    for (int i = 0; i < 8; i++) {
      assertThat(eight.lower(i)).isPositive().isLessThan(eight.upper(i));
      eight.assertBetweenBounds(i);
    }
  }

  @Test
  void theLargestModelIsDesignedAndALargerOneRefused() {
    StringBuilder model = new StringBuilder("rate = 20\n");
    for (int i = 0; i < 32; i++) {
      model.append(
          "[state.x%d]\ndrift = \"x%d - 2*x%d\"\nnoise = 1\n".formatted(i, (i + 1) % 32, i));
    }
    for (int j = 0; j < 16; j++) {
      model.append("[sensor.z%d]\nreads = \"x%d\"\nnoise_sd = 0.3\n".formatted(j, 2 * j));
    }
    Figures simulated = Experiment.of(model.toString()).simulate("sskf", 60, 8).get("sskf");
    simulated.assertMse(0, simulated.upper(0), 0);
    simulated.assertMse(31, simulated.upper(31), 0);
    Experiment.of(model + "[state.extra]\nnoise = 1").run("design").assertRefused("32 states");
    Experiment.of(model + "[sensor.extra]\nreads = \"x1\"\nnoise_sd = 1")
        .run("design")
        .assertRefused("16 sensors");
  }

  /** M = 0.25·M/(M + 1) + 1, whatever the rate. */
  @Test
  void aDiscreteModelStepsOnceASample() {
    Experiment model =
        Experiment.of(
            """
            rate = 1
            [state.x]
            next = "0.5*x"
            noise = 1
            [sensor.z]
            reads = "x"
            noise_sd = 1
            """);
    double predicted = (0.25 + Math.sqrt(0.0625 + 4)) / 2;
    double variance = predicted / (predicted + 1);
    assertThat(model.design("sskf").upper(0)).isCloseTo(variance, withinPercentage(1e-7));
    model.simulate("sskf", 400, 100).get("sskf").assertMse(0, variance, 0);
  }

  /** The unmeasured state is twice the measured one, since one source drives both. */
  @Test
  void aSharedSourceTiesStatesTogether() {
    Experiment model =
        Experiment.of(
            """
            rate = 50
            [state.a]
            drift = "-a"
            noise = { wind = 1 }
            [state.b]
            drift = "-b"
            noise = { wind = -2 }
            [sensor.z]
            reads = "a"
            noise_sd = 0.2
            """);
    Figures design = model.design("sskf");
    assertThat(design.gain(1, 0)).isCloseTo(-2 * design.gain(0, 0), withinPercentage(1e-6));
    assertThat(design.upper(1)).isCloseTo(4 * design.upper(0), withinPercentage(1e-6));
    model.simulate("sskf", 200, 16).get("sskf").assertMse(1, design.upper(1), 0);
  }
}
