package dev.steadygain.loop;

import dev.steadygain.acquisition.SimulatedBoard;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowSink;
import org.HdrHistogram.Histogram;

/**
 * Times a filter's step alone. A simulated run supplies batches of samples, so that the timed
 * filter follows one unbroken path, on which its guards act as they do in use.
 */
public final class StepTimer implements RowSink {
  private static final int BATCH = 500;
  private static final int CALLS_TO_COMPILE = 2000;

  private final Filter filter;
  private final double[][] batch;
  private final Histogram batchNanos = new Histogram(3);
  private final Loop source;
  private final long end;
  private int filled;

  private StepTimer(Gains gains, double seconds) {
    filter = Filter.of(gains);
    batch = new double[BATCH][filter.channels().size()];
    source = new Loop(gains, new SimulatedBoard(gains, 1), new VirtualClock(), this);
    end = System.nanoTime() + (long) (seconds * 1e9);
  }

  /** Returns the nanoseconds of a step in the median batch, after about so many seconds. */
  public static double nanos(Gains gains, double seconds) {
    StepTimer timer = new StepTimer(gains, seconds);
    // A slow board makes too few batches for the JVM to compile their loop unprompted.
    for (int call = 0; call < CALLS_TO_COMPILE; call++) {
      timer.stepThrough(0);
    }
    timer.source.run(Loop.FOREVER);
    return (double) timer.batchNanos.getValueAtPercentile(50) / BATCH;
  }

  @Override
  public void accept(Row row) {
    for (int channel = 0; channel < batch[filled].length; channel++) {
      batch[filled][channel] = row.sample(channel);
    }
    if (++filled == BATCH) {
      filled = 0;
      timeBatch();
    }
  }

  private void stepThrough(int rows) {
    for (int row = 0; row < rows; row++) {
      filter.step(batch[row]);
    }
  }

  private void timeBatch() {
    long start = System.nanoTime();
    stepThrough(BATCH);
    long now = System.nanoTime();
    batchNanos.recordValue(now - start);
    if (now - end > 0) {
      source.stop();
    }
  }
}
