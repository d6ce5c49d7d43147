package dev.steadygain.hil;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import dev.steadygain.simulation.InputSpans;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The model's {@code noise_sd} for each channel and tick; 0 for an input. Where it follows a state
 * or an input, those have typical values.
 */
final class NoiseLevels {
  private final Model model;
  private final VectorFunction function;
  private final double[] point;
  private final double[] levels;

  NoiseLevels(Model model) {
    this.model = model;
    function =
        new VectorFunction(
            model.sensors().stream().map(Sensor::noiseSd).toList(), model.variables());
    point =
        Stream.of(
                model.states().stream().mapToDouble(State::start),
                Arrays.stream(InputSpans.of(model)).mapToDouble(Interval::middle),
                DoubleStream.of(0))
            .flatMapToDouble(values -> values)
            .toArray();
    levels = new double[model.sensors().size()];
  }

  double at(long tick, int channel) {
    point[point.length - 1] = tick / model.rate();
    function.evaluate(point, levels);
    int sensor = channel - model.inputs().size();
    return sensor < 0 ? 0 : levels[sensor];
  }
}
