package dev.steadygain.filter;

import dev.steadygain.expression.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Decides which of a block's samples to use, and notes each sensor's faults. */
final class SampleScreen {
  private final FilterMemory space;
  private final int[] faults;
  private final int[] channels;
  private final double[] gates;
  private final int[] outliers;
  private final boolean[][] readsSameState;
  private final int patience;

  /** The channels whose faults speak for the block: its devices, or else its inputs. */
  private final int[] statusChannels;

  /** The channels of which any one keeps the block from being lost. */
  private final int[] keepAliveChannels;

  /**
   * After so many ticks with no sample the block is given up as lost, so that any gap ends quickly.
   */
  private final long longestGap;

  private boolean lost;

  /**
   * Screens these of the model's observations.
   *
   * @param reads what each reads, which tells those that can overrule one another
   * @param inputs those that drive the block, if it can go on by them alone
   * @param tickCost the additions and multiplications in a tick that has no sample
   */
  SampleScreen(
      FilterMemory space, int[] sensors, List<Expression> reads, int[] inputs, long tickCost) {
    int count = sensors.length;
    this.space = space;
    faults = space.faults;
    patience = space.model.filter().gatePatience();
    channels = new int[count];
    gates = new double[count];
    outliers = new int[count];
    readsSameState = new boolean[count][count];
    int[] heard = new int[count + inputs.length];
    int devices = 0;
    for (int j = 0; j < count; j++) {
      channels[j] = space.inputs + sensors[j];
      gates[j] = isBelief(j) ? Double.POSITIVE_INFINITY : space.observations.get(sensors[j]).gate();
      if (!isBelief(j)) {
        heard[devices++] = channels[j];
      }
    }
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        readsSameState[j][k] =
            k != j && !isBelief(k) && reads.get(k).variables().equals(reads.get(j).variables());
      }
    }
    System.arraycopy(inputs, 0, heard, devices, inputs.length);
    keepAliveChannels =
        devices + inputs.length > 0
            ? Arrays.copyOf(heard, devices + inputs.length)
            : IntStream.range(0, space.noSamples.length).toArray();
    statusChannels = devices > 0 ? Arrays.copyOf(heard, devices) : keepAliveChannels;
    long longest = Math.max(1000, Math.min(1_000_000, 2_000_000_000 / Math.max(1, tickCost)));
    for (int channel : keepAliveChannels) {
      longest = Math.max(longest, 10L * space.arrivals.channels[channel].every);
    }
    longestGap = longest;
  }

  /** Returns the place of one of the block's sensors among the samples. */
  int channel(int sensor) {
    return channels[sensor];
  }

  boolean isBelief(int sensor) {
    return channels[sensor] >= space.noSamples.length;
  }

  boolean hasGate(int sensor) {
    return gates[sensor] < Double.POSITIVE_INFINITY;
  }

  /** Returns the largest innovation that passes the gate. */
  double limit(int sensor, double innovationVariance) {
    return gates[sensor] * Math.sqrt(innovationVariance);
  }

  /** Starts a tick. Returns false if the block was lost, and this tick brings it nothing either. */
  boolean begin() {
    boolean wasLost = lost;
    double silence = Double.POSITIVE_INFINITY;
    for (int channel : keepAliveChannels) {
      silence = Math.min(silence, space.arrivals.channels[channel].silence);
    }
    lost = space.onGrid && silence >= longestGap;
    if (wasLost && lost) {
      flagAll(Fault.WAITING);
    }
    return !(wasLost && lost);
  }

  boolean isLost() {
    return lost;
  }

  long longestGap() {
    return longestGap;
  }

  void noteGate(int sensor, boolean passed) {
    outliers[sensor] = passed ? 0 : Math.min(outliers[sensor] + 1, patience);
    flag(sensor, passed ? 0 : Fault.REJECTED.bit());
  }

  /** Tells whether one more outlier would be believed. */
  boolean isOutOfPatience(int sensor) {
    return outliers[sensor] + 1 >= patience;
  }

  /** Has the next outlier believed at once, as the estimate is known to be out of date. */
  void losePatience(int sensor) {
    outliers[sensor] = hasGate(sensor) ? patience : 0;
  }

  /**
   * Tells whether a rejected sensor has disagreed for so long that the estimate must be the one at
   * fault, and if so takes the rejection back.
   */
  boolean believe(int sensor) {
    if (outliers[sensor] < patience || !has(sensor, Fault.REJECTED) || isOverruled(sensor)) {
      return false;
    }
    outliers[sensor] = 0;
    faults[channels[sensor]] &= ~Fault.REJECTED.bit();
    flag(sensor, Fault.RESTARTED.bit());
    return true;
  }

  /** Tells whether a sensor in good standing reads the same states. */
  boolean isOverruled(int sensor) {
    for (int other = 0; other < channels.length; other++) {
      if (readsSameState[sensor][other] && faults[channels[other]] == 0 && outliers[other] == 0) {
        return true;
      }
    }
    return false;
  }

  boolean isUsable(int sensor) {
    return !Double.isNaN(space.samples[channels[sensor]]) && !has(sensor, Fault.REJECTED);
  }

  private boolean has(int sensor, Fault fault) {
    return (faults[channels[sensor]] & fault.bit()) != 0;
  }

  /** Tells whether nothing is wrong, though a slow sensor may have had nothing to say. */
  boolean isFaultless() {
    int all = 0;
    for (int channel : statusChannels) {
      all |= faults[channel];
    }
    for (int run : outliers) {
      all |= run;
    }
    return all == 0;
  }

  /** Tells whether every sensor gave a sample, and nothing is wrong. */
  boolean isClean() {
    for (int channel : channels) {
      if (faults[channel] != 0 || Double.isNaN(space.samples[channel])) {
        return false;
      }
    }
    return isFaultless();
  }

  void flag(int sensor, int bits) {
    faults[channels[sensor]] |= bits;
  }

  void flagAll(Fault fault) {
    for (int channel : statusChannels) {
      faults[channel] |= fault.bit();
    }
  }

  void unflagAll(Fault fault) {
    for (int channel : statusChannels) {
      faults[channel] &= ~fault.bit();
    }
  }

  void reset() {
    Arrays.fill(outliers, 0);
    lost = false;
  }

  void snapshot(Snapshot snapshot) {
    snapshot.of(outliers);
    lost = snapshot.of(lost);
  }
}
