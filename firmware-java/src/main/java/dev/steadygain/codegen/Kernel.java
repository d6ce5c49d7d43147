package dev.steadygain.codegen;

import dev.steadygain.expression.LookupTable;

/** A compiled {@link Program}. An instance serves one thread. */
public abstract class Kernel {
  /** Values beyond this are treated as broken. */
  public static final double HUGE = 1e30;

  /** Values below this are flushed to zero, long before they could turn subnormal and slow. */
  public static final double TINY = 1e-150;

  // Read by the generated code.
  double[] constants = new double[0];
  LookupTable[] tables = new LookupTable[0];
  double[] spill = new double[0];

  Kernel() {}

  static double choose(double condition, double then, double otherwise) {
    return condition != 0 ? then : otherwise;
  }

  /** Runs the program. If a requirement fails it returns false, having stored nothing. */
  public abstract boolean run(double[] input, double[] memory);

  /**
   * Runs the program on each place of the input arrays in turn, until a requirement fails. What it
   * would store in the slots of its {@link Results} goes to the same place of the result arrays.
   * Returns the first place that was not run, which for a program that is too long for a loop is
   * the first.
   */
  public int runOver(double[][] inputs, double[][] results, double[] memory, int from, int to) {
    return from;
  }

  /** A run of slots that a program only stores. */
  public record Results(int firstSlot, int count) {
    boolean holds(int slot) {
      return slot >= firstSlot && slot < firstSlot + count;
    }
  }

  /** Returns the same code, for another thread. */
  public final Kernel twin() {
    return spill.length == 0
        ? this
        : KernelClasses.instantiate(getClass(), constants, tables, spill.length);
  }
}
