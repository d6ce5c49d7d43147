package dev.steadygain.bench;

/** A filter under test. Each has its own loop, so that no call through this interface is timed. */
interface Stepper {
  /** Takes a row of samples a tick, and returns the sum of the first state's squared estimates. */
  double pass(double[][] samples);

  /** Returns the sum over a second pass, by when the start is forgotten. */
  default double checksum(double[][] samples) {
    pass(samples);
    return pass(samples);
  }
}
