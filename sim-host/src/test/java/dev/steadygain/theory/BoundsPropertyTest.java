package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On seeded random models, no filter's error leaves its bounds, and none beats the optimum. */
class BoundsPropertyTest {
  private static final List<String> BENDS =
      List.of("tanh(%s)", "sin(%s)", "atan(%s)", "cos(%s)", "abs(%s)");

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  private static double logUniform(SplittableRandom random, double low, double high) {
    return Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
  }

  private static String bend(SplittableRandom random, double steepest, String of) {
    return "("
        + random.nextDouble(-steepest, steepest)
        + ")*"
        + BENDS.get(random.nextInt(BENDS.size())).formatted(of);
  }

  /** The rates reach down to one sample in a time constant. */
  private static Experiment oneState(SplittableRandom random, double rate) {
    double slope = logUniform(random, 0.5, 2) * (random.nextBoolean() ? 1 : -1);
    return Experiment.of(
        """
        rate = %s
        [state.x]
        drift = "%s*x + %s"
        noise = %s
        initial = %s
        initial_sd = %s
        [sensor.z]
        reads = "%s*x + %s"
        noise_sd = %s
        """
            .formatted(
                rate,
                random.nextDouble(-2, 0),
                bend(random, 1, "x"),
                logUniform(random, 0.3, 2),
                random.nextDouble(-1, 1),
                logUniform(random, 0.1, 1),
                slope,
                bend(random, Math.abs(slope) / 3, "x"),
                logUniform(random, 0.1, 1)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void oneStateStaysBetweenItsBounds(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double rate = logUniform(random, 1, 200);
    Map<String, Figures> simulated =
        oneState(random, rate).simulate("bof,cgbof,linear,kf,sskf", 400, 60 / rate, "--seed", seed);
    Figures bof = simulated.get("bof");
    assertThat(bof.lower(0)).isPositive().isLessThanOrEqualTo(bof.upper(0));
    simulated.values().forEach(filter -> filter.assertBetweenBounds(0));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void twoStatesStayBetweenTheirBounds(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double rate = logUniform(random, 5, 100);
    Experiment model =
        Experiment.of(
            """
            rate = %s
            [state.a]
            drift = "b"
            noise = %s
            initial = 1
            initial_sd = 0.2
            [state.b]
            drift = "-%s*a - %s*b + %s"
            noise = %s
            initial = 0
            initial_sd = 0.2
            [sensor.z]
            reads = "a + %s"
            noise_sd = %s
            """
                .formatted(
                    rate,
                    logUniform(random, 0.01, 0.3),
                    random.nextDouble(1, 4),
                    random.nextDouble(0.5, 2),
                    bend(random, 1, "a"),
                    logUniform(random, 0.3, 2),
                    bend(random, seed % 2 * 0.1 + 1e-3, "a"),
                    logUniform(random, 0.02, 0.2)));
    for (Figures filter : model.simulate("krener,bof", 300, 100 / rate, "--seed", seed).values()) {
      for (int state = 0; state < 2; state++) {
        assertThat(filter.lower(state)).isPositive().isLessThan(filter.upper(state));
        filter.assertBetweenBounds(state);
      }
    }
  }

  /**
   * On the same paths a filter's MSE exceeds the optimum's by its mean square distance d from it,
   * give or take a cross term, whose relative error is about the MSE's times 2√(d/MSE).
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void theOptimumLiesBetweenTheLowerBoundAndEveryFilter(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double rate = logUniform(random, 2, 20);
    Map<String, Figures> simulated =
        oneState(random, rate)
            .simulate("optimal,bof,cgbof,linear,sskf,ekf", 200, 30 / rate, "--seed", seed);
    Figures optimal = simulated.remove("optimal");
    assertThat(optimal.lower(0)).isPositive();
    optimal.assertBetweenBounds(0);
    simulated.forEach(
        (kind, filter) -> {
          double crossError =
              2 * optimal.standardError(0) * Math.sqrt(filter.distanceToOptimal() / optimal.mse(0));
          assertThat(optimal.mse(0))
              .as(kind)
              .isLessThan(filter.mse(0) + Experiment.SPREAD * crossError);
        });
  }

  @Test
  void theOptimumIsTheKalmanFilterOnALinearModel() {
    Map<String, Figures> simulated =
        Experiment.of(
                """
                rate = 10
                [state.x]
                drift = "1 - 2*x"
                noise = 1.5
                initial = 1
                initial_sd = 0.5
                [sensor.z]
                reads = "3*x - 1"
                noise_sd = 1
                """)
            .simulate("optimal,kf,ekf", 20, 3);
    double gridError = 1e-6 * simulated.get("kf").upper(0);
    assertThat(simulated.get("kf").distanceToOptimal()).isLessThan(gridError);
    assertThat(simulated.get("ekf").distanceToOptimal()).isLessThan(gridError);
  }
}
