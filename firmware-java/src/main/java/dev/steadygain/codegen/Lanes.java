package dev.steadygain.codegen;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The inputs and memories of many runs of one program, side by side: each slot is an array with a
 * place for every lane. One loop then takes all lanes through a tick, and none waits for another.
 */
public final class Lanes {
  /** The inputs, and then the memory. */
  private final double[][] slots;

  private final int inputs;
  private final @Nullable Kernel loop;

  /**
   * Sets aside so many lanes.
   *
   * @param loop from {@link Program#compileAbreast}, for this many inputs
   */
  public Lanes(@Nullable Kernel loop, int inputs, int memorySize, int count) {
    this.loop = loop;
    this.inputs = inputs;
    slots = new double[inputs + memorySize][count];
  }

  public boolean canRun() {
    return loop != null;
  }

  /** Runs the first lanes until a requirement fails, and returns how many it ran. */
  public int run(int count) {
    return loop == null ? 0 : loop.runOver(slots, slots, slots[0], 0, count);
  }

  /** Takes its inputs from where another program puts its outputs. */
  public void follow(Lanes source) {
    System.arraycopy(source.slots, 0, slots, 0, inputs);
  }

  public double[] memory(int slot) {
    return slots[inputs + slot];
  }

  /** Gives every lane the same value in a slot of its memory. */
  public void fill(int slot, double value) {
    Arrays.fill(memory(slot), value);
  }

  public void putInput(int lane, double[] input) {
    for (int i = 0; i < inputs; i++) {
      slots[i][lane] = input[i];
    }
  }

  public void getInput(int lane, double[] input) {
    for (int i = 0; i < inputs; i++) {
      input[i] = slots[i][lane];
    }
  }

  /** Copies a run of slots of one lane's memory in. */
  public void putMemory(int lane, double[] memory, int from, int to) {
    for (int i = from; i < to; i++) {
      slots[inputs + i][lane] = memory[i];
    }
  }

  public void getMemory(int lane, double[] memory) {
    for (int i = 0; i < memory.length; i++) {
      memory[i] = slots[inputs + i][lane];
    }
  }
}
