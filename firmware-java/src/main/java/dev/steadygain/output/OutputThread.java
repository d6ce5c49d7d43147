package dev.steadygain.output;

import dev.steadygain.model.Model;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Carries every nth row from the loop to one output, through a ring and a thread of its own. An
 * output that blocks or fails loses rows, and delays nothing else.
 */
final class OutputThread implements RowSink {
  /** The thread polls, because waking it would cost the tick a system call. */
  private static final long POLL_NANOS = 20_000_000;

  private static final long BRISK_POLL_NANOS = 2_000_000;
  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long MAX_DRAIN_NANOS = 8_000_000_000L;

  private static final int MAX_RING_BYTES = 4 << 20;

  private final RowOutput output;
  private final int every;
  private final WordRing ring;
  private final Row row;
  private volatile boolean finishing;
  private volatile boolean failed;
  private volatile boolean readerGone;
  private volatile boolean patient;
  private volatile boolean failing;
  private final Thread thread = new Thread(this::carry, "steadygain-output");
  private final Consumer<String> warnings;
  private Runnable onReaderGone = () -> {};
  private long overflow;

  /** The first tick whose row is carried, which after a resumed start is not 0. */
  private long firstTick = -1;

  OutputThread(Model model, double rate, RowOutput output, int every, Consumer<String> warnings) {
    this.output = output;
    this.every = every;
    this.warnings = warnings;
    row = new Row(model);
    int fitting = MAX_RING_BYTES / (Long.BYTES * row.words.length);
    ring =
        new WordRing((int) Math.min(Math.max(8192, 8 * rate / every), fitting), row.words.length);
  }

  void start(Runnable onReaderGone) {
    this.onReaderGone = onReaderGone;
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void accept(Row row) {
    if (firstTick < 0) {
      firstTick = Status.RESUMED.isIn(row.status(0)) ? row.tick() : 0;
    }
    if (every == 1 || (row.tick() - firstTick) % every == 0) {
      while (!ring.hasRoom() && isWorthWaitingFor()) {
        LockSupport.unpark(thread);
        LockSupport.parkNanos(BRISK_POLL_NANOS);
      }
      overflow += ring.offer(row.words) ? 0 : 1;
    }
  }

  void setPatient(boolean patient) {
    this.patient = patient;
  }

  private boolean isWorthWaitingFor() {
    return patient && !failing && thread.isAlive();
  }

  private void carry() {
    try (output) {
      boolean last;
      do {
        last = finishing;
        failing = !drain();
        long pause = failing ? RETRY_NANOS : ring.taken() == 0 ? BRISK_POLL_NANOS : POLL_NANOS;
        if (!finishing && !readerGone) {
          LockSupport.parkNanos(pause);
        }
      } while (!last && !readerGone);
    } catch (IOException e) {
      fail("cannot be written (" + e.getMessage() + ")");
    } catch (RuntimeException e) {
      fail("cannot be written (" + e + ")");
    }
  }

  private boolean drain() {
    try {
      while (ring.poll(row.words)) {
        output.write(row);
      }
      output.flush();
      return true;
    } catch (RowOutput.ReaderGoneException e) {
      readerGone = true;
      onReaderGone.run();
    } catch (IOException e) {
      fail("cannot be written (" + e.getMessage() + "). Rows are lost until it can");
    }
    return false;
  }

  private void fail(String complaint) {
    if (!failed) {
      failed = true;
      warnings.accept(output.name() + " " + complaint + ".");
    }
  }

  void finish() throws InterruptedException {
    finishing = true;
    if (thread.getState() == Thread.State.NEW) {
      carry();
      return;
    }
    LockSupport.unpark(thread);
    while (isWorthWaitingFor()) {
      thread.join(POLL_NANOS / 1_000_000);
    }
    long end = System.nanoTime() + MAX_DRAIN_NANOS;
    long before;
    do {
      before = output.delivered();
      thread.join(output.patienceMillis());
    } while (thread.isAlive() && output.delivered() > before && System.nanoTime() - end < 0);
    if (thread.isAlive()) {
      fail("is blocked, so its last rows are lost. Check what reads it");
    }
  }

  long dropped(long ticks) {
    return readerGone ? overflow : (ticks + every - 1) / every - output.delivered();
  }

  boolean hasFailed() {
    return failed;
  }
}
