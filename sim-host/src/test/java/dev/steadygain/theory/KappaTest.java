package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.filter.Filter;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A random walk whose process noise is taken to be 5, and is really 3. */
class KappaTest {
  private static Experiment walk(double priorVariance, String option) {
    return Experiment.of(
        """
        rate = 1
        [state.x]
        next = "x"
        noise = "sqrt(5)"
        initial = 0
        initial_sd = "sqrt(%s)"
        [sensor.z]
        reads = "x"
        noise_sd = 1
        [filter]
        %s
        """
            .formatted(priorVariance, option));
  }

  /** From P = 1 the filter predicts a variance of 6, where the truth is 4. */
  private static double errorOfOneStep(double kappa) {
    Filter filter = walk(6, "kappa = " + kappa).filter("kf");
    filter.step(1);
    double gain = filter.estimate(0);
    return 4 * (1 - gain) * (1 - gain) + gain * gain;
  }

  @Test
  void aSmallerGainBeatsKalmansInOneStep() {
    double kalman = errorOfOneStep(1);
    assertThat(kalman).isCloseTo(0.816, within(0.0005));
    assertThat(errorOfOneStep(0.933)).isCloseTo(0.8, within(1e-6));
    assertThat(errorOfOneStep(0.868)).isLessThan(kalman);
    assertThat(errorOfOneStep(0.866)).isGreaterThan(kalman);
  }

  @Test
  void theBestSteadyFactorGivesTheTrueKalmanGain() {
    double predicted = (3 + Math.sqrt(21)) / 2;
    assertThat(walk(6, "kappa = 0.9265").design("sskf").gain(0, 0))
        .isCloseTo(predicted / (predicted + 1), within(0.00005));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void theAdaptiveFactorSettlesThere(int seed) {
    Filter filter = walk(6, "kappa = \"adaptive\"").filter("sskf");
    SplittableRandom random = new SplittableRandom(seed);
    double x = 0;
    for (int tick = 0; tick < 200_000; tick++) {
      filter.step(x + random.nextGaussian());
      x += Math.sqrt(3) * random.nextGaussian();
      assertThat(filter.kappa(0) >= 0.6 && filter.kappa(0) <= 0.95).isTrue();
    }
    assertThat(filter.kappa(0)).isCloseTo(0.9265, within(0.02));
  }

  @Test
  void decayTakesItsShareOffTheVarianceUntilItCannot() {
    Experiment model = walk(1000, "decay = 0.2");
    Filter filter = model.filter("kf");
    filter.step(0);
    for (int tick = 1; tick < 20; tick++) {
      double before = filter.sd(0);
      filter.step(0);
      assertThat(Math.pow(filter.sd(0) / before, 2)).isCloseTo(0.8, within(1e-9));
    }
    assertThat(model.prose("design", "--filter", "kf")).contains("decay");
  }
}
