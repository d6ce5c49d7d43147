package dev.steadygain.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.SinCos;

/**
 * The amplitude of a signal at any frequency, from a few windows of about a second. It is worked
 * out at the samples' own times, so a frequency above the rate is found wherever it folds to.
 */
final class Spectrum {
  private static final int MAX_WINDOWS = 9;
  private static final int MIN_WINDOW = 48;
  private static final int MAX_WINDOW = 8192;

  /** In units of the resolution. Hann's window spreads a line over two to each side. */
  private static final double[] BESIDE = {3, 4, 5, 6};

  private final double[] times;
  private final int[] starts;

  /** Each window's samples, less their mean and times Hann's weights. */
  private final double[][] windows;

  private final double rate;
  private final double resolution;
  private final double leastAmplitude;

  Spectrum(Signal signal) {
    times = signal.times();
    rate = 1 / signal.scales().period();
    int length = (int) Math.min(times.length, Math.max(MIN_WINDOW, Math.min(MAX_WINDOW, rate)));
    int count = Math.min(MAX_WINDOWS, times.length / length);
    starts = IntStream.range(0, count).map(k -> k * (times.length / count)).toArray();
    windows =
        Arrays.stream(starts)
            .mapToObj(
                start -> weighted(Arrays.copyOfRange(signal.unwrapped(), start, start + length)))
            .toArray(double[][]::new);
    resolution = rate / length;
    leastAmplitude = 1e-3 * signal.scales().quietJitter();
  }

  private static double[] weighted(double[] values) {
    double mean = Arrays.stream(values).average().orElse(0);
    int n = values.length;
    return IntStream.range(0, n)
        .mapToDouble(k -> (values[k] - mean) * (1 - FastMath.cos(2 * Math.PI * (k + 0.5) / n)))
        .toArray();
  }

  double rate() {
    return rate;
  }

  /** Returns the reciprocal of a window's length. */
  double resolution() {
    return resolution;
  }

  /** Returns the frequency, up to half the rate, that this one looks like. */
  double folded(double frequency) {
    return Math.abs(frequency - rate * Math.rint(frequency / rate));
  }

  boolean areApart(double frequency, double other) {
    return Math.abs(folded(frequency) - folded(other)) >= 1.5 * resolution;
  }

  boolean isApartFromLevel(double frequency) {
    return areApart(frequency, 0);
  }

  /** Returns the median over the windows, which a step in a few of them does not move. */
  double amplitude(double frequency) {
    double[] amplitudes = new double[windows.length];
    for (int w = 0; w < windows.length; w++) {
      double cos = 0;
      double sin = 0;
      for (int k = 0; k < windows[w].length; k++) {
        SinCos phase =
            FastMath.sinCos(2 * Math.PI * frequency * (times[starts[w] + k] - times[starts[w]]));
        cos += windows[w][k] * phase.cos();
        sin += windows[w][k] * phase.sin();
      }
      amplitudes[w] = 2 * Math.sqrt(cos * cos + sin * sin) / windows[w].length;
    }
    return Math.max(leastAmplitude, SignalScales.median(amplitudes));
  }

  /**
   * Returns the amplitude over that on its louder side, so that a slope does not pass for a line.
   */
  double prominence(double frequency) {
    return amplitude(frequency) / Math.max(beside(frequency, -1), beside(frequency, 1));
  }

  private double beside(double frequency, int side) {
    double[] amplitudes =
        Arrays.stream(BESIDE)
            .map(bins -> amplitude(frequency + side * bins * resolution))
            .sorted()
            .toArray();
    return amplitudes[1];
  }

  boolean hasLine(double frequency) {
    return prominence(frequency) > 1.5 + 3 / Math.sqrt(windows.length);
  }

  /** Returns the top of the parabola through the amplitudes here and to each side. */
  double peakNear(double frequency) {
    double step = resolution / 2;
    double below = amplitude(frequency - step);
    double above = amplitude(frequency + step);
    double bend = 2 * amplitude(frequency) - below - above;
    return frequency
        + (bend > 0 ? step * Math.max(-1, Math.min(1, (above - below) / (2 * bend))) : 0);
  }
}
