package dev.steadygain.expression;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** An immutable formula. The builders fold constants and drop terms that do nothing. */
public sealed interface Expression {

  /** A number. */
  record Constant(double value) implements Expression {}

  /** A state, an input, the time, or another name that gets its value later. */
  record Variable(String name) implements Expression {}

  /** A function of one argument. */
  record Call(MathFunction function, Expression argument) implements Expression {}

  /** An operation on two arguments. */
  record Binary(Operator operator, Expression left, Expression right) implements Expression {}

  static Expression of(double value) {
    // Adding zero turns -0.0 into 0.0, so that there is only one zero to recognise.
    return new Constant(value + 0.0);
  }

  static Expression named(String name) {
    return new Variable(name);
  }

  default Expression apply(MathFunction function) {
    if (this instanceof Constant constant) {
      return of(function.apply(constant.value()));
    }
    if (function == MathFunction.NEGATE
        && this instanceof Call call
        && call.function() == function) {
      return call.argument();
    }
    return new Call(function, this);
  }

  default Expression apply(Operator operator, Expression right) {
    if (this instanceof Constant a && right instanceof Constant b) {
      // An undefined part stays undefined, even inside min or max, so that it can be reported.
      return Double.isNaN(b.value()) ? b : of(operator.apply(a.value(), b.value()));
    }
    Expression whole = new Binary(operator, this, right);
    return switch (operator) {
      case ADD -> is(0) ? right : right.is(0) ? this : whole;
      case SUBTRACT -> is(0) ? right.negated() : right.is(0) ? this : whole;
      case MULTIPLY -> is(0) || right.is(0) ? of(0) : is(1) ? right : right.is(1) ? this : whole;
      case DIVIDE -> is(0) || right.is(1) ? this : whole;
      case POWER -> right.is(0) ? of(1) : right.is(1) ? this : whole;
      case MIN, MAX -> whole;
    };
  }

  default Expression plus(Expression other) {
    return apply(Operator.ADD, other);
  }

  default Expression minus(Expression other) {
    return apply(Operator.SUBTRACT, other);
  }

  default Expression times(Expression other) {
    return apply(Operator.MULTIPLY, other);
  }

  default Expression over(Expression other) {
    return apply(Operator.DIVIDE, other);
  }

  default Expression negated() {
    return apply(MathFunction.NEGATE);
  }

  default Expression squared() {
    return apply(Operator.POWER, of(2));
  }

  /** Returns this + factor·term, written with a minus sign where the factor is negative. */
  default Expression plusScaled(double factor, Expression term) {
    return factor < 0 && !is(0) ? minus(of(-factor).times(term)) : plus(of(factor).times(term));
  }

  /** Returns this, held within the finite ends of a range. */
  default Expression clampedTo(Interval range) {
    Expression raised = Double.isFinite(range.low()) ? apply(Operator.MAX, of(range.low())) : this;
    return Double.isFinite(range.high()) ? raised.apply(Operator.MIN, of(range.high())) : raised;
  }

  /** Tells whether this is exactly the given number. */
  default boolean is(double value) {
    return this instanceof Constant constant && constant.value() == value;
  }

  default double evaluate(ToDoubleFunction<String> values) {
    if (this instanceof Binary binary) {
      return binary
          .operator()
          .apply(binary.left().evaluate(values), binary.right().evaluate(values));
    }
    if (this instanceof Call call) {
      return call.function().apply(call.argument().evaluate(values));
    }
    return this instanceof Variable variable
        ? values.applyAsDouble(variable.name())
        : ((Constant) this).value();
  }

  /** Returns this with the named variables replaced. */
  default Expression substitute(Map<String, Expression> replacements) {
    if (this instanceof Binary binary) {
      return binary
          .left()
          .substitute(replacements)
          .apply(binary.operator(), binary.right().substitute(replacements));
    }
    if (this instanceof Call call) {
      return call.argument().substitute(replacements).apply(call.function());
    }
    return this instanceof Variable variable
        ? replacements.getOrDefault(variable.name(), this)
        : this;
  }

  /** Returns the variables' names, in order of first use. */
  default Set<String> variables() {
    Set<String> names = new LinkedHashSet<>();
    collect(this, names);
    return names;
  }

  private static void collect(Expression expression, Set<String> names) {
    if (expression instanceof Binary binary) {
      collect(binary.left(), names);
      collect(binary.right(), names);
    } else if (expression instanceof Call call) {
      collect(call.argument(), names);
    } else if (expression instanceof Variable variable) {
      names.add(variable.name());
    }
  }

  default boolean uses(String name) {
    return variables().contains(name);
  }

  default boolean usesAny(Collection<String> names) {
    return variables().removeAll(names);
  }

  /** Returns the number of nodes in the tree. */
  default int size() {
    if (this instanceof Binary binary) {
      return 1 + binary.left().size() + binary.right().size();
    }
    return this instanceof Call call ? 1 + call.argument().size() : 1;
  }

  default Expression derivative(String variable) {
    return Derivatives.of(this, variable);
  }

  /** Returns text that parses back to this very tree. */
  default String text() {
    return ExpressionPrinter.print(this);
  }
}
