package dev.steadygain.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.cli.device.Walks;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.output.Lines;
import dev.steadygain.output.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoopTest {
  private static final long PERIOD = 10_000_000;
  private static final Gains GAINS = Walks.one(100, "");

  private final VirtualClock clock = new VirtualClock();
  private final List<Long> sampledAt = new ArrayList<>();
  private final Lines lines = new Lines(GAINS.model());

  /** Runs a loop whose sensor reads 8, and whose ticks each take as long as the function says. */
  private Loop run(Gains gains, long ticks, LongUnaryOperator nanosOfTick) {
    Frontend frontend =
        (tick, samples, faults) -> {
          sampledAt.add(clock.nanos());
          samples[0] = 8;
          faults[0] = 0;
          clock.advance(nanosOfTick.applyAsLong(tick));
        };
    Loop loop = new Loop(gains, frontend, clock, lines);
    loop.run(ticks);
    return loop;
  }

  private List<Double> sampledAtPeriods() {
    return sampledAt.stream().map(time -> (double) (time - sampledAt.get(0)) / PERIOD).toList();
  }

  @Test
  void eachTickSamplesStepsAndWritesARow() {
    Loop loop = run(GAINS, 3, tick -> PERIOD * 9 / 10);

    assertThat(lines.all()).containsExactly("0,8,4,1,ok", "0.01,8,6,1,ok", "0.02,8,7,1,ok");
    assertThat(sampledAtPeriods()).containsExactly(0.0, 1.0, 2.0);
    assertThat(loop.missed()).isZero();
    assertThat(loop.lateness().maxMicros()).isZero();
  }

  /** Monotonic time has no fixed origin, and may even wrap. The loop has no other time. */
  @ParameterizedTest
  @ValueSource(longs = {0, -3_600_000_000_000L, Long.MAX_VALUE - 4 * PERIOD})
  void aStallCausesNoBurstAndKeepsTheGrid(long origin) {
    clock.advance(origin);
    Loop loop = run(GAINS, 10, tick -> tick == 2 ? PERIOD * 11 / 2 : 0);

    assertThat(sampledAtPeriods()).containsExactly(0.0, 1.0, 2.0, 7.5, 8.0, 9.0);
    assertThat(loop.ticks()).isEqualTo(10);
    assertThat(loop.missed()).isEqualTo(4);
    assertThat(loop.faults().count(0, Status.MISSED)).isEqualTo(4);
    assertThat(loop.lateness().maxMicros()).isEqualTo(45_000);
    assertThat(lines.numbers(0)).containsExactly(0, .01, .02, .03, .04, .05, .06, .07, .08, .09);
    assertThat(lines.all().get(3)).isEqualTo("0.03,,7,1.4142135623730951,missing missed");
    assertThat(lines.all().get(6)).isEqualTo("0.06,,7,2.23606797749979,missing missed");
    // Five periods have taken P from 1 to 6, so the gain is 6/(6 + 2).
    assertThat(lines.numbers(2)[7]).isCloseTo(7.75, within(1e-12));
  }

  @Test
  void aLateTickIsStillTakenUntilTheNextIsDue() {
    Loop loop = run(GAINS, 3, tick -> tick == 0 ? 2 * PERIOD - 1 : 0);

    assertThat(loop.missed()).isZero();
    assertThat(sampledAt).hasSize(3);
  }

  @Test
  void aPeriodOfNoWholeNanosecondsDoesNotDrift() {
    run(Walks.one(3, ""), 30_001, tick -> 0);

    assertThat(sampledAt.get(30_000) - sampledAt.get(0)).isCloseTo(10_000_000_000_000L, within(1L));
  }

  @Test
  void aBoardTooSlowForItsRateTakesWhatSamplesItCan() {
    Loop loop = run(GAINS, 30, tick -> 3 * PERIOD);

    assertThat(sampledAt).hasSize(10);
    assertThat(loop.missed()).isEqualTo(20);
    assertThat(lines.all()).hasSize(30);
  }

  @Test
  void aStallOfADayWritesRowsOnlyForItsEnd() {
    long day = 8_640_000;
    Loop loop = run(GAINS, day + 2, tick -> tick == 0 ? day * PERIOD : 0);

    assertThat(loop.missed()).isEqualTo(day - 1);
    assertThat(loop.faults().count(0, Status.MISSED)).isEqualTo(day - 1);
    assertThat(lines.all()).hasSize(1 + 4096 + 2).last().asString().startsWith("86400.01,8,8,");
  }

  @Test
  void latenessIsReportedByPercentile() {
    Loop loop = run(GAINS, 1000, tick -> tick % 50 == 0 ? PERIOD + 250_000 : 0);

    assertThat(loop.lateness().percentileMicros(50)).isZero();
    assertThat(loop.lateness().percentileMicros(99)).isEqualTo(250);
  }

  @Test
  @Timeout(60)
  void stopDoesNotWaitForTheNextDeadline() throws InterruptedException {
    CountDownLatch ticked = new CountDownLatch(1);
    Loop loop =
        new Loop(
            Walks.one(0.001, ""),
            (tick, samples, faults) -> samples[0] = 8,
            Clock.precise(),
            row -> ticked.countDown());
    Thread thread = new Thread(() -> loop.run(Loop.FOREVER));
    thread.start();
    ticked.await();

    loop.stop();
    thread.join();

    assertThat(loop.ticks()).isEqualTo(1);
  }

  @Test
  void aLoopStoppedBeforeItsStartTakesNoSample() {
    Loop loop = new Loop(GAINS, (tick, samples, faults) -> sampledAt.add(tick), clock, lines);

    loop.stop();
    loop.run(Loop.FOREVER);

    assertThat(sampledAt).isEmpty();
    assertThat(Thread.interrupted()).isFalse();
  }
}
