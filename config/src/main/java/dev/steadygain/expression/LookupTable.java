package dev.steadygain.expression;

import java.util.Arrays;

/** Straight lines between points, continued beyond the ends; or a derivative of those lines. */
public final class LookupTable implements UnaryFunction {
  /** Follows the name once for each time that the table has been differentiated. */
  static final char PRIME = '$';

  private final String name;
  private final double[] xs;
  private final double[] ys;
  private final double[] slopes;
  private final int order;

  /** Takes two or more points, whose x rises strictly. */
  public LookupTable(String name, double[] x, double[] y) {
    this.name = name;
    xs = x.clone();
    ys = y.clone();
    slopes = new double[x.length - 1];
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
    }
    order = 0;
  }

  private LookupTable(LookupTable integral) {
    name = integral.name;
    xs = integral.xs;
    ys = integral.ys;
    slopes = integral.slopes;
    order = integral.order + 1;
  }

  public String name() {
    return name;
  }

  public double[] x() {
    return xs.clone();
  }

  public double[] y() {
    return ys.clone();
  }

  LookupTable differentiated() {
    return isImpulse() ? this : new LookupTable(this);
  }

  @Override
  public String word() {
    return name + String.valueOf(PRIME).repeat(order);
  }

  @Override
  public double apply(double x) {
    int line = lineAt(x);
    if (order > 0) {
      return order == 1 ? slopes[line] : 0;
    }
    // Measured from the last point once past it, so that every point is met exactly.
    int from = x >= xs[slopes.length] ? slopes.length : line;
    return ys[from] + slopes[line] * (x - xs[from]);
  }

  /** Returns the last line that starts at or before x, or else the first. */
  private int lineAt(double x) {
    int low = 0;
    int high = slopes.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (xs[middle] <= x) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  @Override
  public Expression slope(Expression x) {
    return order == 0 && slopes.length == 1 ? Expression.of(slopes[0]) : x.apply(differentiated());
  }

  @Override
  public Interval enclose(Interval x) {
    int first = lineAt(x.low());
    int last = lineAt(x.high());
    if (isImpulse()) {
      return Enclosure.impulse(first != last);
    }
    Interval ends =
        order == 0
            ? onLine(first, x.low()).hull(onLine(last, x.high()))
            : Interval.point(slopes[first]);
    double[] values = order == 0 ? ys : slopes;
    double low = ends.low();
    double high = ends.high();
    for (int i = first + 1; i <= last; i++) {
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
    return new Interval(low, high);
  }

  private Interval onLine(int line, double x) {
    int from = x >= xs[slopes.length] ? slopes.length : line;
    Interval run = Interval.point(x).minus(Interval.point(xs[from]));
    return Interval.point(ys[from]).plus(Interval.point(slopes[line]).times(run));
  }

  @Override
  public boolean isDefinedOn(Interval x) {
    return true;
  }

  @Override
  public int cost() {
    return 3 + 2 * (Integer.SIZE - Integer.numberOfLeadingZeros(slopes.length));
  }

  @Override
  public boolean isImpulse() {
    return order == 2;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof LookupTable that
        && order == that.order
        && name.equals(that.name)
        && Arrays.equals(xs, that.xs)
        && Arrays.equals(ys, that.ys);
  }

  @Override
  public int hashCode() {
    return 3 * name.hashCode() + order;
  }
}
