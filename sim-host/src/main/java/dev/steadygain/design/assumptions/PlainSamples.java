package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Sampling;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every sample is a measurement, is used, and has the one noise that the bounds were made for. */
public final class PlainSamples implements Assumption {
  @Override
  public List<Consequence> check(
      BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower) {
    Block block = analysis.block();
    List<Consequence> consequences = new ArrayList<>();
    if (bound != null && block.hasBeliefs()) {
      consequences.add(
          new Consequence.NoUpper(
              "a sensor with a constant is a belief, not a measurement.", false));
    }
    if (bound != null && KalmanDesign.kindOf(block) == FilterKind.IMM) {
      consequences.add(
          new Consequence.NoUpper(
              "this filter knows nothing of bursts and glitches. --filter auto does.", false));
    }
    for (Sensor sensor : block.sensors()) {
      Expression valid = sensor.sampling().valid();
      if (valid != null && bound != null && mayFail(block, sensor, valid)) {
        consequences.add(
            new Consequence.NoUpper(
                "sensor."
                    + sensor.name()
                    + " is ignored while its valid is false, and the model does not say for how"
                    + " long. _sd follows that. While every sample is valid, the error settles to"
                    + " at most "
                    + BoundText.errors(block, bound.upper())
                    + ".",
                true));
      }
      if (sensor.sampling().every() > 1) {
        consequences.add(
            new Consequence.Condition(
                sensor.name() + " gives a sample once in " + sensor.sampling().every() + " ticks"));
      }
    }
    return consequences;
  }

  /** A test of the reading alone marks faults of the device, which the bounds leave out anyway. */
  private static boolean mayFail(Block block, Sensor sensor, Expression valid) {
    return valid.usesAny(block.model().variables())
        && block
            .periods()
            .from(0)
            .of(valid.substitute(Map.of(Sampling.SAMPLE, sensor.reads())))
            .contains(0);
  }
}
