package dev.steadygain.hil;

import static dev.steadygain.hil.Plans.check;
import static dev.steadygain.hil.Plans.failures;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.design.field.FieldModels;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hil.protocol.HilDevice;
import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.output.FaultTally;
import dev.steadygain.output.Row;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** What passes and what fails, when only the arithmetic is on trial. */
class LockstepTest {
  private static final Gains LEVEL = Plans.gains(Plans.LEVEL);

  private static HilVerdict run(Gains gains, String options) throws Exception {
    return ThreadPeer.run(Plans.of(gains, options), ThreadPeer.device(Breadboard.straight()));
  }

  private static HilVerdict runOn(Gains installed, String options) throws Exception {
    HilDevice station =
        new HilDevice() {
          @Override
          public Clock clock(double rate) {
            return new VirtualClock();
          }

          @Override
          public Gains gains(Gains sent) {
            return installed;
          }
        };
    return ThreadPeer.run(Plans.of(LEVEL, options), ThreadPeer.device(station));
  }

  @Test
  void aSoundDeviceAgreesOverSeveralWindows() throws Exception {
    HilVerdict verdict = run(LEVEL, "--duration 500");

    assertThat(failures(verdict)).isEmpty();
    assertThat(verdict.evidence().agreement.compared()).isEqualTo(50_000);
    assertThat(check(verdict, "accuracy of level").result()).isEqualTo(Check.Result.PASSED);
    assertThat(check(verdict, "deadlines").result()).isEqualTo(Check.Result.UNJUDGED);
  }

  /** For a linear model the bound is the expectation itself, so chance gets no help from slack. */
  @Test
  void soundRunsScatterAboutTheBoundAsTheirStandardErrorSaysAndAllPass() throws Exception {
    int runs = 60;
    double sum = 0;
    double squares = 0;
    double claimed = 0;
    try (Connection link =
        new Connection(
            new ThreadPeer(ThreadPeer.device(Breadboard.straight())),
            ThreadPeer.PATIENCE_SECONDS)) {
      for (int seed = 0; seed < runs; seed++) {
        HilVerdict verdict = HilRun.run(Plans.of(LEVEL, "--duration 20 --seed " + seed), link);
        Accuracy accuracy = verdict.evidence().accuracy.get(0);
        assertThat(failures(verdict)).isEmpty();
        sum += accuracy.mse() / accuracy.bound() - 1;
        squares += Math.pow(accuracy.mse() / accuracy.bound() - 1, 2);
        claimed += accuracy.standardError() / accuracy.bound() / runs;
      }
    }

    double scatter = Math.sqrt(squares / runs);
    assertThat(sum / runs).isCloseTo(0, within(4 * scatter / Math.sqrt(runs)));
    assertThat(scatter / claimed).isCloseTo(1, within(4 / Math.sqrt(2 * runs)));
  }

  @Test
  void gainsThatDifferInTheirLastDigitsFailOnAgreementAlone() throws Exception {
    Gains altered = Plans.gains(Plans.LEVEL.replace("0.02}", "0.0200000000000001}"));

    HilVerdict verdict = runOn(altered, "--duration 5");

    assertThat(failures(verdict)).containsExactly("agreement");
    assertThat(check(verdict, "agreement").detail()).contains("First, at 0 s, level");
  }

  @Test
  void badGainsFailOnAccuracyToo() throws Exception {
    HilVerdict verdict = runOn(Plans.gains(Plans.LEVEL.replace("0.02}", "0.2}")), "--duration 40");

    assertThat(failures(verdict)).containsExactly("agreement", "accuracy of level");
    assertThat(verdict.evidence().agreement.mismatches()).isEqualTo(4000);
  }

  @Test
  void gainsForAnotherModelAreRefused() throws Exception {
    HilVerdict verdict =
        runOn(Plans.gains(Plans.LEVEL.replace("rate = 100", "rate = 50")), "--duration 1");

    assertThat(failures(verdict)).containsExactly("link");
    assertThat(verdict.error()).contains("another model", "at 50 Hz", "at 100 Hz");
  }

  @Test
  void aCertificateThatPromisesTooMuchFailsThoughBothEndsAgree() throws Exception {
    Gains noisier = Plans.gains(Plans.LEVEL.replace("0.02}", "0.04}"));
    Gains boastful = new Gains(noisier.model(), LEVEL.blocks(), LEVEL.plant());

    assertThat(failures(run(boastful, "--duration 40"))).containsExactly("accuracy of level");
  }

  @Test
  void aFieldsOutputsAreHeldToTheirBounds() throws Exception {
    Gains rod = Plans.gains(FieldModels.ROD);
    Gains wilder = Plans.gains(FieldModels.ROD.replace("noise = 0.05", "noise = 0.1"));
    Gains guessed = Plans.gains(FieldModels.ROD.replace("initial = 20", ""));
    Gains narrow = Plans.gains(FieldModels.ROD.replace("initial = 20", "range = [30, 80]"));

    HilVerdict sound = run(rod, "--dac mcp4922");
    assertThat(check(sound, "accuracy of middle").result()).isEqualTo(Check.Result.PASSED);
    assertThat(check(sound, "accuracy of T_max").result()).isEqualTo(Check.Result.UNJUDGED);
    assertThat(failures(run(rod.withModel(wilder.model()), "--seed 1")))
        .containsExactly("accuracy of middle", "accuracy of T_mean");
    assertThat(check(run(guessed, "--seed 1"), "accuracy of middle").result())
        .isEqualTo(Check.Result.PASSED);
    assertThat(check(run(guessed, "--duration 100"), "accuracy of middle").detail())
        .contains("too short");
    assertThat(check(run(narrow, "--seed 1"), "accuracy of middle").detail())
        .contains("T left its range");
  }

  @Test
  void injectedFaultsReachTheDeviceAndVoidTheCertificate() throws Exception {
    HilVerdict verdict =
        run(
            Plans.gains(Plans.LEVEL + "filter = {gate = 6}"),
            "--duration 200 --dropouts 10 --spikes 1");

    // 364 bursts are expected, of mean square length 38.5, and 180 spikes.
    FaultTally flagged = verdict.evidence().faults;
    assertThat((double) flagged.count(0, Status.MISSING))
        .isCloseTo(2000, within(4 * Math.sqrt(364 * 38.5)));
    assertThat((double) flagged.count(0, Status.REJECTED))
        .isCloseTo(180, within(4 * Math.sqrt(180)));
    assertThat(flagged.count(0, Status.STALE)).isPositive();
    assertThat(failures(verdict)).isEmpty();
    assertThat(check(verdict, "accuracy of level").result()).isEqualTo(Check.Result.UNJUDGED);
    assertThat(check(verdict, "accuracy of level").detail()).contains("a fault was injected");
  }

  @Test
  void aStuckValueHoldsFromTheMiddleForItsTime() {
    StimulusGenerator script = new StimulusGenerator(Plans.of(LEVEL, "--duration 1 --stuck 0.2"));
    double[] samples = DoubleStream.generate(() -> script.next().numbers()[0]).limit(100).toArray();

    assertThat(Arrays.copyOfRange(samples, 50, 70)).containsOnly(samples[49]);
    assertThat(Arrays.stream(samples).distinct().count()).isEqualTo(80);
  }

  @Test
  void anOutputIsComparedAndMeasuredAndAnUndeterminedStartVoidsNothing() throws Exception {
    String model =
        """
        rate = 100
        state.x = {drift = "v"}
        state.v = {noise = 1}
        sensor.z = {reads = "x", noise_sd = 0.02}
        output.ahead = {value = "x + 0.5*v"}
        """;
    HilVerdict verdict = run(Plans.gains(model), "--duration 40");
    assertThat(failures(verdict)).isEmpty();
    assertThat(check(verdict, "accuracy of v").result()).isEqualTo(Check.Result.PASSED);
    assertThat(check(verdict, "accuracy of ahead").detail())
        .contains("within 2 sd", "no proven bound");
    assertThat(verdict.json()).contains("\"ahead\"", "output_mse");

    Agreement agreement = new Agreement(verdict.plan().model());
    Row row = new Row(verdict.plan().model());
    long[] words = new long[new RowWords(verdict.plan().model()).width()];
    new RowWords(verdict.plan().model()).encode(row, words);
    row.setEstimate(2, 1, 0);
    assertThat(agreement.compare(row, words)).isFalse();
    assertThat(agreement.first().get(0).column()).isEqualTo("ahead");
  }

  @Test
  void faultsTouchOnlyTheTicksAtWhichASlowSensorHasASample() {
    Gains slow =
        Plans.gains(Plans.LEVEL.replace("0.02}", "0.02, every = 7}") + "filter = {kind = 'ekf'}");
    StimulusGenerator script = new StimulusGenerator(Plans.of(slow, "--duration 1 --stuck 0.2"));
    double[] samples = DoubleStream.generate(() -> script.next().numbers()[0]).limit(100).toArray();
    assertThat(Arrays.stream(samples).filter(Double::isFinite)).hasSize(15);
    assertThat(new double[] {samples[56], samples[63]}).containsOnly(samples[49]);
    assertThat(samples[70]).isNotEqualTo(samples[49]);
  }

  @Test
  void aFilterWithNoBoundIsMeasuredButNotJudged() throws Exception {
    HilVerdict verdict =
        run(Plans.gains(Plans.LEVEL + "filter = {kappa = 'adaptive'}"), "--duration 5");

    assertThat(verdict.passed()).isTrue();
    assertThat(check(verdict, "accuracy of level").detail())
        .contains("The MSE is", "no proven bound");
  }

  @Test
  void aSignalThatLeavesItsRangeVoidsTheCertificate() throws Exception {
    String narrow = Plans.LEVEL.replace("noise = 0.1,", "noise = 0.1, range = [1.6, 1.7],");

    HilVerdict verdict = run(Plans.gains(narrow), "--duration 40");

    assertThat(verdict.passed()).isTrue();
    assertThat(check(verdict, "accuracy of level").result()).isEqualTo(Check.Result.UNJUDGED);
  }
}
