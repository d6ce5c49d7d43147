package dev.steadygain.bench;

/** A filter under test. Each has its own loop, so that no call through this interface is timed. */
interface Stepper {
  /** Takes a row of samples a tick, and returns something that depends on the estimates. */
  double pass(double[][] samples);

  /** Returns the sum of the first state's squared estimates over a second pass. */
  default double checksum(double[][] samples) {
    pass(samples);
    return pass(samples);
  }
}
