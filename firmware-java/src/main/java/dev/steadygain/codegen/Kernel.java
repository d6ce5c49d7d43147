package dev.steadygain.codegen;

/** A compiled {@link Program}. An instance serves one thread. */
public abstract class Kernel {
  /** Values beyond this are treated as broken. */
  public static final double HUGE = 1e30;

  /** Values below this are flushed to zero, long before they could turn subnormal and slow. */
  public static final double TINY = 1e-150;

  // Read by the generated code.
  double[] constants = new double[0];
  double[] spill = new double[0];

  Kernel() {}

  /** Runs the program. If a requirement fails it returns false, having stored nothing. */
  public abstract boolean run(double[] input, double[] memory);

  /** Returns the same code, for another thread. */
  public final Kernel twin() {
    return spill.length == 0
        ? this
        : KernelClasses.instantiate(getClass(), constants, spill.length);
  }
}
