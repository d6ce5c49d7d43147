package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import java.util.Arrays;

/**
 * The scales of one signal, from which a shape's first guesses come.
 *
 * @param step the root mean square change from one sample to the next
 * @param jitter the white noise that would explain all of the second differences
 * @param period seconds between samples
 * @param span seconds from the first sample to the last
 */
record SignalScales(
    double mean, double sd, double step, double jitter, double period, double span) {
  static SignalScales of(Samples samples, double rate) {
    double[] values = Arrays.stream(samples.values()).filter(Double::isFinite).toArray();
    double mean = Arrays.stream(values).average().orElse(0);
    double[] steps = differences(values);
    double step = size(steps);
    if (step == 0) {
      throw new InputException(
          "The signal never changes, so there is nothing to fit. Check the column, and the sensor's"
              + " wiring.");
    }
    if (!(step > 1e-20 && step < 1e20 && Math.abs(mean) < 1e20)) {
      throw new InputException(
          "The signal's size is outside 1e-20 to 1e20. Record it in another unit.");
    }
    long ticks = samples.ticks()[samples.rows() - 1] - samples.ticks()[0];
    return new SignalScales(
        mean,
        size(Arrays.stream(values).map(value -> value - mean).toArray()),
        step,
        Math.max(size(differences(steps)) / Math.sqrt(6), 1e-6 * step),
        1 / rate,
        (double) ticks / rate);
  }

  private static double[] differences(double[] values) {
    double[] differences = new double[values.length - 1];
    Arrays.setAll(differences, i -> values[i + 1] - values[i]);
    return differences;
  }

  private static double size(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(value -> value * value).average().orElse(0));
  }
}
