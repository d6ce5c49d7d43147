package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import org.jspecify.annotations.Nullable;

/**
 * A noisy reading of the states.
 *
 * @param noiseSd of one sample; it may depend on time
 * @param period the value at which the reading wraps round, or 0
 * @param gate how many standard deviations make an outlier; infinite for no gate
 */
public record Sensor(
    String name,
    Expression reads,
    @Nullable Expression linearReads,
    Expression noiseSd,
    SensorNoise noise,
    double period,
    double gate,
    @Nullable Integer channel,
    Expression convert,
    String unit)
    implements Channel {}
