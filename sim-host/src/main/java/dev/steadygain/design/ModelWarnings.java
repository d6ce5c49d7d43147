package dev.steadygain.design;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.NumberText;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What is doubtful in a model, though it can be designed. */
public final class ModelWarnings {
  private ModelWarnings() {}

  public static List<String> of(Model model) {
    List<String> warnings = new ArrayList<>();
    AdcSettings adc = Wiring.of(model).adc();
    for (Block block : BlockPartition.of(model)) {
      for (int j = 0; adc != null && j < block.sensors().size(); j++) {
        Sensor sensor = block.sensors().get(j);
        double stated = block.limit().of(sensor.noiseSd()).abs().low();
        double floor = quantisationSd(sensor, adc);
        if (stated < floor) {
          warnings.add(
              "sensor."
                  + sensor.name()
                  + " claims a noise_sd of "
                  + NumberText.brief(stated)
                  + ", but the "
                  + adc.chip().id()
                  + "'s steps alone give "
                  + NumberText.brief(floor)
                  + " (quantisation). The bounds will be too good: raise noise_sd to at least"
                  + " that.");
        }
      }
    }
    return warnings;
  }

  /** A step over √12, where the step is smallest in the sensor's unit. */
  private static double quantisationSd(Sensor sensor, AdcSettings adc) {
    Expression slope = sensor.convert().derivative(Channel.VOLTS);
    double lowest = Math.max(0, adc.lowestVolts());
    double gentlest =
        IntStream.range(1, 20)
            .mapToDouble(i -> lowest + (adc.highestVolts() - lowest) * i / 20)
            .map(volts -> Math.abs(slope.evaluate(name -> volts)))
            .filter(Double::isFinite)
            .min()
            .orElse(0);
    return gentlest * adc.voltsPerCode() / Math.sqrt(12);
  }
}
