package dev.steadygain.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PulseTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void aSlowLoopIsAliveUntilItsNextTickIsOverdue() {
    Pulse pulse = new Pulse(1 / 60.0);

    assertThat(pulse.isAlive(0, SECOND)).isFalse();
    assertThat(pulse.isAlive(1, 2 * SECOND)).isTrue();
    assertThat(pulse.isAlive(1, 61 * SECOND)).isTrue();
    assertThat(pulse.isAlive(1, 63 * SECOND)).isFalse();
    assertThat(pulse.isAlive(2, 64 * SECOND)).isTrue();
  }
}
