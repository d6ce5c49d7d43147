package dev.steadygain.expression;

/** The comparisons, which give 1 where they hold and otherwise 0. None holds of NaN. */
public enum Relation implements BinaryFunction {
  // A sign stands before any other that it begins with, since the parser takes the first that fits.
  AT_MOST("<=", true, true, false),
  LESS("<", true, false, false),
  AT_LEAST(">=", false, true, true),
  GREATER(">", false, false, true),
  EQUAL("==", false, true, false),
  UNEQUAL("!=", true, false, true);

  private final String word;
  private final boolean ifLess;
  private final boolean ifEqual;
  private final boolean ifGreater;

  Relation(String word, boolean ifLess, boolean ifEqual, boolean ifGreater) {
    this.word = word;
    this.ifLess = ifLess;
    this.ifEqual = ifEqual;
    this.ifGreater = ifGreater;
  }

  @Override
  public String word() {
    return word;
  }

  @Override
  public Precedence precedence() {
    return Precedence.COMPARISON;
  }

  @Override
  public double apply(double a, double b) {
    return (a < b ? ifLess : a > b ? ifGreater : a == b && ifEqual) ? 1 : 0;
  }

  @Override
  public Expression derivative(Expression a, Expression b, Derivatives d) {
    return a.minus(b).apply(MathFunction.IMPULSE);
  }

  @Override
  public Interval enclose(Interval a, Interval b) {
    boolean less = a.low() < b.high();
    boolean equal = a.low() <= b.high() && b.low() <= a.high();
    boolean greater = a.high() > b.low();
    boolean mayHold = (less && ifLess) || (equal && ifEqual) || (greater && ifGreater);
    boolean mayFail = (less && !ifLess) || (equal && !ifEqual) || (greater && !ifGreater);
    return new Interval(mayFail ? 0 : 1, mayHold ? 1 : 0);
  }

  @Override
  public boolean isDefinedOn(Interval a, Interval b) {
    return true;
  }

  @Override
  public int cost() {
    return 1;
  }
}
