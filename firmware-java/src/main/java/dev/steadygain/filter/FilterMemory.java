package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.List;

/**
 * The arrays that all blocks share. The memory holds the point (predicted states, inputs, time),
 * then the estimates, then each sensor's gate, then the blocks' gains and what they remember.
 */
final class FilterMemory {
  final Model model;
  final List<String> variables;
  final double[] memory;
  final double[] sd;
  final int[] faults;
  final int[] blockOf;
  final double[] noSamples;
  final int inputs;

  private final int pointSize;
  private final double rate;
  private final MissingRuns absences;
  private int firstFreeSlot;

  FilterMemory(Gains gains) {
    model = gains.model();
    rate = model.rate();
    variables = model.variables();
    pointSize = variables.size();
    inputs = model.inputs().size();
    sd = new double[model.states().size()];
    faults = new int[model.channels().size()];
    absences = new MissingRuns(inputs);
    noSamples = new double[faults.length];
    Arrays.fill(noSamples, Double.NaN);
    blockOf = new int[sd.length];
    firstFreeSlot = limitSlot(model.sensors().size());
    int size = firstFreeSlot;
    for (int i = 0; i < gains.blocks().size(); i++) {
      BlockGains block = gains.blocks().get(i);
      size += block.steadyRow().gain().length + block.gainWidth();
      for (int state : block.states()) {
        blockOf[state] = i;
      }
    }
    memory = new double[size];
  }

  int inputSlot(int input) {
    return sd.length + input;
  }

  int estimateSlot(int state) {
    return pointSize + state;
  }

  int limitSlot(int sensor) {
    return pointSize + sd.length + sensor;
  }

  /** Sets aside slots for a block, and returns the first. */
  int reserve(int slots) {
    firstFreeSlot += slots;
    return firstFreeSlot - slots;
  }

  void setTime(long tick) {
    memory[pointSize - 1] = tick / rate;
  }

  /** Takes the inputs, keeping the last value of any that is missing. Returns whether all came. */
  boolean holdInputs(double[] samples) {
    boolean complete = true;
    for (int i = 0; i < inputs; i++) {
      boolean present = Math.abs(samples[i]) <= Kernel.HUGE;
      faults[i] = absences.note(i, present);
      memory[inputSlot(i)] = present ? samples[i] : memory[inputSlot(i)];
      complete &= present;
    }
    return complete;
  }

  void reset() {
    Arrays.fill(memory, 0);
    Arrays.fill(sd, Double.NaN);
    Arrays.fill(faults, 0);
    absences.reset();
    for (int i = 0; i < inputs; i++) {
      memory[inputSlot(i)] = model.inputs().get(i).range().clamp(0);
    }
  }
}
