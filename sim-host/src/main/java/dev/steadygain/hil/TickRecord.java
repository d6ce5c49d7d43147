package dev.steadygain.hil;

import dev.steadygain.output.Row;

/**
 * All that is known of one tick. Its arrays are filled again for the next.
 *
 * @param wanted the samples that the host meant the device to have
 * @param host the host's filter on the samples that the device did have
 * @param estimates the device's
 */
record TickRecord(StimulusGenerator.Cue cue, double[] wanted, Row host, double[] estimates) {
  long number() {
    return host.tick();
  }

  /** Returns the device's estimate less the truth, the short way round for a periodic quantity. */
  double error(int quantity, double period) {
    double error = estimates[quantity] - cue.truth()[quantity];
    return period > 0 ? error - period * Math.rint(error / period) : error;
  }
}
