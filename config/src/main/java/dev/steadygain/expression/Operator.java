package dev.steadygain.expression;

/** The operations on two arguments. */
public enum Operator {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  MIN,
  MAX;

  public double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Elementary.pow(a, b);
      case MIN -> Elementary.min(a, b);
      case MAX -> Elementary.max(a, b);
    };
  }
}
