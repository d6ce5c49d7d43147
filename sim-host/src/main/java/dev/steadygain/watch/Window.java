package dev.steadygain.watch;

import java.util.Arrays;

/** The last few seconds or hours of some tracks: a ring of time slices, each with its extremes. */
final class Window {
  /** A track's lowest and highest value in each slice; NaN where it had none. */
  record Envelope(double[] low, double[] high) {}

  static final int SLICES = 1000;
  // A slice at each edge is only partly in view, and lines come in from the one before.
  private static final int CAPACITY = SLICES + 2;

  final double seconds;
  private final double[] times = new double[CAPACITY];
  private final double[][] low;
  private final double[][] high;
  private double slice;
  private int newest;
  private int size;

  Window(double seconds, int tracks) {
    this.seconds = seconds;
    low = new double[CAPACITY][tracks];
    high = new double[CAPACITY][tracks];
  }

  void add(double time, double[] values) {
    double sliceOfRow = Math.floor(time * SLICES / seconds);
    if (size == 0 || sliceOfRow != slice) {
      slice = sliceOfRow;
      newest = (newest + 1) % CAPACITY;
      size = Math.min(size + 1, CAPACITY);
      times[newest] = time;
      Arrays.fill(low[newest], Double.NaN);
      Arrays.fill(high[newest], Double.NaN);
    }
    double[] lows = low[newest];
    double[] highs = high[newest];
    for (int i = 0; i < values.length; i++) {
      if (values[i] < lows[i] || Double.isNaN(lows[i])) {
        lows[i] = values[i];
      }
      if (values[i] > highs[i] || Double.isNaN(highs[i])) {
        highs[i] = values[i];
      }
    }
  }

  void clear() {
    size = 0;
  }

  /** Returns when each slice in view began, oldest first. */
  double[] times() {
    double[] result = new double[inView()];
    Arrays.setAll(result, i -> times[slot(result.length - 1 - i)]);
    return result;
  }

  /** Returns a track's extremes, to go with {@link #times()}. */
  Envelope envelope(int track) {
    int count = inView();
    Envelope result = new Envelope(new double[count], new double[count]);
    for (int i = 0; i < count; i++) {
      int slot = slot(count - 1 - i);
      result.low()[i] = low[slot][track];
      result.high()[i] = high[slot][track];
    }
    return result;
  }

  private int inView() {
    int count = Math.min(size, 1);
    while (count < size && times[slot(count - 1)] > times[newest] - seconds) {
      count++;
    }
    return count;
  }

  private int slot(int age) {
    return (newest - age + CAPACITY) % CAPACITY;
  }
}
