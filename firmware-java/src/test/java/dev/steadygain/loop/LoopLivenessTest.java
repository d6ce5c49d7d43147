package dev.steadygain.loop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LoopLivenessTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void aSlowLoopIsAliveUntilItsNextTickIsOverdue() {
    LoopLiveness pulse = new LoopLiveness(1 / 60.0);

    assertThat(pulse.isAlive(0, SECOND)).isFalse();
    assertThat(pulse.isAlive(1, 2 * SECOND)).isTrue();
    assertThat(pulse.isAlive(1, 61 * SECOND)).isTrue();
    assertThat(pulse.isAlive(1, 63 * SECOND)).isFalse();
    assertThat(pulse.isAlive(2, 64 * SECOND)).isTrue();
  }
}
