package dev.steadygain.hil.protocol;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowSink;
import dev.steadygain.output.WordRing;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Joins the loop to the link through two rings: cues in, rows out. In real time it never waits.
 *
 * <p>A tick takes its samples only if its row has room. So every row that is lost had no samples,
 * and the host can follow the filter across any gap.
 */
final class HilFrontend implements Frontend, RowSink {
  private static final long PAUSE_NANOS = 200_000;

  private final StartCommand start;
  private final WordRing cues;
  private final WordRing rows;
  private final @Nullable Loopback loopback;
  private final SampleSource circuit;
  private final RowWords layout;
  private final long[] cueWords;
  private final long[] rowWords;
  private final double[] cue;
  private final double[] wanted;
  private boolean ready;
  private long underruns;

  HilFrontend(
      Gains gains, StartCommand start, WordRing cues, WordRing rows, @Nullable Loopback loopback) {
    this.start = start;
    this.cues = cues;
    this.rows = rows;
    this.loopback = loopback;
    circuit = new SampleSource(gains);
    layout = new RowWords(gains.model());
    cueWords = new long[circuit.width()];
    rowWords = new long[layout.width()];
    cue = new double[circuit.width()];
    wanted = new double[gains.model().channels().size()];
  }

  @Override
  public void actuate(Filter filter) {
    ready = filter.ticks() < start.ticks() && fetch(filter.ticks());
    if (ready) {
      circuit.samples(cue, filter, wanted);
      if (loopback != null) {
        loopback.play(wanted);
      }
    }
  }

  /** Takes a tick's cue, passing over any whose ticks have gone by. */
  private boolean fetch(long tick) {
    while (cues.taken() <= tick) {
      if (!cues.poll(cueWords)) {
        if (start.mode() != HilMode.LOCKSTEP || Thread.currentThread().isInterrupted()) {
          return false;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    for (int i = 0; i < cue.length; i++) {
      cue[i] = Double.longBitsToDouble(cueWords[i]);
    }
    return true;
  }

  @Override
  public void sample(long tick, double[] samples, int[] faults) {
    if (!ready || !rows.hasRoom()) {
      underruns++;
      Arrays.fill(samples, Double.NaN);
      Arrays.fill(faults, RowWords.UNDERRUN);
    } else if (loopback != null) {
      loopback.read(tick, wanted, samples, faults);
    } else {
      System.arraycopy(wanted, 0, samples, 0, samples.length);
      Arrays.fill(faults, 0);
    }
  }

  @Override
  public void accept(Row row) {
    layout.encode(row, rowWords);
    rows.offer(rowWords);
  }

  long underruns() {
    return underruns;
  }
}
