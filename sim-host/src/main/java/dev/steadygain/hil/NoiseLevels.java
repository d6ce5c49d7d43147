package dev.steadygain.hil;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.List;

/** The model's {@code noise_sd} for each channel and tick; 0 for an input. */
final class NoiseLevels {
  private final Model model;
  private final VectorFunction function;
  private final double[] time = new double[1];
  private final double[] levels;

  NoiseLevels(Model model) {
    this.model = model;
    function =
        new VectorFunction(
            model.sensors().stream().map(Sensor::noiseSd).toList(), List.of(Model.TIME));
    levels = new double[model.sensors().size()];
  }

  double at(long tick, int channel) {
    time[0] = tick / model.rate();
    function.evaluate(time, levels);
    int sensor = channel - model.inputs().size();
    return sensor < 0 ? 0 : levels[sensor];
  }
}
