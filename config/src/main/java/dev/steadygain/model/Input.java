package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import org.jspecify.annotations.Nullable;

/**
 * A known signal, held from each sample to the next.
 *
 * @param signal its value as a function of time, where it is not measured
 */
public record Input(
    String name,
    @Nullable Expression signal,
    Interval range,
    @Nullable Integer channel,
    Expression convert,
    String unit)
    implements Channel {}
