package dev.steadygain.acquisition;

import dev.steadygain.expression.Inverse;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Sensor;

/** The simulated circuit between a value and its ADC pin: the inverse of {@code convert}. */
final class InverseConversion {
  private static final int PROBES = 256;

  private final Conversion conversion;
  private final double lowestVolts;
  private final double highestVolts;
  private final double step;
  private final double period;
  private final double lowestValue;
  private final double highestValue;

  InverseConversion(Channel channel, AdcSettings adc) {
    conversion = new Conversion(channel);
    lowestVolts = adc.lowestVolts();
    highestVolts = adc.highestVolts();
    step = adc.voltsPerCode();
    period = channel instanceof Sensor sensor ? sensor.period() : 0;
    double bottom = conversion.applyAsDouble(lowestVolts);
    double top = conversion.applyAsDouble(highestVolts);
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
          conversion.applyAsDouble(lowestVolts + (highestVolts - lowestVolts) * i / PROBES);
      rises |= value > before;
      falls |= value < before;
      before = value;
    }
    return rises != falls;
  }

  /** Tells whether a value lies in the outer twentieths of the ADC's span, or beyond them. */
  boolean isNearRail(double value) {
    return Math.abs(volts(value) - middleVolts()) > 0.45 * (highestVolts - lowestVolts);
  }

  double middleValue() {
    return conversion.applyAsDouble(middleVolts());
  }

  private double middleVolts() {
    return (lowestVolts + highestVolts) / 2;
  }

  /** Returns the voltage that stands for a value, or the rail beyond which it lies. */
  double volts(double value) {
    if (Double.isNaN(value)) {
      return value;
    }
    boolean wraps = period > 0 && (value < lowestValue || value > highestValue);
    double target = wraps ? value - period * Math.floor((value - lowestValue) / period) : value;
    return Inverse.of(conversion, target, lowestVolts, highestVolts);
  }

  /**
   * Returns the voltage for a noisy reading. {@code noise_sd} includes quantisation, so the noise
   * is scaled down to leave room for the step²/12 that the chip will add.
   */
  double volts(double reading, double noise, double noiseSd) {
    double clean = reading - noise;
    double quantum = conversion.change(volts(clean), step);
    double share = quantum * quantum / 12 / (noiseSd * noiseSd);
    return volts(clean + noise * (share < 1 ? Math.sqrt(1 - share) : 0));
  }
}
