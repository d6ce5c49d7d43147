package dev.steadygain.expression;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** One pass of interval arithmetic: sound, but loose where a variable appears more than once. */
final class Enclosure extends Fold<Interval> {
  private final Function<String, Interval> ranges;

  private Enclosure(Function<String, Interval> ranges) {
    this.ranges = ranges;
  }

  static Interval of(Expression expression, Function<String, Interval> ranges) {
    return new Enclosure(ranges).of(expression);
  }

  @Override
  protected Interval compute(Expression part) {
    if (part instanceof Expression.Binary binary) {
      return binary.operator() == Operator.MULTIPLY && binary.left().equals(binary.right())
          ? wholePower(of(binary.left()), 2)
          : binary.operator().enclose(of(binary.left()), of(binary.right()));
    }
    if (part instanceof Expression.Call call) {
      return call.function().enclose(of(call.argument()));
    }
    if (part instanceof Expression.Choice choice) {
      Interval holds = of(choice.condition());
      return holds.isPoint()
          ? of(holds.contains(0) ? choice.otherwise() : choice.then())
          : of(choice.then()).hull(of(choice.otherwise()));
    }
    return part instanceof Expression.Variable variable
        ? ranges.apply(variable.name())
        : Interval.point(((Expression.Constant) part).value());
  }

  static Interval impulse(boolean holdsJump) {
    return holdsJump ? Interval.WHOLE : Interval.point(0);
  }

  static Interval hypot(Interval a, Interval b) {
    Interval x = a.abs();
    Interval y = b.abs();
    return new Interval(
            around(StrictMath.hypot(x.low(), y.low())).low(),
            around(StrictMath.hypot(x.high(), y.high())).high())
        .intersection(Interval.NOT_NEGATIVE);
  }

  /** Away from its cut along the negative x axis, the angle is least and greatest at corners. */
  static Interval atan2(Interval y, Interval x) {
    if (y.low() < 0 && y.high() >= 0 && x.low() < 0) {
      return around(-Math.PI).hull(around(Math.PI));
    }
    return around(StrictMath.atan2(y.low(), x.low()))
        .hull(around(StrictMath.atan2(y.low(), x.high())))
        .hull(around(StrictMath.atan2(y.high(), x.low())))
        .hull(around(StrictMath.atan2(y.high(), x.high())));
  }

  /** A value that underflows is not zero: a huge factor may yet multiply it. */
  static Interval exp(Interval x) {
    Interval values = rising(x, StrictMath::exp);
    return new Interval(Math.max(0, values.low()), Math.max(Double.MIN_VALUE, values.high()));
  }

  static Interval rising(Interval x, DoubleUnaryOperator function) {
    return new Interval(near(function, x.low()).low(), near(function, x.high()).high());
  }

  private static Interval near(DoubleUnaryOperator function, double x) {
    double y = function.applyAsDouble(x);
    // A whole number at zero, as in exp(0) or cos(0), is exact.
    return x == 0 && Double.isFinite(y) && y == Math.rint(y) ? Interval.point(y) : around(y);
  }

  /** StrictMath is good to 2.5 units in the last place, and exact where it gives zero. */
  private static Interval around(double y) {
    if (Double.isInfinite(y)) {
      return Interval.point(y).plus(Interval.point(0));
    }
    double slack = y == 0 ? 0 : 3 * Math.ulp(y);
    return new Interval(y - slack, y + slack);
  }

  static Interval wave(Interval x, DoubleUnaryOperator function, double crest) {
    if (!x.isFinite()) {
      return Interval.UNIT;
    }
    Interval ends =
        near(function, x.low()).hull(near(function, x.high())).intersection(Interval.UNIT);
    return new Interval(
        holdsPhase(x, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low(),
        holdsPhase(x, crest, 2 * Math.PI) ? 1 : ends.high());
  }

  static boolean holdsPhase(Interval x, double phase, double period) {
    double slack = 8 * Math.ulp(x.magnitude() + period);
    return !x.isFinite()
        || Math.ceil((x.low() - slack - phase) / period)
            <= Math.floor((x.high() + slack - phase) / period);
  }

  static boolean isWholeNumber(Interval x) {
    return x.isPoint() && x.low() == (int) x.low();
  }

  static Interval power(Interval base, Interval exponent) {
    if (isWholeNumber(exponent)) {
      Interval raised = wholePower(base, Math.abs((long) exponent.low()));
      return exponent.low() < 0 ? raised.reciprocal() : raised;
    }
    return exp(exponent.times(MathFunction.LOG.enclose(base)));
  }

  private static Interval wholePower(Interval base, long exponent) {
    Interval rising = exponent % 2 == 0 ? base.abs() : base;
    return new Interval(
        pointPower(rising.low(), exponent).low(), pointPower(rising.high(), exponent).high());
  }

  private static Interval pointPower(double x, long exponent) {
    Interval product = Interval.point(1);
    Interval square = Interval.point(x);
    for (long rest = exponent; rest > 0; rest >>= 1) {
      product = rest % 2 == 0 ? product : product.times(square);
      square = rest > 1 ? square.times(square) : square;
    }
    return product;
  }
}
