package dev.steadygain.wiring;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.design.Designer;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.HashMap;
import java.util.Map;

/** Makes the designer for a model as it is wired. */
public final class WiredDesigner {
  private WiredDesigner() {}

  /** Checks the model's chips, and hands their steps to the design. */
  public static Designer of(Model model) {
    Wiring wiring = Wiring.of(model);
    Map<String, Double> steps = new HashMap<>();
    for (Sensor sensor : model.sensors()) {
      ChannelScale scale = wiring.scale(sensor);
      double middle = (Math.max(0, scale.lowest()) + scale.highest()) / 2;
      double step =
          scale.step()
              * Math.abs(sensor.convert().derivative(Channel.VOLTS).evaluate(name -> middle));
      steps.put(sensor.name(), Double.isFinite(step) ? step : 0);
    }
    DacSettings dac = wiring.dac();
    return new Designer(
        model,
        new Resolutions(
            steps,
            dac == null
                ? null
                : new Resolutions.DacCodes(
                    dac.lowestVolts(), dac.voltsPerCode(), dac.highestCode())));
  }
}
