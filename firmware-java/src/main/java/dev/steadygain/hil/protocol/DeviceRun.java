package dev.steadygain.hil.protocol;

import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.loop.Lateness;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.loop.WarmUp;
import dev.steadygain.output.WordRing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One run on the device. The loop has a thread to itself, and a second sets it up and carries its
 * rows to the host. Neither makes garbage once the loop has begun.
 */
final class DeviceRun {
  private static final long BRISK_POLL_NANOS = 500_000;
  private static final long CALM_POLL_NANOS = 5_000_000;
  private static final int REHEARSED_TICKS = 1000;

  /** Room for the rows of a stall, which come all at once. */
  private static final int SPARE_ROWS = 4096;

  private final Gains gains;
  private final StartCommand start;
  private final HilDevice station;
  private final FrameWriter host;
  private final WordRing cues;
  private final WordRing rows;
  private final long[] cue;
  private final long[] row;
  private final ByteBuffer batch = ByteBuffer.allocate(FrameWriter.BATCH_BYTES);
  private final Thread carrier = new Thread(this::conduct, "steadygain-link");
  private volatile boolean abandoned;
  private volatile boolean over;
  private volatile @Nullable RuntimeException loopFailure;

  DeviceRun(Gains gains, StartCommand start, HilDevice station, FrameWriter host) {
    this.gains = gains;
    this.start = start;
    this.station = station;
    this.host = host;
    cue = new long[new SampleSource(gains).width()];
    row = new long[new RowWords(gains.model()).width()];
    cues = new WordRing(start.window(), cue.length);
    rows = new WordRing(start.window() + SPARE_ROWS, row.length);
  }

  void begin() {
    carrier.setDaemon(true);
    carrier.start();
  }

  /** Queues cues. The ring is full only of late ones, which the next tick throws away. */
  void take(ByteBuffer payload) {
    while (payload.remaining() >= Long.BYTES * cue.length) {
      for (int i = 0; i < cue.length; i++) {
        cue[i] = payload.getLong();
      }
      while (!over && !cues.offer(cue)) {
        LockSupport.parkNanos(BRISK_POLL_NANOS);
      }
    }
  }

  /** Returns a count that rises for as long as the run has work from the host. */
  long progress() {
    // In real time, rows keep coming after the cues have stopped.
    return cues.taken() + (start.mode() == HilMode.LOCKSTEP ? rows.taken() : 0);
  }

  double secondsPerTick() {
    return start.mode() == HilMode.LOCKSTEP ? 0 : gains.model().period();
  }

  /** Stops the run and lets it release the converters. Returns whether it was cut short. */
  boolean abandon() throws InterruptedException {
    boolean running = !over;
    abandoned = true;
    carrier.join(2000);
    return running;
  }

  private void conduct() {
    try {
      try {
        DeviceSummary summary = run();
        over = true;
        if (!abandoned) {
          host.send(FrameType.SUMMARY, summary.encode());
        }
      } catch (RuntimeException e) {
        over = true;
        LinkServer.refuse(host, e);
      }
    } catch (IOException hostHasGone) {
      over = true;
    }
  }

  private DeviceSummary run() throws IOException {
    boolean timed = start.mode() != HilMode.LOCKSTEP;
    try (Loopback loopback = start.mode() == HilMode.ANALOG ? new Loopback(gains, station) : null) {
      HilFrontend feed = new HilFrontend(gains, start, cues, rows, loopback);
      Clock clock = timed ? station.clock(gains.model().rate()) : new VirtualClock();
      Loop loop = new Loop(gains, feed, clock, feed);
      if (timed) {
        warmUp();
        while (cues.added() < Math.min(start.window(), start.ticks()) && !abandoned) {
          LockSupport.parkNanos(CALM_POLL_NANOS);
        }
      }
      carry(loop, timed);
      Lateness late = loop.lateness();
      return new DeviceSummary(
          loop.missed(),
          feed.underruns(),
          late.percentileMicros(50),
          late.percentileMicros(99),
          late.maxMicros());
    }
  }

  private void warmUp() {
    WordRing spareCues = new WordRing(REHEARSED_TICKS, cue.length);
    long[] zeros = new long[cue.length];
    for (int tick = 0; tick < REHEARSED_TICKS - 1; tick++) {
      spareCues.offer(zeros);
    }
    HilFrontend spare =
        new HilFrontend(gains, start, spareCues, new WordRing(REHEARSED_TICKS, row.length), null);
    new Loop(gains, spare, new VirtualClock(), spare).run(REHEARSED_TICKS);
    WarmUp.run(gains);
  }

  private void carry(Loop loop, boolean timed) throws IOException {
    Thread ticker = new Thread(() -> tick(loop, timed), "steadygain-loop");
    ticker.setDaemon(true);
    ticker.start();
    try {
      while (ticker.isAlive() && !abandoned) {
        sendRows();
        LockSupport.parkNanos(timed ? CALM_POLL_NANOS : BRISK_POLL_NANOS);
      }
    } finally {
      // The converters must not be closed under a tick.
      while (ticker.isAlive()) {
        loop.stop();
        LockSupport.parkNanos(BRISK_POLL_NANOS);
      }
    }
    RuntimeException failure = loopFailure;
    if (failure != null) {
      throw failure;
    }
    if (!abandoned) {
      sendRows();
    }
  }

  private void tick(Loop loop, boolean timed) {
    try {
      if (timed) {
        station.tuneThisThread();
      }
      loop.run(start.ticks());
    } catch (RuntimeException e) {
      loopFailure = e;
    }
  }

  private void sendRows() throws IOException {
    long waiting = rows.added() - rows.taken();
    while (waiting-- > 0 && rows.poll(row)) {
      for (long word : row) {
        batch.putLong(word);
      }
      if (waiting == 0 || batch.remaining() < Long.BYTES * row.length) {
        host.send(FrameType.ROWS, batch);
        batch.clear();
      }
    }
  }
}
