package dev.steadygain.report;

import java.util.stream.DoubleStream;

/**
 * Shrinks a series of any length to what a chart can show, in constant memory, keeping its spikes.
 *
 * <p>Rows fall into buckets that each remember their lowest and highest point. When the buckets run
 * out, neighbours merge and the width doubles. Up to 2048 rows are kept exactly.
 */
public final class Decimator {
  static final int BUCKETS = 2048;

  private final double[] firstX = new double[BUCKETS];
  private final double[] lowX = new double[BUCKETS];
  private final double[] low = new double[BUCKETS];
  private final double[] highX = new double[BUCKETS];
  private final double[] high = new double[BUCKETS];
  private double lastX;
  private int used;
  private long width = 1;
  private long room;

  /** Creates an empty decimator. */
  public Decimator() {}

  /** Adds a row, in order of x, without allocating. A y that is not finite is a missing value. */
  public void add(double x, double y) {
    if (room == 0) {
      openBucket(x);
    }
    room--;
    lastX = x;
    if (Double.isFinite(y)) {
      include(used - 1, x, y);
    }
  }

  /** Returns whether every row is still held. */
  boolean exact() {
    return width == 1;
  }

  /** Returns each bucket's extremes in their order. A bucket with no value is a gap. */
  Curve curve() {
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (int i = 0; i < used; i++) {
      boolean lowFirst = lowX[i] <= highX[i];
      x.add(lowFirst ? lowX[i] : highX[i]);
      y.add(lowFirst ? low[i] : high[i]);
      if (low[i] < high[i]) {
        x.add(lowFirst ? highX[i] : lowX[i]);
        y.add(lowFirst ? high[i] : low[i]);
      }
    }
    return new Curve(x.build().toArray(), y.build().toArray());
  }

  Curve lowerEnvelope() {
    return envelope(low);
  }

  Curve upperEnvelope() {
    return envelope(high);
  }

  private Curve envelope(double[] extremes) {
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (int i = 0; i < used; i++) {
      x.add(firstX[i]);
      y.add(extremes[i]);
    }
    if (!exact()) {
      x.add(lastX);
      y.add(extremes[used - 1]);
    }
    return new Curve(x.build().toArray(), y.build().toArray());
  }

  private void openBucket(double x) {
    if (used == BUCKETS) {
      mergeNeighbours();
    }
    firstX[used] = x;
    lowX[used] = x;
    highX[used] = x;
    low[used] = Double.NaN;
    high[used] = Double.NaN;
    used++;
    room = width;
  }

  private void mergeNeighbours() {
    used /= 2;
    width *= 2;
    for (int i = 0; i < used; i++) {
      int left = 2 * i;
      int right = left + 1;
      firstX[i] = firstX[left];
      lowX[i] = lowX[left];
      low[i] = low[left];
      highX[i] = highX[left];
      high[i] = high[left];
      if (!Double.isNaN(low[right])) {
        include(i, lowX[right], low[right]);
        include(i, highX[right], high[right]);
      }
    }
  }

  private void include(int bucket, double x, double y) {
    boolean empty = Double.isNaN(low[bucket]);
    if (empty || y < low[bucket]) {
      low[bucket] = y;
      lowX[bucket] = x;
    }
    if (empty || y > high[bucket]) {
      high[bucket] = y;
      highX[bucket] = x;
    }
  }
}
