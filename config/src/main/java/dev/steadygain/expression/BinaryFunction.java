package dev.steadygain.expression;

/** All that is known of a function of two arguments. */
public sealed interface BinaryFunction permits Operator, Relation {
  /** Returns the name or the sign as it is written in an expression. */
  String word();

  Precedence precedence();

  /** Returns the value, with the same bits on every machine and without allocating. */
  double apply(double a, double b);

  /** Returns the derivative, given those of the arguments. It holds an impulse at each jump. */
  Expression derivative(Expression a, Expression b, Derivatives d);

  /** Returns an interval that holds every value over the arguments' intervals. */
  Interval enclose(Interval a, Interval b);

  boolean isDefinedOn(Interval a, Interval b);

  /** Returns about how many multiplications a value costs. */
  int cost();
}
