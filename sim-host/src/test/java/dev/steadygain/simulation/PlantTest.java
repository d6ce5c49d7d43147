package dev.steadygain.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.SplittableRandom;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;

class PlantTest {
  private static final Model MODEL =
      ModelFile.parse(
              "model.toml",
              """
              rate = 20
              input.push = {signal = "sin(3*t)"}
              state.angle = {drift = "speed", period = "2*pi"}
              state.speed = {drift = "push + 2 - speed - sin(angle)", noise = 1}
              state.level = {drift = "-level", noise = "1 + exp(-t)"}
              sensor.encoder = {reads = "angle", noise_sd = 0.02, period = "2*pi"}
              sensor.probe = {reads = "level", noise_sd = "0.1 + exp(-t)", noise_correlation = 0.5}
              """)
          .model();

  @Test
  void aTickInOnePieceEqualsItsSlices() {
    assertThat(new PlantCode(MODEL, PlantDesign.of(MODEL)).wholeTick()).isNotNull();
    Plant whole = new Plant(MODEL, PlantDesign.of(MODEL));
    Plant sliced = whole.sibling();
    whole.start(3, 5);
    sliced.start(3, 5);
    double[] subtracted = new double[3];
    double[] readAgain = new double[3];
    for (int tick = 0; tick < 500; tick++) {
      whole.advance();
      sliced.draw();
      sliced.moveSliceBySlice();
      sliced.sample(subtracted, readAgain);
      assertThat(whole.samples()).containsExactly(sliced.samples()).containsExactly(readAgain);
      assertThat(whole.truth(1)).isEqualTo(sliced.truth(1));
    }
  }

  @Test
  void drawsAreNormalOutIntoTheTails() {
    int draws = 20_000_000;
    // Bins a quarter wide from −4.5 to 4.5, of which the outermost take all that lies beyond.
    long[] counts = new long[36];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < draws; i++) {
      counts[(int) Math.max(0, Math.min(counts.length - 1, 4 * Normal.draw(random) + 18))]++;
    }
    for (int bin = 0; bin < counts.length; bin++) {
      double low = bin == 0 ? -40 : (bin - 18) / 4.0;
      double high = bin == counts.length - 1 ? 40 : (bin - 17) / 4.0;
      double expected = draws * Erf.erf(low / Math.sqrt(2), high / Math.sqrt(2)) / 2;
      assertThat((double) counts[bin])
          .as("from %s to %s", low, high)
          .isCloseTo(expected, within(4.5 * Math.sqrt(expected)));
    }
  }
}
