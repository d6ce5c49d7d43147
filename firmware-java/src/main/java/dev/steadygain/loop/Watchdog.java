package dev.steadygain.loop;

import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.linux.UnixDatagram;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Speaks systemd's notify protocol from a thread of its own: ready after the first tick, then alive
 * for as long as ticks come. Outside a service it does nothing.
 */
public final class Watchdog implements AutoCloseable {
  private static final long STARTING_POLL_NANOS = 20_000_000;
  private static final long MAX_POLL_NANOS = 1_000_000_000;

  private final Consumer<String> warnings;
  private @Nullable Thread thread;
  private volatile boolean closed;
  private boolean warned;

  public Watchdog(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Starts to watch a loop of so many ticks a second, if systemd's variables ask for that. */
  public void start(Map<String, String> environment, LongSupplier ticks, double rate) {
    String socket = environment.getOrDefault("NOTIFY_SOCKET", "");
    if (socket.isEmpty()) {
      return;
    }
    if (!UnixDatagram.isAddress(socket)) {
      warnings.accept("NOTIFY_SOCKET names no Unix socket, so systemd hears nothing of this run.");
      return;
    }
    UnixDatagram ready = new UnixDatagram(socket, "READY=1");
    UnixDatagram alive = new UnixDatagram(socket, "WATCHDOG=1");
    UnixDatagram stopping = new UnixDatagram(socket, "STOPPING=1");
    long timeout = timeoutNanos(environment);
    Runnable watch =
        () -> {
          while (!closed && (ticks.getAsLong() == 0 || !send(ready))) {
            LockSupport.parkNanos(STARTING_POLL_NANOS);
          }
          feed(alive, timeout, ticks, new LoopLiveness(rate));
          send(stopping);
        };
    thread = new Thread(watch, "steadygain-watchdog");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns 0 if there is no watchdog, or it is another process's. */
  private static long timeoutNanos(Map<String, String> environment) {
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    String pid = environment.get("WATCHDOG_PID");
    boolean ours = pid == null || pid.equals(Long.toString(ProcessHandle.current().pid()));
    return ours && micros.matches("\\d{1,15}") ? 1000 * Long.parseLong(micros) : 0;
  }

  private void feed(UnixDatagram alive, long timeout, LongSupplier ticks, LoopLiveness pulse) {
    long poll = timeout == 0 ? MAX_POLL_NANOS : Math.min(timeout / 4, MAX_POLL_NANOS);
    while (!closed) {
      if (timeout > 0 && pulse.isAlive(ticks.getAsLong(), System.nanoTime())) {
        send(alive);
      }
      LockSupport.parkNanos(poll);
    }
  }

  private boolean send(UnixDatagram message) {
    int errno = message.send();
    if (errno != 0 && !warned) {
      warned = true;
      warnings.accept("systemd cannot be told of this run (" + Libc.describe(errno) + ").");
    }
    return errno == 0;
  }

  /** Says that the run is stopping, so that the time its last rows take is not held against it. */
  @Override
  public void close() {
    closed = true;
    if (thread != null) {
      LockSupport.unpark(thread);
      try {
        thread.join();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
