package dev.steadygain.acquisition;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Channel;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A compiled function of one variable, such as a channel's {@code convert}. Allocates nothing. */
public final class Conversion implements DoubleUnaryOperator {
  private final VectorFunction function;
  private final double[] argument = new double[1];
  private final double[] result = new double[1];

  /** Maps a channel's reading to its unit. */
  public Conversion(Channel channel) {
    this(channel.convert(), Channel.VOLTS);
  }

  Conversion(Expression expression, String variable) {
    function = new VectorFunction(List.of(expression), List.of(variable));
  }

  @Override
  public double applyAsDouble(double value) {
    argument[0] = value;
    function.evaluate(argument, result);
    return result[0];
  }

  /** Returns the size of the function's change over a span with this middle. */
  public double change(double middle, double span) {
    return Math.abs(applyAsDouble(middle + span / 2) - applyAsDouble(middle - span / 2));
  }
}
