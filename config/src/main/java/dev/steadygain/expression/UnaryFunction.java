package dev.steadygain.expression;

/** All that is known of a function of one argument. */
public sealed interface UnaryFunction permits MathFunction, LookupTable {
  /** Returns the name as it is written in an expression. */
  String word();

  /** Returns the value, with the same bits on every machine and without allocating. */
  double apply(double x);

  /** Returns the derivative at x. It holds an impulse wherever the function jumps. */
  Expression slope(Expression x);

  /** Returns an interval that holds every value over x. */
  Interval enclose(Interval x);

  boolean isDefinedOn(Interval x);

  /** Returns about how many multiplications a value costs. */
  int cost();

  /**
   * Tells whether this is the derivative of a jump: zero at any point, but unbounded over an
   * interval that holds the jump, so that no bound on a slope is claimed across one.
   */
  boolean isImpulse();
}
