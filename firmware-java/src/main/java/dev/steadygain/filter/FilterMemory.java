package dev.steadygain.filter;

import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The arrays that all blocks share. The memory holds the point (predicted states, inputs, time),
 * then the time of the tick before, the estimates, each sensor's gate, and then the blocks' gains
 * and what they remember.
 */
final class FilterMemory {
  static final int NO_SLOT = -1;

  final Model model;
  final List<String> variables;
  final List<Sensor> observations;
  final double[] memory;
  final double[] sd;

  /** Where a state's variance lies in the memory, if its sd is left to be worked out from that. */
  final int[] varianceSlots;

  final boolean[] undetermined;

  /** This tick's inputs as held, then the sensors' samples that may be used, then the beliefs. */
  final double[] samples;

  /** In the order of the samples. */
  final int[] faults;

  /** The inputs over the period that ends at this tick. */
  final double[] during;

  final int[] blockOf;
  final double[] noSamples;
  final int inputs;
  final int timeSlot;
  final int earlierTimeSlot;
  final SampleArrivals arrivals;

  /** The seconds since the last step. */
  double elapsed;

  /** False once a step has come at a time of its own. */
  boolean onGrid;

  private final double rate;
  private final boolean[] coversBefore;
  private int firstFreeSlot;

  FilterMemory(Gains gains) {
    model = gains.model();
    rate = model.rate();
    variables = model.variables();
    observations = model.observations();
    timeSlot = variables.size() - 1;
    earlierTimeSlot = timeSlot + 1;
    inputs = model.inputs().size();
    sd = new double[model.states().size()];
    varianceSlots = new int[sd.length];
    undetermined = new boolean[sd.length];
    samples = new double[inputs + observations.size()];
    faults = new int[samples.length];
    during = new double[inputs];
    coversBefore = new boolean[inputs];
    for (int i = 0; i < inputs; i++) {
      coversBefore[i] = model.inputs().get(i).coversBefore();
    }
    noSamples = new double[model.channels().size()];
    Arrays.fill(noSamples, Double.NaN);
    blockOf = new int[sd.length];
    firstFreeSlot = limitSlot(observations.size());
    int size = firstFreeSlot;
    for (int i = 0; i < gains.blocks().size(); i++) {
      BlockGains block = gains.blocks().get(i);
      size +=
          block.algorithm() instanceof BlockAlgorithm.Kalman
              ? KalmanBlock.slots(model, block)
              : block.steadyRow().gain().length + block.gainWidth();
      for (int state : block.states()) {
        blockOf[state] = i;
      }
    }
    memory = new double[size];
    arrivals = new SampleArrivals(this);
  }

  int inputSlot(int input) {
    return sd.length + input;
  }

  int estimateSlot(int state) {
    return earlierTimeSlot + 1 + state;
  }

  int limitSlot(int sensor) {
    return estimateSlot(sd.length) + sensor;
  }

  /** Sets aside slots for a block, and returns the first. */
  int reserve(int slots) {
    firstFreeSlot += slots;
    return firstFreeSlot - slots;
  }

  void setTime(long tick) {
    memory[earlierTimeSlot] = (tick - 1) / rate;
    memory[timeSlot] = tick / rate;
  }

  void setTime(double seconds, boolean first) {
    onGrid = false;
    memory[earlierTimeSlot] = first ? seconds : memory[timeSlot];
    memory[timeSlot] = seconds;
    elapsed = seconds - memory[earlierTimeSlot];
  }

  /** Moves this tick's inputs into the point. */
  void takeInputs() {
    for (int i = 0; i < inputs; i++) {
      during[i] = coversBefore[i] ? samples[i] : memory[inputSlot(i)];
      memory[inputSlot(i)] = samples[i];
    }
  }

  /** Exchanges the point's inputs and time with those of the period that ends at this tick. */
  void swapWithEarlier() {
    for (int i = 0; i < inputs; i++) {
      double now = memory[inputSlot(i)];
      memory[inputSlot(i)] = during[i];
      during[i] = now;
    }
    double now = memory[timeSlot];
    memory[timeSlot] = memory[earlierTimeSlot];
    memory[earlierTimeSlot] = now;
  }

  /** Sets a point to the estimates, with the inputs and the time of the last step. */
  void estimatedPoint(double[] point) {
    System.arraycopy(memory, estimateSlot(0), point, 0, sd.length);
    System.arraycopy(memory, inputSlot(0), point, inputSlot(0), inputs + 1);
  }

  /** Returns the inputs that any of these expressions uses. */
  int[] inputsOf(List<Expression> expressions) {
    Set<String> used = new HashSet<>();
    for (Expression expression : expressions) {
      used.addAll(expression.variables());
    }
    int[] found = new int[inputs];
    int count = 0;
    for (int i = 0; i < inputs; i++) {
      if (used.contains(model.inputs().get(i).name())) {
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }

  double sd(int state) {
    int slot = varianceSlots[state];
    return slot == NO_SLOT ? sd[state] : Math.sqrt(memory[slot]);
  }

  double restingInput(int input) {
    return model.inputs().get(input).range().clamp(0);
  }

  void reset() {
    Arrays.fill(memory, 0);
    Arrays.fill(sd, Double.NaN);
    Arrays.fill(varianceSlots, NO_SLOT);
    Arrays.fill(undetermined, true);
    Arrays.fill(faults, 0);
    elapsed = model.period();
    onGrid = true;
    arrivals.reset();
    for (int i = 0; i < inputs; i++) {
      memory[inputSlot(i)] = restingInput(i);
    }
  }

  void snapshot(Snapshot snapshot) {
    snapshot.of(memory);
    snapshot.of(sd);
    snapshot.of(varianceSlots);
    snapshot.of(undetermined);
    snapshot.of(faults);
    elapsed = snapshot.of(elapsed);
    onGrid = snapshot.of(onGrid);
    arrivals.snapshot(snapshot);
  }
}
