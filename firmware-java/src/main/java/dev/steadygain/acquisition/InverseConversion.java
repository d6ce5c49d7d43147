package dev.steadygain.acquisition;

import dev.steadygain.expression.Interval;
import dev.steadygain.expression.Inverse;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Sensor;

/**
 * The simulated circuit between a value and its source's reading: the inverse of {@code convert}.
 */
final class InverseConversion {
  private static final int PROBES = 256;

  private final Conversion conversion;
  private final double lowestReading;
  private final double highestReading;
  private final double step;
  private final double period;
  private final double lowestValue;
  private final double highestValue;

  InverseConversion(Channel channel, ChannelScale scale) {
    conversion = new Conversion(channel);
    lowestReading = scale.lowest();
    highestReading = scale.highest();
    step = scale.step();
    period = channel instanceof Sensor sensor ? sensor.period() : 0;
    double bottom = conversion.applyAsDouble(lowestReading);
    double top = conversion.applyAsDouble(highestReading);
    lowestValue = Math.min(bottom, top);
    highestValue = Math.max(bottom, top);
  }

  /** Tells whether {@code convert} only rises or only falls between the rails. */
  boolean isInvertible() {
    boolean rises = false;
    boolean falls = false;
    double before = Double.NaN;
    for (int i = 1; i < PROBES; i++) {
      double value =
          conversion.applyAsDouble(lowestReading + (highestReading - lowestReading) * i / PROBES);
      rises |= value > before;
      falls |= value < before;
      before = value;
    }
    return rises != falls;
  }

  /** Tells whether a value lies in the outer twentieths of the source's span, or beyond them. */
  boolean isNearRail(double value) {
    return Math.abs(reading(value) - middleReading()) > 0.45 * (highestReading - lowestReading);
  }

  double middleValue() {
    return conversion.applyAsDouble(middleReading());
  }

  /** Returns the values behind the middle three fifths of the source's span. */
  Interval innerValues() {
    double reach = 0.3 * (highestReading - lowestReading);
    double one = conversion.applyAsDouble(middleReading() - reach);
    double other = conversion.applyAsDouble(middleReading() + reach);
    return new Interval(Math.min(one, other), Math.max(one, other));
  }

  private double middleReading() {
    return (lowestReading + highestReading) / 2;
  }

  /** Returns the reading that stands for a value, or the rail beyond which it lies. */
  double reading(double value) {
    if (Double.isNaN(value)) {
      return value;
    }
    boolean wraps = period > 0 && (value < lowestValue || value > highestValue);
    double target = wraps ? value - period * Math.floor((value - lowestValue) / period) : value;
    return Inverse.of(conversion, target, lowestReading, highestReading);
  }

  /**
   * Returns the reading for a noisy sample. {@code noise_sd} includes quantisation, so the noise is
   * scaled down to leave room for the step²/12 that the chip will add.
   */
  double reading(double sample, double noise, double noiseSd) {
    double clean = sample - noise;
    double quantum = conversion.change(reading(clean), step);
    double share = quantum * quantum / 12 / (noiseSd * noiseSd);
    return reading(clean + noise * (share < 1 ? Math.sqrt(1 - share) : 0));
  }
}
