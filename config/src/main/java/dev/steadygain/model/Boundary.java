package dev.steadygain.model;

import dev.steadygain.expression.Expression;

/**
 * The condition at one edge of a field. The outward slope there is (value − field)/length, so a
 * length of 0 fixes the field at the value, and an infinite one insulates it.
 *
 * @param value an expression in the inputs and the time
 */
public record Boundary(Expression value, double length) {
  public static final Boundary INSULATED = new Boundary(Expression.of(0), Double.POSITIVE_INFINITY);

  public boolean isFixed() {
    return length == 0;
  }

  public boolean isInsulated() {
    return Double.isInfinite(length);
  }
}
