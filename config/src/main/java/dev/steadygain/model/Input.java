package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import org.jspecify.annotations.Nullable;

/**
 * A known signal, held over each period.
 *
 * @param signal its value as a function of time, where it is not measured
 * @param coversBefore whether a sample describes the period that ends at it, not the next
 */
public record Input(
    String name,
    @Nullable Expression signal,
    Interval range,
    boolean coversBefore,
    Sampling sampling,
    ChannelWiring wiring,
    String unit)
    implements Channel {}
