package dev.steadygain.acquisition;

import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import java.util.concurrent.locks.LockSupport;

/**
 * Reads a source away from the tick, and aims to finish each read shortly before the tick that
 * wants it. The two share only atomic words, so the tick never wakes this thread or waits for it.
 *
 * <p>A source that can block is read here for good. One that is quick as a rule is only lent, while
 * it fails or is slow, and goes back to the tick when it is sound again.
 */
final class SourceThread {
  /** Covers a late wake-up on a busy board. */
  private static final long MARGIN_NANOS = 20_000_000;

  private static final long SHORTEST_NAP_NANOS = 100_000;
  private static final long LONGEST_NAP_NANOS = 10_000_000;
  private static final long CLOSING_MILLIS = 300;
  private static final int SOUND_READS = 3;

  private final Source source;
  private final SourceReader reader;
  private final LatestReading latest;
  private final boolean forGood;
  private final long periodNanos;
  private final long spanNanos;
  private final long napNanos;
  private final Thread thread;
  private volatile boolean hasSource;
  private volatile boolean closed;
  private volatile long wantedAt = System.nanoTime();
  private volatile long readNanos;
  private int soundReads;

  /** Takes over the closing of the source, which must not happen under a read. */
  SourceThread(WiredSource wired, Source source, double rate, boolean forGood) {
    this.source = source;
    this.forGood = forGood;
    hasSource = forGood;
    reader = new SourceReader(source, wired.pins().size(), rate);
    latest = new LatestReading(wired.pins().size());
    periodNanos = Math.max(1, (long) (1e9 / rate));
    spanNanos = (long) Math.min(1e18, 1e9 * wired.every() / rate);
    napNanos = Math.max(SHORTEST_NAP_NANOS, Math.min(periodNanos / 4, LONGEST_NAP_NANOS));
    thread = new Thread(this::run, "steadygain-source-" + wired.name());
    thread.setDaemon(true);
    thread.start();
  }

  /** Tells whether the source is this thread's, so that the tick must leave it alone. */
  boolean hasSource() {
    return hasSource;
  }

  /** Lends the source to this thread. */
  void lend() {
    wantedAt = System.nanoTime();
    hasSource = true;
  }

  boolean hasReading() {
    return latest.isFresh();
  }

  /** Takes a reading if there is a new one, and asks for the next in so many ticks. */
  boolean take(double[] values, ReadStatus[] outcomes, long ticksToNext) {
    if (!latest.isFresh()) {
      return false;
    }
    wantedAt = System.nanoTime() + ticksToNext * periodNanos;
    return latest.take(values, outcomes);
  }

  /** Returns the time that a recent read took, at worst. */
  long readNanos() {
    return readNanos;
  }

  private void run() {
    long origin = System.nanoTime();
    long lastRead = origin;
    try (source) {
      while (!closed) {
        long now = System.nanoTime();
        if (!hasSource) {
          LockSupport.parkNanos(LONGEST_NAP_NANOS);
        } else if (latest.isFresh() && now - lastRead < spanNanos + periodNanos) {
          // Unless the loop has stalled or not begun, it takes the reading before this time is up.
          LockSupport.parkNanos(Math.max(napNanos, Math.min(wantedAt - now, spanNanos)));
        } else if (now - startAt() < 0) {
          LockSupport.parkNanos(startAt() - now);
        } else if (read((now - origin) / periodNanos)) {
          lastRead = System.nanoTime();
        } else {
          LockSupport.parkNanos(napNanos);
        }
      }
    }
  }

  private long startAt() {
    return wantedAt - MARGIN_NANOS - readNanos - readNanos / 2;
  }

  /** Returns whether the read brought news, good or bad. */
  private boolean read(long tick) {
    long start = System.nanoTime();
    if (!reader.read(tick)) {
      return false;
    }
    long took = System.nanoTime() - start;
    boolean failed = reader.count(ReadStatus.BUS_ERROR) > 0;
    boolean news = reader.count(ReadStatus.NOT_FRESH) < reader.outcomes.length;
    if (news) {
      readNanos = failed ? readNanos : Math.max(took, readNanos - readNanos / 4);
      latest.put(reader.values, reader.outcomes);
    }
    soundReads = failed || took > periodNanos / 2 ? 0 : Math.min(soundReads + 1, SOUND_READS);
    if (!forGood && soundReads == SOUND_READS) {
      soundReads = 0;
      hasSource = false;
    }
    return news;
  }

  /** Waits briefly for the source to be closed: a read may be blocked for good. */
  void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(CLOSING_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
