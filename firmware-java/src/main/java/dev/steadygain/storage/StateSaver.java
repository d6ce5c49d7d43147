package dev.steadygain.storage;

import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Saves a running filter now and then, and at the end. The tick only copies numbers when it is
 * asked to; a thread of its own writes them.
 */
public final class StateSaver implements AutoCloseable {
  private static final long INTERVAL_NANOS = 10_000_000_000L;
  private static final long POLL_NANOS = 50_000_000;

  private final StateFile file;
  private final Filter filter;
  private final Consumer<String> warnings;
  private final Thread thread = new Thread(this::keepSaving, "steadygain-state");

  // While a snapshot is wanted these are the tick's, and otherwise the thread's.
  private final double[] snapshot;
  private long takenAt;

  private volatile boolean wanted = true;
  private volatile boolean closed;
  private boolean failing;

  /** Has a fresh filter go on from the file, which stays the caller's to close. */
  public static StateSaver resuming(Filter filter, StateFile file, Consumer<String> warnings) {
    file.resume(filter, System.currentTimeMillis());
    return new StateSaver(file, filter, warnings);
  }

  private StateSaver(StateFile file, Filter filter, Consumer<String> warnings) {
    this.file = file;
    this.filter = filter;
    this.warnings = warnings;
    snapshot = new double[FilterAccess.snapshotSize(filter)];
    take(); // So that no tick has to load this code.
    takenAt = 0;
    thread.setDaemon(true);
    thread.start();
  }

  /** Call this on the loop's thread after each step. It neither waits nor allocates. */
  public void afterStep() {
    if (wanted) {
      take();
      wanted = false;
    }
  }

  private void take() {
    FilterAccess.save(filter, snapshot, 0);
    takenAt = System.currentTimeMillis();
  }

  private void keepSaving() {
    while (!closed) {
      if (wanted) {
        LockSupport.parkNanos(POLL_NANOS);
      } else {
        save();
        // Writing may have used up the wake-up that closing sends.
        if (!closed) {
          LockSupport.parkNanos(INTERVAL_NANOS);
        }
        wanted = true;
      }
    }
  }

  private void save() {
    try {
      file.save(snapshot, takenAt);
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        warnings.accept(
            file.path()
                + " cannot be saved ("
                + e.getMessage()
                + "), so a restart would go on from an older state. Check the disk.");
      }
      failing = true;
    }
  }

  /** Tells, after the end, whether the last state was lost. */
  public boolean hasFailed() {
    return failing;
  }

  /** Saves the last state, if there has been a step. Call this on the loop's thread. */
  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    if (takenAt != 0) {
      take();
      save();
    }
  }
}
