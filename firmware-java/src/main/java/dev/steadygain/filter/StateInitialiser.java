package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.Inverse;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Starts a state from a sample, by finding the value at which the sensor would read just that. */
final class StateInitialiser implements DoubleUnaryOperator {
  static final int NONE = -1;

  private final int[] slots;
  private final State[] states;
  private final double[] point;
  private final double[] slopes;
  private final VectorFunction reads;
  private final double[] readings;

  /** For each sensor, the block's state that it can start, or {@link #NONE}. */
  private final int[] targets;

  private final boolean[] wanted;
  private int sensor;

  StateInitialiser(BlockGains gains, FilterMemory space, VectorFunction reads) {
    this.reads = reads;
    slots = gains.states();
    point = space.memory;
    slopes = gains.errors().slopes();
    states = new State[slots.length];
    Arrays.setAll(states, i -> space.model.states().get(slots[i]));
    wanted = new boolean[slots.length];
    readings = new double[gains.sensors().length];
    targets = new int[readings.length];
    Arrays.setAll(
        targets,
        j ->
            gains.algorithm() instanceof BlockAlgorithm.Feedback
                ? NONE
                : target(space.model, gains, j));
  }

  /** A sensor starts the one state that it reads, or the one among them with no initial value. */
  static int target(Model model, BlockGains gains, int j) {
    int[] states = gains.states();
    List<Integer> read = new ArrayList<>();
    for (int i = 0; i < states.length; i++) {
      if (gains.reads().get(j).uses(model.states().get(states[i]).name())) {
        read.add(i);
      }
    }
    if (read.size() > 1) {
      read.removeIf(i -> model.states().get(states[i]).initial() != null);
    }
    return read.size() == 1 ? read.get(0) : NONE;
  }

  /** Asks for every state to be started afresh, or only those with no initial value. */
  void want(boolean all) {
    for (int i = 0; i < wanted.length; i++) {
      wanted[i] = all || states[i].initial() == null;
    }
  }

  void wantTargetOf(int j) {
    if (targets[j] != NONE) {
      wanted[targets[j]] = true;
    }
  }

  boolean isDue(int j) {
    return targets[j] != NONE && wanted[targets[j]];
  }

  /** Moves the sensor's state to fit the sample, and returns that state's place in the block. */
  int seed(int j, double sample) {
    sensor = j;
    int state = targets[j];
    wanted[state] = false;
    Interval range = states[state].limits();
    double before = range.clamp(point[slots[state]]);
    // Two steps along the slope are exact for a linear sensor.
    double x = before;
    for (int i = 0; i < 2; i++) {
      x = range.clamp(x + (sample - applyAsDouble(x)) / slopes[j * slots.length + state]);
    }
    if (!(Math.abs(sample - applyAsDouble(x)) <= 1e-14 * Math.abs(sample))) {
      x = search(sample, before, range);
    }
    point[slots[state]] = Math.abs(x) <= Kernel.HUGE ? x : before;
    return state;
  }

  /** Widens a bracket until it holds the sample. Past a saturating sensor's reach, stays put. */
  private double search(double sample, double from, Interval range) {
    for (double reach = 1e-6 * Math.abs(from) + 1e-9; reach < Kernel.HUGE; reach *= 4) {
      double low = range.clamp(from - reach);
      double high = range.clamp(from + reach);
      boolean wholeRange = low == range.low() && high == range.high();
      if (wholeRange || (applyAsDouble(low) - sample) * (applyAsDouble(high) - sample) <= 0) {
        return Inverse.of(this, sample, low, high);
      }
    }
    return from;
  }

  @Override
  public double applyAsDouble(double x) {
    point[slots[targets[sensor]]] = x;
    reads.evaluate(point, readings);
    return readings[sensor];
  }

  void snapshot(Snapshot snapshot) {
    snapshot.of(wanted);
  }
}
