package dev.steadygain.hal.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ClockTest {
  static List<Clock> clocks() {
    return List.of(Clock.precise(), Clock.lowPower());
  }

  @ParameterizedTest
  @MethodSource("clocks")
  void neverWakesEarlyEvenWhenUnparked(Clock clock) {
    for (long wait : new long[] {-1000, 10_000, 300_000, 3_000_000}) {
      LockSupport.unpark(Thread.currentThread());
      long deadline = clock.nanos() + wait;
      clock.waitUntil(deadline);
      assertThat(clock.nanos() - deadline).isNotNegative();
    }
  }

  @ParameterizedTest
  @MethodSource("clocks")
  void anInterruptEndsTheWaitAndStaysSet(Clock clock) {
    long deadline = clock.nanos() + TimeUnit.MINUTES.toNanos(2);
    Thread.currentThread().interrupt();

    clock.waitUntil(deadline);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(clock.nanos() - deadline).isNegative();
  }
}
