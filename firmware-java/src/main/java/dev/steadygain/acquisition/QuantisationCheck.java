package dev.steadygain.acquisition;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.expression.ValueBounds;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds sensors that claim less noise than their source's steps alone give. */
final class QuantisationCheck {
  private static final int PROBES = 20;

  private static final Interval LONG_AFTER = new Interval(1e12, 1e12);

  private QuantisationCheck() {}

  static List<String> warnings(Model model, WiredSource source) {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < source.channels().size(); i++) {
      if (source.channels().get(i) instanceof Sensor sensor) {
        double stated = settledSd(model, sensor);
        double floor = quantisationSd(sensor, source.scales().get(i));
        if (stated < floor) {
          warnings.add(
              "sensor."
                  + sensor.name()
                  + " claims a noise_sd of "
                  + NumberText.brief(stated)
                  + ", but the "
                  + source.settings().chip()
                  + "'s steps alone give "
                  + NumberText.brief(floor)
                  + " (quantisation). The bounds will be too good: raise noise_sd to at least"
                  + " that.");
        }
      }
    }
    return warnings;
  }

  /** Returns the largest noise that the sensor claims, once any change with time is over. */
  private static double settledSd(Model model, Sensor sensor) {
    return ValueBounds.of(
            sensor.noiseSd(), name -> name.equals(Model.TIME) ? LONG_AFTER : model.rangeOf(name))
        .abs()
        .high();
  }

  /** A step over √12, where the step is smallest in the sensor's unit. */
  private static double quantisationSd(Sensor sensor, ChannelScale scale) {
    if (scale.isIdeal()) {
      return 0;
    }
    Expression slope = sensor.convert().derivative(Channel.VOLTS);
    double lowest = Math.max(0, scale.lowest());
    double gentlest =
        IntStream.range(1, PROBES)
            .mapToDouble(i -> lowest + (scale.highest() - lowest) * i / PROBES)
            .map(reading -> Math.abs(slope.evaluate(name -> reading)))
            .filter(Double::isFinite)
            .min()
            .orElse(0);
    // A model that gives this very step as its resolution must not lose to rounding.
    return gentlest * scale.step() / Math.sqrt(12) * (1 - 1e-9);
  }
}
