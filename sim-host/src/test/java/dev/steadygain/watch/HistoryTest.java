package dev.steadygain.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final History history =
      new History(new Columns(List.of("time", "z", "a", "b", "a_sd", "b_sd", "status")));
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aFastStreamFitsInEveryWindowWithItsSpikes() {
    for (int i = 0; i < 300_000; i++) {
      add(i / 1e5, i == 299_900 ? 99 : 0, 0, 0, i == 299_900 ? "rejected:z" : "ok");
    }
    for (double seconds : history.frame(1).windows()) {
      ScopeFrame frame = history.frame(seconds);
      assertThat(frame.times()).isSorted().hasSizeLessThanOrEqualTo(Window.SLICES + 2);
      assertThat(frame.times()[0]).isBetween(3 - 1.01 * seconds, Math.max(0, 3 - 0.99 * seconds));
      assertThat(Arrays.stream(frame.signals().get(0).raw().high()).max()).hasValue(99);
      assertThat(frame.faultTimes()).hasSize(1);
    }
  }

  @Test
  void aSlowStreamOpensOnALongWindow() {
    add(0, 0, 0, 0, "ok");
    assertThat(history.frame(Double.NaN).window()).isEqualTo(10);
    add(60, 0, 0, 0, "ok");
    assertThat(history.frame(Double.NaN).window()).isEqualTo(3600);
  }

  @Test
  void aRestartClearsThePlotButNotTheCounts() {
    add(5, 0, 0, 0, "missed");
    add(0, 0, 0, 0, "ok");
    assertThat(history.frame(10).times()).containsExactly(0);
    assertThat(history.frame(10).faults()).containsEntry("missed", 1L);
  }

  @Test
  void endlessKindsOfFaultAreCountedTogether() {
    for (int i = 0; i < FaultCounts.KINDS + 100; i++) {
      add(i, 0, 0, 0, "fault" + i);
    }
    assertThat(history.frame(10).faults())
        .hasSize(FaultCounts.KINDS + 1)
        .containsEntry("other", 100L);
  }

  @Test
  void aNoisySensorIsPairedWithTheStateItReads() {
    assertThat(pairing(t -> Math.cos(t) + 0.5 * random.nextGaussian())).isEqualTo(1);
  }

  @Test
  void aSmoothSensorIsPairedDespiteASmallOffset() {
    assertThat(pairing(t -> Math.sin(t) + 0.05)).isZero();
  }

  @Test
  void aSensorInOtherUnitsIsNotPaired() {
    assertThat(pairing(t -> 3 * Math.sin(t) + 0.1 * random.nextGaussian())).isEqualTo(Pairing.NONE);
  }

  @Test
  void aSwitchedInputIsNotPaired() {
    assertThat(pairing(t -> Math.floor(t) % 2)).isEqualTo(Pairing.NONE);
  }

  /** Returns which of the states sin t and cos t a signal is found to track. */
  private int pairing(DoubleUnaryOperator signal) {
    for (int i = 0; i < 3000; i++) {
      double time = i / 100.0;
      boolean spike = i % 500 == 250;
      double value = spike ? 1e4 : signal.applyAsDouble(time);
      add(time, value, Math.sin(time), Math.cos(time), spike ? "rejected:z" : "ok");
    }
    return history.frame(10).signals().get(0).tracks();
  }

  private void add(double time, double z, double a, double b, String status) {
    history.add(new StreamRow(new double[] {time, z, a, b, 0.1, 0.1, Double.NaN}, status));
  }
}
