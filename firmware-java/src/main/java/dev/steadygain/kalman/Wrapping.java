package dev.steadygain.kalman;

/** Arithmetic on values that wrap round. */
public final class Wrapping {
  private Wrapping() {}

  /** Returns the difference nearest to zero among those a whole number of periods apart. */
  public static double shortestWay(double difference, double period) {
    return period > 0 && Math.abs(difference) > period / 2
        ? difference - period * Math.rint(difference / period)
        : difference;
  }
}
