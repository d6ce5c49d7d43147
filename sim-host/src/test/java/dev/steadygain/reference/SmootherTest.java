package dev.steadygain.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmootherTest {
  private static final double[] NO_EXTRAS = {};

  private static final String WALK =
      "rate = 1\nstate.x = {noise = 1}\nsensor.z = {reads = 'x', noise_sd = 1}\n";

  private static final String LINE =
      "rate = 1\nstate.x = {drift = 'v'}\nstate.v = {}\nsensor.z = {reads = 'x', noise_sd = 2}\n";

  private static Model model(String text) {
    return ModelFile.parse("model.toml", text).model();
  }

  /** Returns each row's time, then each state's estimate and sd. */
  private static List<double[]> finish(Smoother smoother, int states) {
    List<double[]> rows = new ArrayList<>();
    smoother.finish(
        (when, samples, extras) -> {
          double[] row = new double[1 + 2 * states];
          row[0] = when;
          for (int i = 0; i < states; i++) {
            row[1 + 2 * i] = smoother.filter().estimate(i);
            row[2 + 2 * i] = smoother.filter().sd(i);
          }
          rows.add(row);
        },
        share -> {});
    return rows;
  }

  /**
   * The best path x solves (x − z) + 2x − x₋ − x₊ = 0 at every inner row, across the chunks too.
   */
  @Test
  void aRandomWalkHasItsKnownVarianceAndItsBestPath() {
    double[] z = new SplittableRandom(1).doubles(100_000).toArray();
    try (Smoother smoother = new Smoother(model(WALK), false, 0)) {
      Arrays.stream(z).forEach(sample -> smoother.step(new double[] {sample}, NO_EXTRAS));
      List<double[]> rows = finish(smoother, 1);
      assertThat(rows).hasSize(z.length);
      double worstPath = 0;
      double worstVariance = 0;
      for (int k = 20; k < z.length - 20; k++) {
        worstPath =
            Math.max(
                worstPath,
                Math.abs(3 * rows.get(k)[1] - z[k] - rows.get(k - 1)[1] - rows.get(k + 1)[1]));
        worstVariance = Math.max(worstVariance, Math.abs(Math.pow(rows.get(k)[2], 2) - 0.447214));
      }
      assertThat(worstPath).isLessThan(1e-12);
      assertThat(worstVariance).isLessThan(1e-6);
      assertThat(Math.pow(rows.get(0)[2], 2)).isCloseTo(0.618034, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLineWithNoStartIsFittedByLeastSquaresFromItsFirstRow(boolean atStamps) {
    double[] times =
        atStamps ? new double[] {0.5, 1.25, 1.25, 7, 300} : new double[] {1, 2, 3, 7, 30};
    double[] z = {3, 1, 4, 1, 5};
    double meanTime = Arrays.stream(times).average().orElseThrow();
    double squares = Arrays.stream(times).map(t -> Math.pow(t - meanTime, 2)).sum();
    double slope =
        IntStream.range(0, z.length).mapToDouble(k -> (times[k] - meanTime) * z[k]).sum() / squares;
    try (Smoother smoother = new Smoother(model(LINE), atStamps, 0)) {
      for (int k = -1; k < z.length; k++) {
        double[] sample = {k < 0 ? Double.NaN : z[k]};
        double time = k < 0 ? 0 : times[k];
        if (atStamps) {
          smoother.stepAt(time, sample, NO_EXTRAS);
        } else {
          smoother.skip((long) time - smoother.filter().ticks());
          smoother.step(sample, NO_EXTRAS);
        }
      }
      List<double[]> rows = finish(smoother, 2);
      assertThat(rows).hasSize(6);
      for (double[] row : rows) {
        double apart = row[0] - meanTime;
        double[] wanted = {
          row[0],
          2.8 + slope * apart,
          2 * Math.sqrt(0.2 + apart * apart / squares),
          slope,
          2 / Math.sqrt(squares)
        };
        assertThat(row).containsExactly(wanted, within(1e-6));
      }
    }
  }

  @Test
  void aRestartEndsAStretch() {
    try (Smoother smoother =
        new Smoother(model(WALK.replace("noise_sd = 1", "noise_sd = 1, gate = 4")), false, 0)) {
      for (int tick = 0; tick < 40; tick++) {
        smoother.step(new double[] {tick < 20 ? 0 : 1000}, NO_EXTRAS);
      }
      smoother.skip(1L << 40);
      smoother.step(new double[] {-5}, NO_EXTRAS);
      assertThat(finish(smoother, 1))
          .allMatch(row -> row[1] == (row[0] < 24 ? 0 : row[0] < 40 ? 1000 : -5))
          .hasSize(41);
    }
  }

  @Test
  void aTankThatOverflowsDoesNotDrainItsPast() {
    String tank =
        """
        rate = 10
        state.x = {drift = 5, noise = 0.05, range = [0, 100], initial = 50, initial_sd = 2}
        sensor.z = {reads = 'x', noise_sd = 2, every = 50}
        """;
    try (Smoother smoother = new Smoother(model(tank), false, 0)) {
      for (int tick = 0; tick < 400; tick++) {
        double level = Math.min(100, 50 + 0.5 * tick);
        smoother.step(new double[] {tick % 50 == 0 ? level : Double.NaN}, NO_EXTRAS);
      }
      assertThat(finish(smoother, 1))
          .hasSize(400)
          .allMatch(row -> Math.abs(row[1] - Math.min(100, 50 + 0.5 * row[0])) < 1e-9);
    }
  }

  /** The sensor reads x of the tick before, so the first row's delay is told by no later sample. */
  @Test
  void whatADelayHeldBeforeALostFirstSampleStaysUnknown() {
    String delayed = WALK.replace("reads = 'x'", "reads = 'last'") + "state.last = {next = 'x'}";
    try (Smoother smoother = new Smoother(model(delayed), false, 0)) {
      for (int tick = 0; tick < 50; tick++) {
        smoother.step(new double[] {tick == 0 ? Double.NaN : 50}, NO_EXTRAS);
      }
      List<double[]> rows = finish(smoother, 2);
      assertThat(rows.get(0)[1]).isCloseTo(50, within(1e-9));
      assertThat(Math.pow(rows.get(0)[2], 2)).isCloseTo(0.618034, within(1e-6));
      assertThat(rows.get(0)[4]).isNaN();
      assertThat(rows.get(1)[4]).isCloseTo(rows.get(0)[2], within(1e-9));
    }
  }
}
