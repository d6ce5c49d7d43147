package dev.steadygain.expression;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** An immutable formula. The builders fold constants and drop terms that do nothing. */
public sealed interface Expression permits Expression.Constant, Expression.Variable, Compound {

  /** A number. */
  record Constant(double value) implements Expression {
    // Written out because a record's own pair is linked at first use, which slows a board's start.
    @Override
    public boolean equals(Object other) {
      return other instanceof Constant that && Double.compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(value);
    }
  }

  /** A state, an input, the time, or another name that gets its value later. */
  record Variable(String name) implements Expression {
    @Override
    public boolean equals(Object other) {
      return other instanceof Variable that && name.equals(that.name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }
  }

  /** A function of one argument. */
  final class Call extends Compound {
    private final UnaryFunction function;

    private Call(UnaryFunction function, Expression argument) {
      super(function, List.of(argument));
      this.function = function;
    }

    public UnaryFunction function() {
      return function;
    }

    public Expression argument() {
      return operands().get(0);
    }

    @Override
    Expression with(List<Expression> others) {
      return others.get(0).apply(function);
    }
  }

  /** An operation on two arguments. */
  final class Binary extends Compound {
    private final BinaryFunction operator;

    private Binary(BinaryFunction operator, Expression left, Expression right) {
      super(operator, List.of(left, right));
      this.operator = operator;
    }

    public BinaryFunction operator() {
      return operator;
    }

    public Expression left() {
      return operands().get(0);
    }

    public Expression right() {
      return operands().get(1);
    }

    @Override
    Expression with(List<Expression> others) {
      return others.get(0).apply(operator, others.get(1));
    }
  }

  /** One of two values. The one that is not chosen may be undefined. */
  final class Choice extends Compound {
    static final String WORD = "if";

    private Choice(Expression condition, Expression then, Expression otherwise) {
      super(WORD, List.of(condition, then, otherwise));
    }

    public Expression condition() {
      return operands().get(0);
    }

    public Expression then() {
      return operands().get(1);
    }

    public Expression otherwise() {
      return operands().get(2);
    }

    @Override
    Expression with(List<Expression> others) {
      return others.get(0).choose(others.get(1), others.get(2));
    }
  }

  static Expression of(double value) {
    // Adding zero turns -0.0 into 0.0, so that there is only one zero to recognise.
    return new Constant(value + 0.0);
  }

  static Expression named(String name) {
    return new Variable(name);
  }

  default Expression apply(UnaryFunction function) {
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

  default Expression apply(BinaryFunction function, Expression right) {
    if (function == Operator.AND || function == Operator.OR) {
      return joined(asCondition(), function, right.asCondition());
    }
    if (this instanceof Constant a && right instanceof Constant b) {
      // An undefined part stays undefined, even in max or a comparison, so that it can be reported.
      boolean undefined =
          Double.isNaN(b.value()) || (Double.isNaN(a.value()) && function instanceof Relation);
      return of(undefined ? Double.NaN : function.apply(a.value(), b.value()));
    }
    Expression whole = new Binary(function, this, right);
    if (!(function instanceof Operator operator)) {
      return function == Relation.UNEQUAL && isCondition() && right.is(0) ? this : whole;
    }
    return switch (operator) {
      case ADD -> is(0) ? right : right.is(0) ? this : whole;
      case SUBTRACT -> is(0) ? right.negated() : right.is(0) ? this : whole;
      case MULTIPLY, CHAIN ->
          is(0) || right.is(0) ? of(0) : is(1) ? right : right.is(1) ? this : whole;
      case DIVIDE -> is(0) || right.is(1) ? this : whole;
      case POWER -> right.is(0) ? of(1) : right.is(1) ? this : whole;
      default -> whole;
    };
  }

  private static Expression joined(Expression a, BinaryFunction connective, Expression b) {
    double neutral = connective == Operator.AND ? 1 : 0;
    if (a.is(neutral) || b.is(1 - neutral)) {
      return b;
    }
    return b.is(neutral) || a.is(1 - neutral) ? a : new Binary(connective, a, b);
  }

  /** Returns 1 where this is a number other than 0, and otherwise 0. */
  default Expression asCondition() {
    return apply(Relation.UNEQUAL, of(0));
  }

  private boolean isCondition() {
    return this instanceof Binary binary
        && binary.operator().precedence().compareTo(Precedence.COMPARISON) <= 0;
  }

  /** Returns the first value where this holds as a condition, and elsewhere the second. */
  default Expression choose(Expression then, Expression otherwise) {
    Expression condition = asCondition();
    if (condition instanceof Constant) {
      return condition.is(1) ? then : condition.is(0) ? otherwise : condition;
    }
    return then.equals(otherwise) ? then : new Choice(condition, then, otherwise);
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
    return Evaluation.of(this, values);
  }

  /** Returns this with the named variables replaced. */
  default Expression substitute(Map<String, Expression> replacements) {
    return Rewrite.substitute(this, replacements);
  }

  /** Returns the variables' names, in order of first use. */
  default Set<String> variables() {
    return new LinkedHashSet<>(Compound.namesIn(this));
  }

  default boolean uses(String name) {
    return Compound.namesIn(this).contains(name);
  }

  default boolean usesAny(Collection<String> names) {
    for (String name : Compound.namesIn(this)) {
      if (names.contains(name)) {
        return true;
      }
    }
    return false;
  }

  default List<Expression> operands() {
    return List.of();
  }

  /** Returns each different part once, after its operands. The last is the whole. */
  default Set<Expression> parts() {
    Set<Expression> parts = new LinkedHashSet<>();
    collect(this, parts);
    return parts;
  }

  private static void collect(Expression part, Set<Expression> parts) {
    if (!parts.contains(part)) {
      for (Expression operand : part.operands()) {
        collect(operand, parts);
      }
      parts.add(part);
    }
  }

  /** Returns the number of nodes in the tree, in which a shared part counts each time. */
  default int size() {
    return 1;
  }

  /** Returns the most operations that lie one inside another. */
  default int height() {
    return 0;
  }

  /**
   * Returns the derivative, which holds an {@link UnaryFunction#isImpulse impulse} at each jump.
   */
  default Expression derivative(String variable) {
    return new Derivatives(variable).of(this);
  }

  /** Returns what has the same value at every point, but is not fit for bounds across a jump. */
  default Expression withoutImpulses() {
    return Rewrite.withoutImpulses(this);
  }

  /** Returns text that parses back to this very tree. A very large one names its shared parts. */
  default String text() {
    return ExpressionPrinter.print(this);
  }
}
