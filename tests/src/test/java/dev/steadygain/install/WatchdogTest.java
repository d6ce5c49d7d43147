package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.loop.Watchdog;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.SynchronousQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WatchdogTest {
  private final String address = "@steadygain-test-" + UUID.randomUUID();
  private final SynchronousQueue<Long> counts = new SynchronousQueue<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  /** Each look at the loop waits for the test to answer it, so no timing matters. */
  private long look() {
    try {
      return counts.take();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private void answer(long... ticks) throws InterruptedException {
    for (long count : ticks) {
      counts.put(count);
    }
  }

  @Test
  void itIsFedOnlyWhileTicksAdvance() throws InterruptedException {
    try (NotifySocket systemd = new NotifySocket(address)) {
      new Watchdog(warnings::add)
          .start(Map.of("NOTIFY_SOCKET", address, "WATCHDOG_USEC", "4000"), this::look, 1e9);

      answer(0, 0, 0);
      assertThat(systemd.messages()).isEmpty();
      answer(1, 2, 3, 3, 3, 3, 3);
      assertThat(systemd.messages()).containsExactly("READY=1", "WATCHDOG=1", "WATCHDOG=1");
      answer(4, 4);
      assertThat(systemd.messages()).hasSize(4).endsWith("WATCHDOG=1");
      assertThat(warnings).isEmpty();
    }
  }
}
