package dev.steadygain.filter;

import static dev.steadygain.filter.Filters.example;
import static dev.steadygain.filter.Filters.filter;
import static dev.steadygain.filter.Filters.gains;
import static dev.steadygain.filter.Filters.repeat;
import static dev.steadygain.filter.Filters.shown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.gains.Gains;
import dev.steadygain.simulation.Plant;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A filter that is saved, and goes on later. */
class SnapshotTest {
  private static double[] saved(Filter filter) {
    double[] numbers = new double[FilterAccess.snapshotSize(filter)];
    FilterAccess.save(filter, numbers, 0);
    return numbers;
  }

  @ParameterizedTest
  @CsvSource({
    "load-cell, kf",
    "thermistor, second-order",
    "thermistor, smmsf",
    "feedback, feedback",
    "vehicle, ekf",
    "scale, imm"
  })
  void aRestoredFilterGoesOnWithTheSameBits(String name, String kind) throws IOException {
    Gains gains = gains(example(name), kind);
    Filter filter = Filter.of(gains);
    Filter copy = Filter.of(gains);
    Plant plant = new Plant(gains.model(), PlantDesign.of(gains.model()));
    plant.start(1, 0);
    for (int tick = 0; tick < 2000; tick++) {
      double[] samples = plant.samples().clone();
      samples[samples.length - 1] += tick % 400 > 390 ? 900 : tick % 170 == 3 ? Double.NaN : 0;
      copy.reset();
      FilterAccess.restore(copy, saved(filter), 0);
      filter.step(samples);
      copy.step(samples);
      assertThat(saved(copy)).as("tick %d", tick).isEqualTo(saved(filter));
      plant.advance();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void aWalksVarianceGrowsWithTheTimeAway(String kind) {
    String walk = "rate = 100\nstate.x = {noise = 0.01}\nsensor.z = {reads = 'x', noise_sd = 1}";
    Filter filter = filter(walk, kind);
    repeat(filter, 50_000, 7);
    Filter later = filter(walk, kind);
    FilterAccess.resume(later, saved(filter), 86_400);
    later.step(Double.NaN);
    assertThat(later.ticks()).isEqualTo(50_001 + 8_640_000);
    assertThat(later.estimate(0)).isEqualTo(7);
    assertThat(Math.pow(later.sd(0), 2))
        .isCloseTo(Math.pow(filter.sd(0), 2) + 8.640001, within(1e-6));
  }

  @Test
  void aBatteryDoesNotDrainAtItsLastCurrentButMayHave() throws IOException {
    Filter filter = filter(example("battery"), "ekf");
    repeat(filter, 100, -1, 3.7);
    Filter later = filter(example("battery"), "ekf");
    FilterAccess.resume(later, saved(filter), 1000);
    later.step(new double[] {0, Double.NaN});
    assertThat(later.estimate(0)).isCloseTo(filter.estimate(0), within(2e-4));
    assertThat(later.sd(0))
        .isCloseTo(Math.hypot(filter.sd(0), 1000 / (3600 * 2.781)), withinPercentage(1));
  }

  @Test
  void aStartFromAnInputIsNotRenewedFromTheSampleOfAnEarlierRun() {
    String text =
        """
        rate = 10
        input.u = {every = 10}
        state.x = {noise = 1, initial = 'u', initial_sd = 0.1}
        sensor.z = {reads = 'x', noise_sd = 100, every = 100}
        """;
    Filter filter = filter(text, "ekf");
    filter.step(new double[] {3, Double.NaN});
    Filter later = filter(text, "ekf");
    FilterAccess.resume(later, saved(filter), 10_000);
    repeat(later, 5, Double.NaN, Double.NaN);
    assertThat(later.sd(0)).isGreaterThan(100);
    later.step(new double[] {70, Double.NaN});
    assertThat(later.estimate(0)).isEqualTo(70);
    assertThat(later.sd(0)).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void aTiltStartsFromItsAccelerometerAgain() throws IOException {
    Filter filter = filter(example("tilt"), "ekf");
    repeat(filter, 2000, 0, 0, 0, 0, 0, 9.81);
    for (double away : new double[] {5, 3e7}) {
      Filter later = filter(example("tilt"), "ekf");
      FilterAccess.resume(later, saved(filter), away);
      repeat(later, 500, 0, 0, 0, 0, 9.81, 0);
      assertThat(later.outputValue(0)).isCloseTo(90, within(1.0));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "level, sskf",
    "load-cell, kf",
    "pendulum, krener",
    "vehicle, ekf",
    "scale, imm",
    "tilt, ekf"
  })
  void arraysGiveTheBitsOfSingleSteps(String name, String kind) throws IOException {
    Gains gains = gains(example(name), kind);
    Filter single = Filter.of(gains);
    Filter whole = Filter.of(gains);
    Plant plant = new Plant(gains.model(), PlantDesign.of(gains.model()));
    plant.start(1, 0);
    int channels = single.channels().size();
    int states = single.states().size();
    for (int length : new int[] {0, 1, 3000, 7, 3000}) {
      double[][] samples = new double[channels][length];
      double[][] wanted = new double[states][length];
      for (int k = 0; k < length; k++) {
        double[] row = plant.samples().clone();
        row[0] = k == 1500 ? Double.NaN : k == 2000 ? 1e6 : row[0];
        single.step(row);
        for (int j = 0; j < channels; j++) {
          samples[j][k] = row[j];
        }
        for (int i = 0; i < states; i++) {
          wanted[i][k] = single.estimate(i);
        }
        plant.advance();
      }
      double[][] estimates = new double[states][length];
      whole.step(samples, estimates);
      assertThat(estimates).isDeepEqualTo(wanted);
      assertThat(shown(whole)).isEqualTo(shown(single));
      assertThat(whole.ticks()).isEqualTo(single.ticks());
    }
    assertThatThrownBy(() -> whole.step(new double[channels][3], new double[states][4]))
        .hasMessageContaining("one length");
  }
}
