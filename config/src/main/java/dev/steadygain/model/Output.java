package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import java.util.List;

/**
 * A function of the states, the inputs and the time that is reported like a state.
 *
 * @param at the point of a field at which it is taken, or empty
 */
public record Output(
    String name, Expression value, List<Double> at, double period, String unit, String deviceClass)
    implements Quantity {}
