package dev.steadygain.expression;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes out of expressions their largest parts that use only some variables, so that those can be
 * worked out once, outside a loop over the others.
 */
public final class Hoisting {
  private final String prefix;
  private final List<String> variables;
  private final Map<Expression, String> names = new LinkedHashMap<>();

  /** Parts get names that start with the prefix. */
  public Hoisting(String prefix, List<String> variables) {
    this.prefix = prefix;
    this.variables = variables;
  }

  /** Returns the expression with a name in place of each such part. */
  public Expression from(Expression whole) {
    return new Rewrite() {
      @Override
      protected Expression compute(Expression part) {
        if (!part.usesAny(variables)) {
          return part;
        }
        return variables.containsAll(part.variables())
            ? Expression.named(names.computeIfAbsent(part, unused -> prefix + names.size()))
            : rebuilt(part);
      }
    }.of(whole);
  }

  /** Returns the parts taken out so far, in the order of their {@link #names}. */
  public List<Expression> parts() {
    return new ArrayList<>(names.keySet());
  }

  public List<String> names() {
    return new ArrayList<>(names.values());
  }
}
