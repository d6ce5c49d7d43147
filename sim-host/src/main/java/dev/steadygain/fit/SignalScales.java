package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The scales of one signal, from which a shape's first guesses come.
 *
 * @param step the root mean square change from one sample to the next
 * @param jitter the white noise that would explain all of the second differences
 * @param quietJitter the same for their median, which steps and spikes do not move
 * @param period seconds between samples
 * @param span seconds from the first sample to the last
 */
record SignalScales(
    double mean,
    double sd,
    double step,
    double jitter,
    double quietJitter,
    double period,
    double span) {
  /** The median size of Gaussian noise, in standard deviations. */
  private static final double MEDIAN_SIZE = 0.6745;

  /** Measures readings that are all present, at these times. */
  static SignalScales of(double[] values, double[] times, double resolution) {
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
    double[] bends = differences(steps);
    double jitter = Math.max(size(bends) / Math.sqrt(6), 1e-6 * step);
    double quiet = Math.max(robustSize(bends) / Math.sqrt(6), resolution / Math.sqrt(12));
    double period = median(Arrays.stream(differences(times)).filter(gap -> gap > 0).toArray());
    if (!(period > 0)) {
      throw new InputException(
          "All the samples have the same time. Give another column with --time, or --time none.");
    }
    return new SignalScales(
        mean,
        size(Arrays.stream(values).map(value -> value - mean).toArray()),
        step,
        jitter,
        Math.max(1e-6 * jitter, Math.min(jitter, quiet)),
        period,
        Math.min(times[times.length - 1] - times[0], 1e6 * period));
  }

  static double[] differences(double[] values) {
    double[] differences = new double[Math.max(0, values.length - 1)];
    Arrays.setAll(differences, i -> values[i + 1] - values[i]);
    return differences;
  }

  /** Returns the root mean square. */
  static double size(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(value -> value * value).average().orElse(0));
  }

  /** Returns what the root mean square would be without the outliers, were the rest Gaussian. */
  static double robustSize(double[] values) {
    return median(Arrays.stream(values).map(Math::abs).toArray()) / MEDIAN_SIZE;
  }

  static double median(double[] values) {
    // Some thousands of them, evenly spread, place it well enough.
    int stride = values.length / 8192 | 1;
    double[] some =
        IntStream.range(0, values.length / stride)
            .mapToDouble(i -> values[i * stride])
            .sorted()
            .toArray();
    return some.length == 0 ? 0 : some[some.length / 2];
  }
}
