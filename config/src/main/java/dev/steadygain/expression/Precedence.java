package dev.steadygain.expression;

/** How tightly a part of an expression binds, from the loosest. A call is an atom. */
public enum Precedence {
  OR,
  AND,
  COMPARISON,
  SUM,
  PRODUCT,
  SIGNED,
  POWER,
  ATOM
}
