package dev.steadygain.reference;

import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.filter.KalmanAccess;
import dev.steadygain.gains.Gains;
import dev.steadygain.kalman.Posterior;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates every row of a log from the whole log, on the forward pass of the board's Kalman
 * filter.
 *
 * <p>The memory does not grow with the log. Its samples wait in a file, and the filter's state is
 * kept only at the start of each chunk. A sweep from the last chunk to the first finds the smoothed
 * estimate at each of those starts, and a sweep the other way then works out each chunk again and
 * hands it over.
 */
public final class Smoother implements AutoCloseable {
  /** The numbers that one chunk's filter states may take. */
  private static final int CHUNK_NUMBERS = 1 << 20;

  // A record holds when its step was, whether it is a row, the samples, and the extras.
  private static final int WHEN = 0;
  private static final int IS_ROW = 1;
  private static final int SAMPLES = 2;

  /** Takes the smoothed rows in their order. */
  public interface Rows {
    /**
     * Takes a row, whose estimates {@link Smoother#filter} reports until this returns.
     *
     * @param when its tick or, at time stamps, its seconds
     */
    void accept(double when, double[] samples, double[] extras);
  }

  private final boolean atStamps;
  private final int states;
  private final int addedStates;
  private final KalmanAccess kalman;
  private final Filter filter;
  private final BackwardStep[] steps;
  private final double[] samples;
  private final double[] extras;
  private final int width;
  private final int snapshotSize;
  private final int chunkRows;
  private final double[] records;
  private final SpillFile spill;
  private final List<double[]> checkpoints = new ArrayList<>();

  /** The records in the last chunk. */
  private int filled;

  /**
   * Makes a smoother for rows on the model's ticks, or each at its own time.
   *
   * @param extras how many numbers of the caller's go along with each row
   */
  public Smoother(Model model, boolean atStamps, int extras) {
    Model white = ColouredNoise.asStates(model);
    Gains gains =
        atStamps
            ? KalmanDesign.quick(white, KalmanDesign.substeps(white), true)
            : KalmanDesign.gains(white);
    this.atStamps = atStamps;
    states = model.states().size();
    addedStates = white.states().size() - states;
    kalman = new KalmanAccess(gains);
    filter = kalman.filter();
    steps =
        gains.blocks().stream()
            .map(block -> new BackwardStep(white, block))
            .toArray(BackwardStep[]::new);
    samples = new double[model.channels().size()];
    this.extras = new double[extras];
    width = SAMPLES + samples.length + extras;
    snapshotSize = FilterAccess.snapshotSize(filter);
    chunkRows = Math.max(256, CHUNK_NUMBERS / snapshotSize);
    records = new double[chunkRows * width];
    spill = new SpillFile(records.length);
  }

  /**
   * Returns the filter: as it goes forward while rows are added, and smoothed within {@link Rows}.
   */
  public Filter filter() {
    return filter;
  }

  /**
   * Returns the place in that filter of one of the model's quantities. Coloured noise adds states.
   */
  public int placeOf(int quantity) {
    return quantity < states ? quantity : quantity + addedStates;
  }

  /** Adds the next tick's row. */
  public void step(double[] row, double[] carried) {
    add((double) filter.ticks(), true, row, carried);
  }

  /** Adds a row at a time no earlier than the last. */
  public void stepAt(double seconds, double[] row, double[] carried) {
    add(seconds, true, row, carried);
  }

  /** Passes over ticks that have no row, in bounded time. */
  public void skip(long ticks) {
    long end = filter.ticks() + ticks;
    double[] none = new double[samples.length];
    Arrays.fill(none, Double.NaN);
    while (filter.ticks() < end) {
      add((double) (kalman.isLost() ? end - 1 : filter.ticks()), false, none, extras);
    }
  }

  private void add(double when, boolean isRow, double[] row, double[] carried) {
    if (filled == chunkRows) {
      spill.write(checkpoints.size() - 1, records);
      filled = 0;
    }
    if (filled == 0) {
      checkpoints.add(new double[snapshotSize]);
      FilterAccess.save(filter, checkpoints.get(checkpoints.size() - 1), 0);
    }
    int at = filled * width;
    records[at + WHEN] = when;
    records[at + IS_ROW] = isRow ? 1 : 0;
    System.arraycopy(row, 0, records, at + SAMPLES, samples.length);
    System.arraycopy(carried, 0, records, at + SAMPLES + samples.length, extras.length);
    forward(filled++);
  }

  private void forward(int record) {
    double when = records[record * width + WHEN];
    System.arraycopy(records, record * width + SAMPLES, samples, 0, samples.length);
    if (atStamps) {
      kalman.stepAt(when, samples);
    } else {
      filter.skip((long) when - filter.ticks());
      filter.step(samples);
    }
  }

  /** Hands over every row, and tells what share of that work is done as it goes. */
  public void finish(Rows rows, DoubleConsumer progress) {
    int chunks = checkpoints.size();
    if (chunks > 1) {
      spill.write(chunks - 1, records);
    }
    double[] snapshots = new double[(chunks > 1 ? chunkRows : filled) * snapshotSize];
    Posterior[][] starts = new Posterior[chunks + 1][];
    for (int c = chunks - 1; c > 0; c--) {
      starts[c] = smoothChunk(c, starts[c + 1], snapshots);
      progress.accept((chunks - c) / (2.5 * chunks));
    }
    for (int c = 0; c < chunks; c++) {
      smoothChunk(c, starts[c + 1], snapshots);
      for (int k = 0; k < lengthOf(c); k++) {
        if (records[k * width + IS_ROW] == 1) {
          FilterAccess.restore(filter, snapshots, k * snapshotSize);
          System.arraycopy(records, k * width + SAMPLES, samples, 0, samples.length);
          System.arraycopy(records, k * width + SAMPLES + samples.length, extras, 0, extras.length);
          rows.accept(records[k * width + WHEN], samples, extras);
        }
      }
      progress.accept(0.4 + 0.6 * (c + 1) / chunks);
    }
  }

  /**
   * Hands over the rows so far, and goes on after ticks for which the device was off. The inputs of
   * that time are unknown, so nothing is smoothed across it.
   */
  public void resumeAfter(long ticks, Rows rows) {
    double[] last = new double[snapshotSize];
    FilterAccess.save(filter, last, 0);
    finish(rows, share -> {});
    checkpoints.clear();
    filled = 0;
    FilterAccess.restore(filter, last, 0);
    FilterAccess.resumeAfter(filter, ticks);
  }

  private int lengthOf(int chunk) {
    return chunk == checkpoints.size() - 1 ? filled : chunkRows;
  }

  /** Fills in the smoothed filter at each of a chunk's steps, and returns each block's first. */
  private Posterior[] smoothChunk(int chunk, Posterior @Nullable [] after, double[] snapshots) {
    if (checkpoints.size() > 1) {
      spill.read(chunk, records);
    }
    FilterAccess.restore(filter, checkpoints.get(chunk), 0);
    for (int k = 0; k < lengthOf(chunk); k++) {
      forward(k);
      FilterAccess.save(filter, snapshots, k * snapshotSize);
    }
    Posterior[][] alternating = {newPosteriors(), newPosteriors()};
    Posterior[] next = after;
    for (int k = lengthOf(chunk) - 1; k >= 0; k--) {
      Posterior[] now = alternating[k % 2];
      FilterAccess.restore(filter, snapshots, k * snapshotSize);
      for (int b = 0; b < steps.length; b++) {
        kalman.read(b, now[b]);
        if (next != null) {
          steps[b].smooth(now[b], next[b], atStamps);
          kalman.show(b, now[b]);
        }
      }
      FilterAccess.save(filter, snapshots, k * snapshotSize);
      next = now;
    }
    return alternating[0];
  }

  private Posterior[] newPosteriors() {
    return Arrays.stream(steps).map(BackwardStep::newPosterior).toArray(Posterior[]::new);
  }

  @Override
  public void close() {
    spill.close();
  }
}
