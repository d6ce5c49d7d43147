package dev.steadygain.expression;

import java.util.Locale;

/** The functions of one argument. */
public enum MathFunction {
  NEGATE,
  SIN,
  COS,
  TAN,
  ATAN,
  TANH,
  EXP,
  LOG,
  SQRT,
  ABS,
  /** Arises only in derivatives, of abs, min and max. */
  SIGN,
  /**
   * The derivative of {@link #SIGN}: zero at any point, but unbounded over an interval that holds
   * 0.
   */
  IMPULSE;

  public double apply(double x) {
    return switch (this) {
      case NEGATE -> -x;
      case SIN -> Elementary.sin(x);
      case COS -> Elementary.cos(x);
      case TAN -> Elementary.tan(x);
      case ATAN -> Elementary.atan(x);
      case TANH -> Elementary.tanh(x);
      case EXP -> Elementary.exp(x);
      case LOG -> Elementary.log(x);
      case SQRT -> Math.sqrt(x);
      case ABS -> Math.abs(x);
      case SIGN -> Math.signum(x);
      case IMPULSE -> 0;
    };
  }

  /** Returns the name as it is written in an expression. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
