package dev.steadygain.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.design.Designer;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.ModelFile;
import dev.steadygain.simulation.Plant;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
}
