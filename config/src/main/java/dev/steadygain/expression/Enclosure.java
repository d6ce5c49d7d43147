package dev.steadygain.expression;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** One pass of interval arithmetic: sound, but loose where a variable appears more than once. */
final class Enclosure {
  private static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);
  private static final Interval UNIT = new Interval(-1, 1);

  private Enclosure() {}

  static Interval of(Expression expression, Function<String, Interval> ranges) {
    if (expression instanceof Expression.Binary binary) {
      Interval a = of(binary.left(), ranges);
      Interval b = of(binary.right(), ranges);
      return switch (binary.operator()) {
        case ADD -> a.plus(b);
        case SUBTRACT -> a.minus(b);
        case MULTIPLY ->
            a.equals(b) && binary.left().equals(binary.right()) ? wholePower(a, 2) : a.times(b);
        case DIVIDE -> a.times(b.reciprocal());
        case POWER -> power(a, b);
        case MIN -> new Interval(Math.min(a.low(), b.low()), Math.min(a.high(), b.high()));
        case MAX -> new Interval(Math.max(a.low(), b.low()), Math.max(a.high(), b.high()));
      };
    }
    if (expression instanceof Expression.Call call) {
      return apply(call.function(), of(call.argument(), ranges));
    }
    return expression instanceof Expression.Variable variable
        ? ranges.apply(variable.name())
        : Interval.point(((Expression.Constant) expression).value());
  }

  private static Interval apply(MathFunction function, Interval x) {
    return switch (function) {
      case NEGATE -> x.negated();
      case SIN -> wave(x, StrictMath::sin, Math.PI / 2);
      case COS -> wave(x, StrictMath::cos, 0);
      case TAN -> holdsPoleOfTan(x) ? Interval.WHOLE : rising(x, StrictMath::tan);
      case ATAN -> rising(x, StrictMath::atan);
      case TANH -> rising(x, StrictMath::tanh).intersection(UNIT);
      case EXP -> exp(x);
      case LOG -> rising(x.intersection(NOT_NEGATIVE), StrictMath::log);
      case SQRT -> rising(x.intersection(NOT_NEGATIVE), Math::sqrt);
      case ABS -> x.abs();
      case SIGN -> new Interval(Math.signum(x.low()), Math.signum(x.high()));
      case IMPULSE -> x.contains(0) ? Interval.WHOLE : Interval.point(0);
    };
  }

  /** A value that underflows is not zero: a huge factor may yet multiply it. */
  private static Interval exp(Interval x) {
    Interval values = rising(x, StrictMath::exp);
    return new Interval(Math.max(0, values.low()), Math.max(Double.MIN_VALUE, values.high()));
  }

  static boolean holdsPoleOfTan(Interval x) {
    return holdsPhase(x, Math.PI / 2, Math.PI);
  }

  private static Interval rising(Interval x, DoubleUnaryOperator function) {
    return new Interval(near(function, x.low()).low(), near(function, x.high()).high());
  }

  /** StrictMath is good to 2.5 units in the last place, and exact at zero. */
  private static Interval near(DoubleUnaryOperator function, double x) {
    double y = function.applyAsDouble(x);
    if (Double.isInfinite(y)) {
      return Interval.point(y).plus(Interval.point(0));
    }
    double slack = x == 0 || y == 0 ? 0 : 3 * Math.ulp(y);
    return new Interval(y - slack, y + slack);
  }

  private static Interval wave(Interval x, DoubleUnaryOperator function, double crest) {
    if (!x.isFinite()) {
      return UNIT;
    }
    Interval ends = near(function, x.low()).hull(near(function, x.high())).intersection(UNIT);
    return new Interval(
        holdsPhase(x, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low(),
        holdsPhase(x, crest, 2 * Math.PI) ? 1 : ends.high());
  }

  private static boolean holdsPhase(Interval x, double phase, double period) {
    double slack = 8 * Math.ulp(x.magnitude() + period);
    return !x.isFinite()
        || Math.ceil((x.low() - slack - phase) / period)
            <= Math.floor((x.high() + slack - phase) / period);
  }

  static boolean isWholeNumber(Interval x) {
    return x.isPoint() && x.low() == (int) x.low();
  }

  private static Interval power(Interval base, Interval exponent) {
    if (isWholeNumber(exponent)) {
      Interval raised = wholePower(base, Math.abs((long) exponent.low()));
      return exponent.low() < 0 ? raised.reciprocal() : raised;
    }
    return apply(MathFunction.EXP, exponent.times(apply(MathFunction.LOG, base)));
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
