package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import java.util.List;

/**
 * A function of the states, the inputs and the time that is reported like a state. In a model of
 * fields it may also name their summaries and earlier outputs, which {@link FieldTaps} resolves.
 *
 * @param at the point of a field at which it is taken, or empty
 */
public record Output(
    String name, Expression value, List<Double> at, double period, String unit, String deviceClass)
    implements Quantity {}
