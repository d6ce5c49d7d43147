package dev.steadygain.hil;

/** What the sensors are to read, tick by tick. A signal is played once. */
sealed interface Stimulus permits SimulatedPath, RecordedLog {
  /**
   * One tick.
   *
   * @param samples of each channel; under feedback, as if the DAC cancelled the state exactly
   * @param noise the part of each sample that is noise
   * @param truth each state and output, or NaN where it is unknown
   */
  record Moment(double[] samples, double[] noise, double[] truth) {}

  long ticks();

  Moment next();

  String description();
}
