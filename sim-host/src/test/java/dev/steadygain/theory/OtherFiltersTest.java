package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.filter.Filter;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtherFiltersTest {
  /** The expected distances are given to ±15%. */
  @Test
  void theSecondOrderFilterIsNearestToTheOptimum() {
    Map<String, Figures> simulated =
        Experiment.of(
                """
                rate = 800
                [state.x]
                drift = "-x"
                noise = 1
                initial = 0
                initial_sd = "sqrt(0.1)"
                [sensor.z]
                reads = "x + x^3/3"
                noise_density = 0.05
                """)
            .simulate("optimal,linear,cgbof,ekf,second-order", 100, 0.75);
    Map.of("linear", 9e-4, "cgbof", 2e-4, "ekf", 1.2e-4, "second-order", 7e-6)
        .forEach(
            (kind, expected) ->
                assertThat(Math.log(simulated.get(kind).distanceToOptimal() / expected))
                    .as(kind)
                    .isCloseTo(0, within(Experiment.SPREAD * 0.15)));
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.149", "0.03, 0.0423", "0.01, 0.0133"})
  void feedbackResolvesASignalThroughASaturatingSensor(double rho, double mse) {
    Experiment.of(
            """
            rate = 1000
            [state.x]
            drift = "-x"
            noise = "sqrt(2)"
            initial = 0
            initial_sd = 0.3
            [sensor.z]
            reads = "tanh(x)"
            noise_density = %s
            """
                .formatted(rho))
        .simulate("feedback", 300, 3)
        .get("feedback")
        .assertMse(0, mse, 0.02 * mse);
  }

  private static Experiment benes(String drift, double rho, double rate) {
    return Experiment.of(
        """
        rate = %s
        [state.x]
        drift = "%s"
        noise = 1
        initial = 0
        initial_sd = 0
        [sensor.z]
        reads = "x"
        noise_density = %s
        """
            .formatted(rate, drift, rho));
  }

  @Test
  void benesIsOptimalAndBeatsTheBoundOptimalFilter() {
    Experiment model = benes("tanh(x)", 1, 50);
    assertThat(Math.sqrt(model.simulate("benes,optimal", 16, 5).get("benes").distanceToOptimal()))
        .isLessThan(0.002);
    Map<String, Figures> simulated = model.simulate("benes,bof", 3000, 5);
    simulated.get("benes").assertMse(0, 1.16, 0.04);
    simulated.get("bof").assertMse(0, 1.47, 0.04);
  }

  /** Returns the largest difference between two filters' estimates over a span of ticks. */
  private static double widestGap(Filter one, Filter other, double noise, int from, int to) {
    SplittableRandom random = new SplittableRandom(1);
    double x = 0;
    double widest = 0;
    one.reset();
    other.reset();
    for (int tick = 0; tick < to; tick++) {
      double sample = x + noise * random.nextGaussian();
      one.step(sample);
      other.step(sample);
      widest = tick < from ? 0 : Math.max(widest, Math.abs(one.estimate(0) - other.estimate(0)));
      x += Math.tanh(x) / one.rate() + random.nextGaussian() / Math.sqrt(one.rate());
    }
    return widest;
  }

  @Test
  void benesIsTheKalmanFilterForALinearDrift() {
    Experiment model = benes("x + 1", 1, 50);
    assertThat(widestGap(model.filter("benes"), model.filter("kf"), 7, 0, 500)).isLessThan(1e-4);
  }

  @Test
  void theStationaryBenesFilterConvergesToTheExactOne() {
    Experiment model = benes("tanh(x)", 1, 50);
    Filter exact = model.filter("benes");
    Filter stationary = model.filter("benes-stationary");
    assertThat(widestGap(exact, stationary, Math.sqrt(50), 0, 50)).isGreaterThan(0.1);
    assertThat(widestGap(exact, stationary, Math.sqrt(50), 750, 800)).isLessThan(1e-4);
  }

  /** The two differ by θ·tanh μ, and θ is about ρ, which is small beside the error √ρ. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.01, 0.001})
  void inLowNoiseTheStationaryBenesFilterIsLinear(double rho) {
    double rate = 10 / rho;
    Experiment model = benes("tanh(x)", rho, rate);
    double noise = rho * Math.sqrt(rate);
    assertThat(widestGap(model.filter("benes-stationary"), model.filter("linear"), noise, 0, 2000))
        .isLessThan(1.01 * rho);
  }

  @Test
  void aDriftOutsideTheBenesFamilyIsRefused() {
    benes("sin(x)", 1, 50).run("design", "--filter", "benes").assertRefused("Bene");
  }

  private static Experiment noisy(String sensorKeys) {
    return Experiment.of(
        """
        rate = 20
        [parameters]
        wander = 1
        [state.x]
        drift = "-x"
        noise = "wander"
        initial = 0
        initial_sd = 0.7
        [sensor.z]
        reads = "x"
        noise_sd = 0.5
        """
            + sensorKeys);
  }

  @Test
  void smmsfLearnsColouredNoise() {
    Experiment coloured = noisy("noise_correlation = 0.9\n");
    Map<String, Figures> simulated = coloured.simulate("sskf,smmsf", 3000, 10);
    simulated.get("sskf").assertMse(0, 0.208, 0.002);
    simulated.get("smmsf").assertMse(0, 0.166, 0.002);
    assertThat(simulated.get("sskf").upper(0)).isNaN();
    assertThat(coloured.prose("design", "--filter", "sskf"))
        .contains("No upper bound", "noise_correlation");

    Figures remembering =
        noisy("noise_correlation = 0.9\n[filter]\nresiduals = 1")
            .simulate("smmsf", 3000, 10)
            .get("smmsf");
    remembering.assertMse(0, 0.163, 0.002);
    assertThat(remembering.mse(0)).isLessThan(simulated.get("smmsf").mse(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "heavy-tailed"})
  void otherShapesOfNoiseKeepOnlyTheUpperBound(String shape) {
    Experiment model = noisy("noise_shape = \"" + shape + "\"");
    Figures simulated = model.simulate("sskf", 500, 10).get("sskf");
    simulated.assertMse(0, simulated.upper(0), 0);
    assertThat(simulated.lower(0)).isNaN();
    assertThat(model.prose("design", "--filter", "sskf")).contains("only for Gaussian");
  }

  @Test
  void aWrongModelLosesItsBoundAndHasTheErrorOfItsGain() {
    Experiment model = noisy("");
    double gain = model.design("sskf").gain(0, 0);
    double kept = (1 - gain) * (1 - gain);
    double decay = Math.exp(-0.1);
    double expected = (kept * 9 * (1 - decay) / 2 + gain * gain * 0.25) / (1 - kept * decay);
    Figures simulated = model.simulate("sskf", 500, 10, "--truth", "wander=3").get("sskf");
    simulated.assertMse(0, expected, 0);
    assertThat(simulated.upper(0)).isNaN();
  }
}
