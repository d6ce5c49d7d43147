package dev.steadygain.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.theory.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where nothing is proven, a filter must still know its own error. */
class CoverageTest {
  private static final double GAUSSIAN = 0.9545;

  /**
   * "About": these are the shares that an sd would give if it were a tenth too small or a fifth too
   * large.
   */
  private static final double LEAST = 0.928;

  private static final double MOST = 0.984;

  private static Score score(String model, String truth, int paths, int ticks) {
    Gains gains = KalmanDesign.gains(ModelFile.parse("model.toml", model).model());
    Model followed = ModelFile.parse("truth.toml", truth).model();
    return new MonteCarlo(followed, PlantDesign.of(followed), new Horizon(ticks), paths, 1)
        .run(List.of(() -> Estimator.of(gains)), share -> {})
        .get(0);
  }

  private static String example(String name) throws IOException {
    return Files.readString(Experiment.example(name).file());
  }

  @ParameterizedTest
  @CsvSource({"tilt, 300, 3000", "battery, 400, 2000", "vehicle, 400, 1200", "scale, 400, 2000"})
  void about95PercentOfErrorsLieWithinTwoSd(String name, int paths, int ticks) throws IOException {
    double[] covered = score(example(name), example(name), paths, ticks).covered();
    // At worst, as for a constant bias, a whole path is one draw.
    double standardError = Math.sqrt(GAUSSIAN * (1 - GAUSSIAN) / paths);
    assertThat(Arrays.stream(covered).boxed())
        .allSatisfy(share -> assertThat(share).isBetween(GAUSSIAN - 4 * standardError, 0.995));
    assertThat(Arrays.stream(covered).average().orElseThrow()).isBetween(LEAST, MOST);
  }

  @Test
  void aFilterThatTrustsItsSensorTooMuchIsFoundOut() throws IOException {
    String truth = example("vehicle").replace("gps_sd = 0.3", "gps_sd = 0.9");
    assertThat(score(example("vehicle"), truth, 50, 1200).covered()[0]).isLessThan(0.9);
  }
}
