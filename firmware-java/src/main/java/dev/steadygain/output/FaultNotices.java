package dev.steadygain.output;

import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Reports each kind of hardware fault once for each channel, while the run goes on, so that a loose
 * wire does not wait for the summary. The tick only sets a bit; a thread of its own does the rest.
 */
public final class FaultNotices implements RowSink, AutoCloseable {
  private static final long POLL_NANOS = 250_000_000;
  private static final List<Status> WORTH_NOTICE =
      List.of(
          Status.RAIL,
          Status.STUCK,
          Status.BUS_ERROR,
          Status.MISO_HIGH,
          Status.MISO_LOW,
          Status.CHIP_RESET,
          Status.DAC_ERROR);

  private final List<Channel> channels;
  private final Consumer<String> warnings;
  private final AtomicIntegerArray seen;
  private final int[] reported;
  private volatile boolean closed;

  public FaultNotices(Model model, Consumer<String> warnings) {
    this.warnings = warnings;
    channels = model.channels();
    seen = new AtomicIntegerArray(channels.size());
    reported = new int[channels.size()];
  }

  public void start() {
    Thread thread = new Thread(this::watch, "steadygain-faults");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void accept(Row row) {
    for (int channel = 0; channel < reported.length; channel++) {
      if (row.status(channel) != 0) {
        seen.lazySet(channel, seen.get(channel) | row.status(channel));
      }
    }
  }

  private void watch() {
    while (!closed) {
      report();
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  void report() {
    for (int channel = 0; channel < reported.length; channel++) {
      int fresh = seen.get(channel) & ~reported[channel];
      reported[channel] |= fresh;
      for (int i = 0; i < WORTH_NOTICE.size(); i++) {
        Status status = WORTH_NOTICE.get(i);
        if (status.isIn(fresh)) {
          warnings.accept(
              channels.get(channel).name() + ": " + status.word() + " (" + status.meaning() + ").");
        }
      }
    }
  }

  /** What has not been reported by now is left to the summary. */
  @Override
  public void close() {
    closed = true;
  }
}
