package dev.steadygain.expression;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An expression with operands. It remembers its size, hash and variables, since its parts may be
 * shared so widely that to walk them as a tree would take far too long.
 */
public abstract sealed class Compound implements Expression
    permits Expression.Call, Expression.Binary, Expression.Choice {
  private final Object operation;
  private final List<Expression> operands;
  private final int size;
  private final int height;
  private final int hash;
  private volatile @Nullable Set<String> names;

  Compound(Object operation, List<Expression> operands) {
    this.operation = operation;
    this.operands = operands;
    long nodes = 1;
    int tallest = 0;
    int mixed = operation.hashCode();
    for (Expression operand : operands) {
      nodes += operand.size();
      tallest = Math.max(tallest, operand.height());
      mixed = Integer.rotateLeft(mixed * 0x9E3779B9, 13) + operand.hashCode();
    }
    size = (int) Math.min(nodes, Integer.MAX_VALUE);
    height = tallest + 1;
    hash = mixed;
  }

  /** Returns the same operation on other operands, folded as the builders fold it. */
  abstract Expression with(List<Expression> others);

  @Override
  public final List<Expression> operands() {
    return operands;
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final int height() {
    return height;
  }

  /** Returns the variables' names in order of first use, in a set that is not to be changed. */
  static Set<String> namesIn(Expression part) {
    if (!(part instanceof Compound compound)) {
      return part instanceof Variable variable ? Set.of(variable.name()) : Set.of();
    }
    Set<String> names = compound.names;
    if (names == null) {
      names = Set.of();
      for (Expression operand : compound.operands) {
        names = union(names, namesIn(operand));
      }
      compound.names = names;
    }
    return names;
  }

  private static Set<String> union(Set<String> first, Set<String> second) {
    if (first.isEmpty() || first.containsAll(second)) {
      return first.isEmpty() ? second : first;
    }
    Set<String> both = new LinkedHashSet<>(first);
    both.addAll(second);
    return both;
  }

  @Override
  public final boolean equals(Object other) {
    return this == other
        || (other instanceof Compound that
            && hash == that.hash
            && operation.equals(that.operation)
            && operands.equals(that.operands));
  }

  @Override
  public final int hashCode() {
    return hash;
  }

  @Override
  public final String toString() {
    return text();
  }
}
