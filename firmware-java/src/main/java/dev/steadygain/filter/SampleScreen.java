package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Sensor;
import java.util.Arrays;

/** Decides which of a block's samples to use, and notes each sensor's faults. */
final class SampleScreen {
  private final int[] faults;
  private final int[] channels;
  private final double[] gates;
  private final int[] outliers;
  private final boolean[][] readsSameState;
  private final int patience;
  private final MissingRuns absences;

  SampleScreen(BlockGains gains, FilterMemory space) {
    int count = gains.sensors().length;
    faults = space.faults;
    patience = space.model.filter().gatePatience();
    channels = new int[count];
    gates = new double[count];
    outliers = new int[count];
    readsSameState = new boolean[count][count];
    absences = new MissingRuns(count);
    for (int j = 0; j < count; j++) {
      Sensor sensor = space.model.sensors().get(gains.sensors()[j]);
      channels[j] = space.inputs + gains.sensors()[j];
      gates[j] = sensor.gate();
      for (int k = 0; k < count; k++) {
        readsSameState[j][k] =
            k != j && gains.reads().get(k).variables().equals(gains.reads().get(j).variables());
      }
    }
  }

  /** Returns the place of one of the block's sensors among the samples. */
  int channel(int sensor) {
    return channels[sensor];
  }

  boolean hasGate(int sensor) {
    return gates[sensor] < Double.POSITIVE_INFINITY;
  }

  /** Returns the largest innovation that passes the gate. */
  double limit(int sensor, double innovationVariance) {
    return gates[sensor] * Math.sqrt(innovationVariance);
  }

  /** Starts a tick by noting which samples came. Returns whether any did. */
  boolean noteArrivals(double[] samples) {
    boolean any = false;
    for (int j = 0; j < channels.length; j++) {
      boolean present = Math.abs(samples[channels[j]]) <= Kernel.HUGE;
      faults[channels[j]] = absences.note(j, present);
      any |= present;
    }
    return any;
  }

  void noteGate(int sensor, boolean passed) {
    outliers[sensor] = passed ? 0 : Math.min(outliers[sensor] + 1, patience);
    flag(sensor, passed ? 0 : Fault.REJECTED.bit());
  }

  /**
   * Tells whether a rejected sensor has disagreed for so long that the estimate must be the one at
   * fault, and if so takes the rejection back. A sensor in good standing on the same states
   * overrules it.
   */
  boolean believe(int sensor) {
    if (outliers[sensor] < patience || !has(sensor, Fault.REJECTED)) {
      return false;
    }
    for (int other = 0; other < channels.length; other++) {
      if (readsSameState[sensor][other] && faults[channels[other]] == 0) {
        return false;
      }
    }
    outliers[sensor] = 0;
    faults[channels[sensor]] = Fault.RESTARTED.bit();
    return true;
  }

  boolean isUsable(int sensor) {
    return !has(sensor, Fault.MISSING) && !has(sensor, Fault.REJECTED);
  }

  private boolean has(int sensor, Fault fault) {
    return (faults[channels[sensor]] & fault.bit()) != 0;
  }

  boolean isClean() {
    int all = 0;
    for (int channel : channels) {
      all |= faults[channel];
    }
    return all == 0;
  }

  void flag(int sensor, int bits) {
    faults[channels[sensor]] |= bits;
  }

  void flagAll(Fault fault) {
    for (int j = 0; j < channels.length; j++) {
      flag(j, fault.bit());
    }
  }

  void reset() {
    Arrays.fill(outliers, 0);
    absences.reset();
  }
}
