package dev.steadygain.report;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Points in order. A y of NaN is a gap. */
record Curve(double[] x, double[] y) {
  Curve {
    if (x.length != y.length) {
      throw new IllegalArgumentException(x.length + " x values but " + y.length + " y values");
    }
    x = x.clone();
    y = y.clone();
  }

  int size() {
    return x.length;
  }

  /** Returns the y values of the points whose x is in the range. */
  DoubleStream within(double from, double to) {
    return IntStream.range(0, size())
        .filter(i -> x[i] >= from && x[i] <= to)
        .mapToDouble(i -> y[i]);
  }

  /** Returns whether this is a function of x with more points than a chart can show. */
  boolean needsDecimating() {
    return size() > 2 * Decimator.BUCKETS
        && IntStream.range(1, size()).allMatch(i -> x[i - 1] <= x[i]);
  }

  Decimator decimated() {
    Decimator decimator = new Decimator();
    for (int i = 0; i < size(); i++) {
      decimator.add(x[i], y[i]);
    }
    return decimator;
  }
}
