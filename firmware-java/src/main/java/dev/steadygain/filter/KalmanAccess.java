package dev.steadygain.filter;

import dev.steadygain.gains.Gains;
import dev.steadygain.kalman.Posterior;
import java.util.Arrays;

/**
 * A filter whose blocks are all Kalman filters, opened up for fitting, checking and smoothing. Its
 * code is shared with any other that differs only in its numbers. A sensor is a place in {@link
 * Model#observations}.
 *
 * @hidden
 */
@SuppressWarnings({"exports", "InvalidBlockTag"}) // The linter does not know @hidden.
public final class KalmanAccess {
  private final Filter filter;
  private final KalmanBlock[] blocks;
  private final double[] memory;
  private final int[] records;

  public KalmanAccess(Gains gains) {
    filter = new Filter(gains, CompiledStep.Form.SHARED);
    blocks = Arrays.copyOf(filter.blocks, filter.blocks.length, KalmanBlock[].class);
    memory = filter.space.memory;
    records = new int[filter.space.observations.size()];
    for (KalmanBlock block : blocks) {
      for (int j = 0; j < block.sensors.length; j++) {
        records[block.gains.sensors()[j]] = block.recordOf(j);
      }
    }
  }

  public Filter filter() {
    return filter;
  }

  /** Takes samples at a time no earlier than the last. The gains must be those for time stamps. */
  public void stepAt(double seconds, double[] samples) {
    filter.stepAt(seconds, samples);
  }

  /** Passes over ticks at once, and starts again from the next samples. */
  public void forget(long ticks) {
    filter.jump(ticks);
    for (KalmanBlock block : blocks) {
      block.forget();
    }
  }

  /** Returns a sensor's last sample less its prediction when quiet, or NaN if that was not used. */
  public double innovation(int sensor) {
    return memory[records[sensor]];
  }

  public double innovationVariance(int sensor) {
    return memory[records[sensor] + 1];
  }

  /**
   * Returns the logarithm of the density of the last step's samples, with or without the beliefs.
   */
  public double logLikelihood(boolean withBeliefs) {
    double sum = 0;
    for (KalmanBlock block : blocks) {
      for (int j = 0; j < block.sensors.length; j++) {
        if (withBeliefs || !block.sensors[j].isBelief) {
          sum += block.mixture.logDensity(block.sensors[j], memory, block.recordOf(j));
        }
      }
    }
    return sum;
  }

  /** Returns the probability that no state is in a burst. */
  public double quietProbability() {
    double product = 1;
    for (KalmanBlock block : blocks) {
      product *= memory[block.regimeSlot];
    }
    return product;
  }

  /** Returns how often the arithmetic has overflowed or left a function's domain. */
  public long breakdowns() {
    return Arrays.stream(blocks).mapToLong(block -> block.breakdowns).sum();
  }

  /** Tells whether no sample has come for so long that further ticks without one change nothing. */
  public boolean isLost() {
    for (KalmanBlock block : blocks) {
      if (!block.isLost()) {
        return false;
      }
    }
    return true;
  }

  /** Returns the work of one step, counted in additions and multiplications. */
  public int cost() {
    return Arrays.stream(blocks).mapToInt(KalmanBlock::cost).sum();
  }

  public void read(int block, Posterior into) {
    blocks[block].read(into, filter.ticks() - 1);
  }

  /** Makes the filter report another posterior. It cannot go on from there. */
  public void show(int block, Posterior better) {
    blocks[block].show(better);
    filter.outputValues.invalidate();
  }
}
