package dev.steadygain.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.design.Designer;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.ModelFile;
import dev.steadygain.simulation.Plant;
import dev.steadygain.simulation.RandomPath;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MonteCarloTest {
  private static final int TICKS = 50;
  private static final long SEED = 7;
  private static final Gains GAINS =
      Designer.design(
              ModelFile.parse(
                      "model.toml",
                      """
                      rate = 10
                      state.position = {drift = "speed"}
                      state.speed = {noise = 1}
                      sensor.z = {reads = "position", noise_sd = 0.1}
                      """)
                  .model())
          .gains();

  private static Score score(int paths) {
    return new MonteCarlo(GAINS.model(), GAINS.plant(), new Horizon(TICKS), paths, SEED)
        .run(List.of(() -> Estimator.of(GAINS)), share -> {})
        .get(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 17, 129, 1100})
  void everyPathCountsOnceHoweverTheLanesFill(int paths) {
    Plant plant = new Plant(GAINS.model(), GAINS.plant());
    Estimator filter = Estimator.of(GAINS);
    double squares = 0;
    for (int path = 0; path < paths; path++) {
      plant.start(SEED, path);
      filter.reset();
      for (int tick = 0; tick < TICKS; tick++) {
        filter.step(plant, plant.samples());
        squares += tick < TICKS / 2 ? 0 : Math.pow(filter.estimate(1) - plant.truth(1), 2);
        plant.advance();
      }
    }
    assertThat(score(paths).mse()[1])
        .isCloseTo(squares / paths / (TICKS / 2.0), withinPercentage(1e-9));
  }

  @Test
  void oneThreadGivesTheSameBitsAsAll() throws Exception {
    ForkJoinPool single = new ForkJoinPool(1);
    try {
      Score alone = single.submit(() -> score(3000)).get();
      Score shared = score(3000);
      assertThat(alone.mse()).containsExactly(shared.mse());
      assertThat(alone.standardError()).containsExactly(shared.standardError());
      assertThat(alone.curves().get(0).means()).containsExactly(shared.curves().get(0).means());
    } finally {
      single.shutdown();
    }
  }

  /** Hides the board's filter, so that every path is stepped by itself. */
  private record Alone(Estimator inner) implements Estimator {
    @Override
    public void reset() {
      inner.reset();
    }

    @Override
    public void step(RandomPath plant, double[] samples) {
      inner.step(plant, samples);
    }

    @Override
    public double estimate(int quantity) {
      return inner.estimate(quantity);
    }

    @Override
    public double sd(int quantity) {
      return inner.sd(quantity);
    }
  }

  /** A schedule, a gate that often closes, the time, a wandering input, and a drift's domain. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cgbof | drift = "atan(x)"                     | filter.gate = 100
          kf    | drift = "-x"                          | filter.gate = 3
          ekf   | drift = "sin(3*t) - x^3"              | filter.gate = 100
          sskf  | drift = "u - x"                       | input.u.signal = "cos(t)"
          sskf  | drift = "u - x"                       | input.u.range = [0, 1]
          ekf   | drift = "1 - sqrt(x)", range = [0, 9] | filter.gate = 100
          """)
  void pathsAbreastHaveTheBitsOfPathsAlone(String kind, String drift, String more) {
    String text =
        """
        rate = 20
        filter.kind = "%s"
        state.x = {%s, noise = 1, initial = 0.5, initial_sd = 0.5}
        sensor.z = {reads = "x", noise_sd = 0.5}
        %s
        """
            .formatted(kind, drift, more);
    Gains gains = Designer.design(ModelFile.parse("model.toml", text).model()).gains();
    MonteCarlo run = new MonteCarlo(gains.model(), gains.plant(), new Horizon(1200), 100, SEED);

    List<Score> abreast =
        run.run(List.of(() -> Estimator.of(gains), () -> Estimator.of(gains)), share -> {});
    Score alone = run.run(List.of(() -> new Alone(Estimator.of(gains))), share -> {}).get(0);

    assertThat(alone.mse()[0]).isPositive();
    for (Score score : abreast) {
      assertThat(score.curves().get(0).means()).containsExactly(alone.curves().get(0).means());
      assertThat(score.covered()).containsExactly(alone.covered());
      assertThat(score.strayed()).isEqualTo(alone.strayed());
    }
  }
}
