package dev.steadygain.hal.chip.sysfs;

/** One of our units, and the kernel's unit in terms of it, as a fraction of two exact numbers. */
record KernelUnit(String name, double multiplier, double divisor) {
  /** The kernel counts thousandths of the unit. */
  static KernelUnit milli(String name) {
    return new KernelUnit(name, 1, 1000);
  }

  /** The kernel counts in the unit itself. */
  static KernelUnit plain(String name) {
    return new KernelUnit(name, 1, 1);
  }

  double convert(double kernelValue) {
    return kernelValue * multiplier / divisor;
  }
}
