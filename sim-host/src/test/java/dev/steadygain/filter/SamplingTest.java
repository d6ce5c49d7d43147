package dev.steadygain.filter;

import static dev.steadygain.filter.Filters.example;
import static dev.steadygain.filter.Filters.filter;
import static dev.steadygain.filter.Filters.has;
import static dev.steadygain.filter.Filters.repeat;
import static dev.steadygain.filter.Filters.shown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings that are not measurements, under both a scheduled and a carried gain. */
class SamplingTest {
  private static final double NONE = Double.NaN;

  private static final String LEVEL =
      """
      rate = 10
      [state.x]
      noise = 1
      range = [-20, 60]
      [sensor.z]
      reads = "x"
      noise_sd = 1
      """;

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void aSlowSensorIsLateOnlyAfterItsOwnPeriod(String kind) {
    Filter filter = filter(LEVEL + "every = 10", kind);
    filter.step(1);
    for (int age = 1; age <= 60; age++) {
      filter.step(NONE);
      assertThat(has(filter, 0, Fault.MISSING)).as("after %d", age).isEqualTo(age >= 15);
      assertThat(has(filter, 0, Fault.STALE)).isEqualTo(age >= 50);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void aHeldValueIsUsedOnceAndItsWorstTickIsTheTheorys(String kind) {
    Filter held = filter(LEVEL + "every = 10", kind);
    Filter sparse = filter(LEVEL + "every = 10", kind);
    for (int tick = 0; tick < 1000; tick++) {
      double value = tick / 30 % 3;
      held.step(value);
      sparse.step(tick % 10 == 0 ? value : NONE);
      assertThat(shown(held)).isEqualTo(shown(sparse));
      assertThat(held.ok()).isTrue();
    }
    assertThat(held.sd(0) * held.sd(0)).isCloseTo(1.518034, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void aCodeIsMissing(String kind) {
    Filter filter = filter(LEVEL + "missing = [0, 85]", kind);
    repeat(filter, 500, 19);
    filter.step(0);
    assertThat(filter.faults(0)).isEqualTo(Fault.MISSING.bit());
    assertThat(filter.estimate(0)).isEqualTo(19);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void theSameReadingIsStuckAfterItsSeconds(String kind) {
    Filter filter = filter(LEVEL + "stuck = 5", kind);
    repeat(filter, 50, 19);
    assertThat(filter.ok()).isTrue();
    double sd = filter.sd(0);
    filter.step(19);
    assertThat(filter.faults(0)).isEqualTo(Fault.STUCK.bit());
    assertThat(filter.sd(0)).isGreaterThan(sd);
    filter.step(19.1);
    assertThat(filter.ok()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void anInvalidSampleIsIgnoredAndNeverStale(String kind) {
    Filter filter = filter(LEVEL + "valid = 'lock > 0 and value < 50'\n[input.lock]", kind);
    repeat(filter, 100, 1, 19);
    for (double[] samples : new double[][] {{0, 30}, {1, 55}}) {
      repeat(filter, 20, samples);
      assertThat(filter.faults(1)).isEqualTo(Fault.INVALID.bit());
      assertThat(filter.estimate(0)).isEqualTo(19);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void aReadingFarOutsideTheRangeNeverRestartsTheFilter(String kind) {
    Filter filter = filter(LEVEL + "gate = 5", kind);
    repeat(filter, 8, -127);
    assertThat(has(filter, 0, Fault.WAITING)).isTrue();
    repeat(filter, 50, 19);
    for (int tick = 0; tick < 40; tick++) {
      filter.step(-127);
      assertThat(filter.estimate(0)).isEqualTo(19);
      assertThat(filter.ok() || has(filter, 0, Fault.RESTARTED)).isFalse();
    }
    filter.step(19);
    assertThat(filter.ok()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "sskf, 5400, 5000",
    "ekf, 5400, 5000",
    "sskf, 9000, 5000",
    "sskf, -1000, -500",
    "sskf, 90000, 1000",
    "ekf, 90000, 1000"
  })
  void aSteadyOverloadGivesNoFlowAndSaysThatItIsHeld(String kind, double load, double heldAt)
      throws IOException {
    Filter filter = filter(example("load-cell"), kind);
    SplittableRandom random = new SplittableRandom(1);
    for (int tick = 0; tick < 3000; tick++) {
      boolean overloaded = tick >= 1000 && tick < 2000;
      filter.step((overloaded ? load : 1000) + 8 * random.nextGaussian());
      if (overloaded) {
        assertThat(filter.ok()).isFalse();
      }
      if (tick >= 1010 && overloaded) {
        assertThat(has(filter, 0, Fault.HELD)).isTrue();
        assertThat(filter.estimate(0)).isCloseTo(heldAt, within(10.0));
        assertThat(filter.estimate(1)).isCloseTo(0, within(20.0));
        assertThat(filter.sd(0)).isNaN();
      }
    }
    assertThat(filter.ok()).isTrue();
    assertThat(filter.estimate(0)).isCloseTo(1000, within(4 * filter.sd(0)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "ekf"})
  void aSlightOverloadIsHeldButALoadAtTheEndIsNot(String kind) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (double load : new double[] {5000, 5020}) {
      Filter filter = filter(example("load-cell"), kind);
      for (int tick = 0; tick < 2000; tick++) {
        filter.step(load + 8 * random.nextGaussian());
        if (tick > 100 && filter.estimate(0) == 5000) {
          assertThat(has(filter, 0, Fault.HELD)).as("tick %d", tick).isEqualTo(load > 5000);
        }
      }
      assertThat(filter.estimate(0)).isCloseTo(5000, within(6.0));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "kf", "ekf"})
  void aStateThatTheSamplesHaveNotDeterminedIsNotOk(String kind) throws IOException {
    Filter filter = filter(example("lag"), kind);
    filter.step(19.9);
    assertThat(has(filter, 0, Fault.WAITING)).isTrue();
    assertThat(FilterAccess.isDetermined(filter, 0)).isFalse();
    assertThat(filter.sd(0)).isNaN();
    assertThat(FilterAccess.isDetermined(filter, 1)).isTrue();
    filter.step(19.9);
    assertThat(filter.ok()).isTrue();
    assertThat(filter.estimate(0)).isCloseTo(19.9, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"sskf, valid = 'lock > 0'", "ekf, valid = 'lock > 0'", "ekf, every = 4"})
  void aBeliefAppliesJustWhenADeviceWithItsKeysWould(String kind, String key) {
    String text = LEVEL + "[input.lock]\n[sensor.rest]\nreads = 'x'\nnoise_sd = 0.1\n" + key;
    Filter belief = filter(text + "\nconstant = 2", kind);
    Filter device = filter(text, kind);
    for (int tick = 0; tick < 600; tick++) {
      double lock = tick / 70 % 2;
      belief.step(new double[] {lock, 10});
      device.step(new double[] {lock, 10, 2});
      assertThat(belief.estimate(0)).isCloseTo(device.estimate(0), within(1e-5));
      assertThat(belief.ok()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"sskf, x + u, 1, 35", "ekf, x + u, 1, 35", "ekf, x, u, 10", "bof, x, u, 10"})
  void aSensorWaitsForTheSlowInputThatItNeeds(String kind, String reads, String sd, double z) {
    Filter filter =
        filter(
            """
            rate = 10
            input.u = {every = 10, range = [0, 50]}
            state.x = {noise = 0.001}
            sensor.z = {reads = '%s', noise_sd = '%s'}
            """
                .formatted(reads, sd),
            kind);
    repeat(filter, 8, NONE, z + 1);
    assertThat(has(filter, 1, Fault.WAITING)).isTrue();
    assertThat(filter.sd(0)).isNaN();
    filter.step(new double[] {25, z});
    assertThat(filter.ok()).isTrue();
    assertThat(filter.estimate(0)).isCloseTo(10, within(1e-9));
    assertThat(filter.sd(0)).isCloseTo(sd.equals("u") ? 25 : 1, within(1e-2));
  }

  @ParameterizedTest
  @CsvSource({"sskf, 1", "kf, 1", "sskf, 5"})
  void anOutputsErrorIsTheKalmanFiltersThroughLostSamples(String kind, int every) {
    String text =
        """
        rate = 10
        state.a = {noise = 1}
        state.b = {noise = 1}
        sensor.sum = {reads = 'a + b', noise_sd = 0.01}
        sensor.part = {reads = 'a', noise_sd = 1, every = %d}
        output.total = {value = 'a + b'}
        """
            .formatted(every);
    Filter stored = filter(text, kind);
    Filter exact = filter(text, "ekf");
    for (int tick = 0; tick < 400; tick++) {
      double[] samples = {1, tick % every == 0 && tick != 200 ? tick : NONE};
      stored.step(samples);
      exact.step(samples);
      if (tick >= 200) {
        assertThat(stored.outputSd(0))
            .as("tick %d", tick)
            .isCloseTo(exact.outputSd(0), within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"sskf, 15", "ekf, 15", "sskf, 1000", "ekf, 1000"})
  void aSensorWaitsForASlowInputThatMovesItsStateUntilThatIsLate(String kind, int first) {
    Filter filter =
        filter(
            """
            rate = 20
            input.room = {every = 20}
            state.warmth = {drift = '(room - warmth)/5 + power', noise = 0.001}
            state.power = {noise = 0.0001}
            sensor.z = {reads = 'warmth', noise_sd = 0.02}
            """,
            kind);
    for (int tick = 0; tick < 100; tick++) {
      filter.step(new double[] {tick >= first ? 25 : NONE, 25});
      assertThat(tick < first && filter.ok()).as("ok at tick %d", tick).isFalse();
    }
    assertThat(filter.ok()).isEqualTo(first < 100);
    assertThat(filter.estimate(1)).isCloseTo(first < 100 ? 0 : 5, within(1e-4));
  }
}
