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

  /** Returns the same code, for another thread. */
  public final Kernel twin() {
    return spill.length == 0
        ? this
        : KernelClasses.instantiate(getClass(), constants, tables, spill.length);
  }
}
