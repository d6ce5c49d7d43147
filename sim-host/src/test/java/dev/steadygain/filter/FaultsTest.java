package dev.steadygain.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.model.ModelFile;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.theory.Experiment;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Samples that have broken other estimators. */
class FaultsTest {
  private static final double NONE = Double.NaN;
  private static final String LEVEL =
      """
      rate = 100
      [state.x]
      noise = 1
      [sensor.z]
      reads = "x"
      noise_sd = 1
      """;
  private static final String MOVING =
      """
      rate = 100
      [state.position]
      drift = "speed"
      [state.speed]
      noise = 1
      [sensor.z]
      reads = "position"
      noise_sd = 0.01
      """;

  private static Filter after(String model, double... samples) {
    Filter filter = Experiment.of(model).filter("sskf");
    Arrays.stream(samples).forEach(filter::step);
    return filter;
  }

  private static void repeat(Filter filter, double sample, int times) {
    for (int i = 0; i < times; i++) {
      filter.step(sample);
    }
  }

  private static boolean has(Filter filter, Fault fault) {
    return (filter.faults(0) & fault.bit()) != 0;
  }

  @ParameterizedTest
  @ValueSource(doubles = {NONE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e308})
  void aSampleThatIsNoNumberIsPredictedThrough(double bad) {
    Filter filter = after(LEVEL, 1, 1, bad);
    assertThat(filter.estimate(0)).isEqualTo(1);
    assertThat(filter.faults(0)).isEqualTo(Fault.MISSING.bit());
    filter.step(1);
    assertThat(filter.estimate(0)).isEqualTo(1);
    assertThat(filter.ok()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "thermistor, cgbof",
    "thermistor, second-order",
    "thermistor, smmsf",
    "pendulum, krener",
    "pendulum, bof",
    "load-cell, kf",
    "low-noise, linear",
    "feedback, feedback"
  })
  void noSamplesLeaveAnEstimateThatIsNoNumber(String example, String kind) {
    double[] awkward = {
      NONE, 0, 1, -1, 1e29, -1e29, 1e300, Double.MIN_VALUE, Double.NEGATIVE_INFINITY, -273.15, 3.3
    };
    Filter filter = Experiment.example(example).filter(kind);
    SplittableRandom random = new SplittableRandom(1);
    for (int burst = 0; burst < 3000; burst++) {
      repeat(filter, awkward[random.nextInt(awkward.length)], 1 + random.nextInt(12));
      for (int i = 0; i < filter.states().size(); i++) {
        assertThat(filter.estimate(i)).isFinite();
      }
    }
  }

  @Test
  void oneMissingSensorDoesNotDiscardTheOther() {
    Filter filter = after(LEVEL + "[sensor.second]\nreads = \"2*x\"\nnoise_sd = 1");
    filter.step(new double[] {0, 0});
    for (int i = 0; i < 200; i++) {
      filter.step(new double[] {NONE, 10});
    }
    assertThat(filter.estimate(0)).isCloseTo(5, within(1e-6));
    assertThat(has(filter, Fault.STALE)).isTrue();
    assertThat(filter.faults(1)).isZero();
  }

  @Test
  void silenceWidensTheErrorUntilSamplesReturn() {
    Filter filter = after(LEVEL);
    repeat(filter, 1, 10);
    double variance = Math.pow(filter.sd(0), 2);
    for (int gap = 1; gap <= 100; gap++) {
      filter.step(NONE);
      assertThat(Math.pow(filter.sd(0), 2)).isCloseTo(variance + gap / 100.0, within(1e-9));
      assertThat(has(filter, Fault.STALE)).isEqualTo(gap >= 5);
    }
    repeat(filter, 3, 300);
    assertThat(filter.ok()).isTrue();
    assertThat(filter.estimate(0)).isCloseTo(3, within(1e-9));
    assertThat(Math.pow(filter.sd(0), 2))
        .isCloseTo(Experiment.of(LEVEL).design("sskf").upper(0), withinPercentage(1e-4));
  }

  @Test
  void theFirstGoodSampleIsTheFirstEstimate() {
    assertThat(after(LEVEL, 1013).estimate(0)).isEqualTo(1013);
    assertThat(after(MOVING, 1013).estimate(0)).isEqualTo(1013);
    assertThat(after(LEVEL, NONE, NONE, 1013).estimate(0)).isEqualTo(1013);
    assertThat(has(after(LEVEL, NONE), Fault.WAITING)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {LEVEL, MOVING})
  void aBadFirstSampleDoesNotLockOutTheGoodOnes(String model) {
    Filter filter = after(model + "gate = 4", 4000);
    repeat(filter, 20, 12);
    assertThat(filter.estimate(0)).isCloseTo(20, within(filter.sd(0)));
    assertThat(filter.ok()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sskf", "kf", "cgbof", "bof"})
  void theGateIsShutFromTheSecondSample(String kind) {
    Filter filter =
        Experiment.of(LEVEL.replace("noise = 1", "noise = 0.05") + "gate = 5").filter(kind);
    filter.step(20);
    filter.step(28);
    assertThat(filter.faults(0)).isEqualTo(Fault.REJECTED.bit());
    assertThat(filter.estimate(0)).isEqualTo(20);
  }

  @Test
  void aSpikeIsRejectedAndALastingStepFollowedInFiveSamples() {
    Filter filter = after(LEVEL + "gate = 4");
    repeat(filter, 0, 300);
    filter.step(50);
    assertThat(filter.estimate(0)).isZero();
    assertThat(filter.faults(0)).isEqualTo(Fault.REJECTED.bit());
    repeat(filter, 0, 10);
    repeat(filter, 50, 4);
    assertThat(filter.estimate(0)).isZero();
    filter.step(50);
    assertThat(filter.estimate(0)).isCloseTo(50, within(1.0));
    assertThat(has(filter, Fault.RESTARTED)).isTrue();
  }

  @Test
  void theGainAfterAGapFitsTheGap() {
    Filter filter = after(MOVING);
    KalmanPass kalman = new KalmanPass(ModelFile.parse("moving", MOVING).model());
    SplittableRandom random = new SplittableRandom(1);
    double position = 0;
    double speed = 0;
    double ours = 0;
    double best = 0;
    for (int tick = 0; tick < 50_000; tick++) {
      double[] sample = {tick % 50 == 0 ? position + 0.01 * random.nextGaussian() : NONE};
      filter.step(sample);
      kalman.step(sample);
      ours += Math.pow(filter.estimate(0) - position, 2);
      best += Math.pow(kalman.estimate(0) - position, 2);
      double push = 0.1 * random.nextGaussian();
      position += 0.01 * (speed + push / 2 + 0.1 * random.nextGaussian() / Math.sqrt(12));
      speed += push;
    }
    assertThat(ours).isLessThan(2 * best);
  }

  @ParameterizedTest
  @ValueSource(strings = {LEVEL, MOVING})
  void aMillionZerosLeaveNoSubnormalNumber(String model) {
    Filter filter = after(model, 1);
    long subnormal = 0;
    for (int tick = 0; tick < 1_000_000; tick++) {
      filter.step(0);
      double size = Math.abs(filter.estimate(filter.states().size() - 1));
      subnormal += size > 0 && size < Double.MIN_NORMAL ? 1 : 0;
    }
    assertThat(subnormal).isZero();
    filter.step(1);
    assertThat(filter.estimate(0))
        .isCloseTo(Experiment.of(model).design("sskf").gain(0, 0), within(1e-12));
  }

  @Test
  void anAngleGoesTheShortWayRound() {
    Filter filter = after(LEVEL.replace("noise = 1", "noise = 1\nperiod = 360"));
    repeat(filter, 359, 100);
    for (int tick = 0; tick < 300; tick++) {
      filter.step(1);
      assertThat(Math.abs(Math.IEEEremainder(filter.estimate(0), 360))).isLessThan(1 + 1e-9);
    }
    assertThat(filter.estimate(0)).isCloseTo(1, within(1e-9));
  }

  @Test
  void aPeriodicSensorLetsAStateCountTurns() {
    Filter filter = after(MOVING + "period = 360");
    for (int tick = 0; tick <= 1000; tick++) {
      filter.step(tick % 360);
    }
    assertThat(filter.estimate(0)).isCloseTo(1000, within(1e-6));
  }

  @Test
  @Timeout(60)
  void skippingIsSteppingWithNoSamplesAndEndsForAnyGap() {
    Filter stepped = after(MOVING, 1, 1.1, 1.2);
    Filter skipped = after(MOVING, 1, 1.1, 1.2);
    repeat(stepped, NONE, 500);
    skipped.skip(500);
    assertThat(skipped.estimate(0)).isEqualTo(stepped.estimate(0));
    assertThat(skipped.sd(0)).isEqualTo(stepped.sd(0));
    skipped.skip(100L * 86_400 * 365 * 10);
    skipped.step(7);
    assertThat(skipped.estimate(0)).isEqualTo(7);
  }
}
