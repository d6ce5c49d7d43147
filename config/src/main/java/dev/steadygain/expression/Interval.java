package dev.steadygain.expression;

/**
 * A closed interval, perhaps with infinite ends. Arithmetic rounds outwards, and only if inexact.
 */
public record Interval(double low, double high) {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  public static final Interval WHOLE = new Interval(-INFINITY, INFINITY);
  static final Interval UNIT = new Interval(-1, 1);
  static final Interval NOT_NEGATIVE = new Interval(0, INFINITY);
  static final Interval POSITIVE = new Interval(Double.MIN_VALUE, INFINITY);

  /** An end that is NaN says nothing, so it becomes infinite. */
  public Interval {
    low = Double.isNaN(low) ? -INFINITY : low + 0.0;
    high = Double.isNaN(high) ? INFINITY : high + 0.0;
  }

  public static Interval point(double value) {
    return new Interval(value, value);
  }

  public boolean isFinite() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  public boolean isPoint() {
    return low == high;
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  public double width() {
    return high - low;
  }

  public double middle() {
    return low / 2 + high / 2;
  }

  /** Returns the largest absolute value. */
  public double magnitude() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  public double clamp(double value) {
    return Elementary.min(Elementary.max(value, low), high);
  }

  public Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** Returns what two enclosures of the same values have in common. */
  public Interval intersection(Interval other) {
    return new Interval(other.clamp(low), other.clamp(high));
  }

  public Interval negated() {
    return new Interval(-high, -low);
  }

  public Interval abs() {
    return new Interval(contains(0) ? 0 : Math.min(Math.abs(low), Math.abs(high)), magnitude());
  }

  public Interval plus(Interval other) {
    return new Interval(sum(low, other.low).low, sum(high, other.high).high);
  }

  public Interval minus(Interval other) {
    return plus(other.negated());
  }

  public Interval times(Interval other) {
    return product(low, other.low)
        .hull(product(low, other.high))
        .hull(product(high, other.low))
        .hull(product(high, other.high));
  }

  public Interval reciprocal() {
    if (low < 0 && high > 0) {
      return WHOLE;
    }
    return high > 0
        ? new Interval(inverse(high).low, inverse(low).high)
        : low < 0 ? negated().reciprocal().negated() : WHOLE;
  }

  private static Interval sum(double a, double b) {
    double sum = a + b;
    double partOfB = sum - a;
    return around(sum, (a - (sum - partOfB)) + (b - partOfB));
  }

  private static Interval product(double a, double b) {
    // Zero times an infinite end is zero: the end stands for large finite values.
    if (a == 0 || b == 0) {
      return point(0);
    }
    double product = a * b;
    // What an underflow leaves out underflows too, but its sign is the product's.
    return around(
        product, product == 0 ? Math.signum(a) * Math.signum(b) : Math.fma(a, b, -product));
  }

  private static Interval inverse(double positive) {
    return around(1 / positive, Math.fma(-positive, 1 / positive, 1));
  }

  /** Encloses a rounded result, given the sign of what the rounding left out. */
  private static Interval around(double value, double error) {
    if (Double.isInfinite(value)) {
      return value > 0
          ? new Interval(Double.MAX_VALUE, value)
          : new Interval(value, -Double.MAX_VALUE);
    }
    return new Interval(
        error < 0 ? Math.nextDown(value) : value, error > 0 ? Math.nextUp(value) : value);
  }
}
