package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A noisy reading of the states.
 *
 * @param analogSd of one sample before it is rounded; it may depend on any variable
 * @param period the value at which the reading wraps round, or 0
 * @param gate how many standard deviations make an outlier; infinite for no gate
 * @param constant what a belief always reads; null for a device
 * @param at the point of a field that it reads, or empty
 */
public record Sensor(
    String name,
    Expression reads,
    @Nullable Expression linearReads,
    Expression analogSd,
    SensorNoise noise,
    double period,
    double gate,
    @Nullable Double constant,
    List<Double> at,
    Sampling sampling,
    ChannelWiring wiring,
    String unit)
    implements Channel {

  /** Returns the standard deviation of one sample, with its rounding. */
  public Expression noiseSd() {
    double step = noise.resolution();
    return step == 0
        ? analogSd
        : analogSd.squared().plus(Expression.of(step * step / 12)).apply(MathFunction.SQRT);
  }

  public Sensor withNoise(Expression sd, SensorNoise character) {
    return new Sensor(
        name,
        reads,
        linearReads,
        sd,
        character,
        period,
        gate,
        constant,
        at,
        sampling,
        wiring,
        unit);
  }

  public Sensor withReads(Expression other) {
    return new Sensor(
        name, other, null, analogSd, noise, period, gate, constant, at, sampling, wiring, unit);
  }

  public Sensor withGate(double other) {
    return new Sensor(
        name,
        reads,
        linearReads,
        analogSd,
        noise,
        period,
        other,
        constant,
        at,
        sampling,
        wiring,
        unit);
  }
}
