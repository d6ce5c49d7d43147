package dev.steadygain.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Builds an expression again with some parts replaced, folding the constants that this leaves. */
abstract class Rewrite extends Fold<Expression> {
  static Expression substitute(Expression whole, Map<String, Expression> replacements) {
    return new Rewrite() {
      @Override
      protected Expression compute(Expression part) {
        if (part instanceof Expression.Variable variable) {
          return replacements.getOrDefault(variable.name(), part);
        }
        return part.usesAny(replacements.keySet()) ? rebuilt(part) : part;
      }
    }.of(whole);
  }

  static Expression withoutImpulses(Expression whole) {
    return new Rewrite() {
      @Override
      protected Expression compute(Expression part) {
        return part instanceof Expression.Call call && call.function().isImpulse()
            ? Expression.of(0)
            : rebuilt(part);
      }
    }.of(whole);
  }

  final Expression rebuilt(Expression part) {
    if (!(part instanceof Compound compound)) {
      return part;
    }
    List<Expression> operands = new ArrayList<>(3);
    for (Expression operand : part.operands()) {
      operands.add(of(operand));
    }
    return operands.equals(part.operands()) ? part : compound.with(operands);
  }
}
