package dev.steadygain.montecarlo;

import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** Runs one task on every core. */
final class Workers {
  private Workers() {}

  /** Waits for all copies of the task, and throws the first failure as it is. */
  static void run(Runnable task) {
    AtomicReference<RuntimeException> failure = new AtomicReference<>();
    IntStream.range(0, Runtime.getRuntime().availableProcessors())
        .parallel()
        .forEach(
            worker -> {
              try {
                task.run();
              } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
              }
            });
    if (failure.get() != null) {
      throw failure.get();
    }
  }
}
