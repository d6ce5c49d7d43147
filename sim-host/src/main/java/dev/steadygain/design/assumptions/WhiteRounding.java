package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.expression.NumberText;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rounding is as good as white noise. That needs noise or motion of about a step from one sample to
 * the next; without it a reading sticks, and its error lasts.
 */
public final class WhiteRounding implements Assumption {
  @Override
  public List<Consequence> check(
      BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower) {
    Block block = analysis.block();
    List<Consequence> consequences = new ArrayList<>();
    double[] halfSteps = new double[block.sensors().size()];
    List<String> coarse = new ArrayList<>();
    List<Consequence> conditions = new ArrayList<>();
    boolean modelled = false;
    for (int j = 0; j < halfSteps.length; j++) {
      Sensor sensor = block.sensors().get(j);
      double step =
          Math.max(
              sensor.noise().resolution(),
              analysis.resolutions().sensors().getOrDefault(sensor.name(), 0.0));
      double analog = step == 0 ? 0 : block.limit().of(sensor.analogSd()).abs().low();
      if (analog >= step / 2) {
        continue;
      }
      if (analog < sensor.noise().resolution() / 2) {
        consequences.add(
            new Consequence.NoLower("it is proven only for Gaussian noise, and rounding is not."));
      }
      if (bound == null || Math.hypot(analog, wander(bound.loop().system(), j)) < step / 2) {
        halfSteps[j] = step / 2;
        coarse.add(sensor.name());
        modelled |= sensor.noise().resolution() == step;
        conditions.add(
            new Consequence.Condition(
                sensor.name()
                    + " moves by a step of "
                    + NumberText.brief(step)
                    + " or more from sample to sample"));
      }
    }
    if (coarse.isEmpty()) {
      return consequences;
    }
    double[] worst = bound == null ? Proof.unknown(block.size()) : worst(bound, halfSteps);
    // A model that itself rounds so coarsely breaks the condition on its own paths.
    boolean counted = modelled && Arrays.stream(worst).allMatch(Double::isFinite);
    if (bound != null && counted) {
      double[] upper = bound.upper();
      double[] factors = new double[worst.length];
      Arrays.setAll(factors, i -> upper[i] > 0 ? worst[i] / upper[i] : 1);
      consequences.add(new Consequence.Allowance("rounding that is not white", factors, 0, false));
    } else {
      consequences.addAll(conditions);
    }
    consequences.add(
        new Consequence.Remark(
            "The noise of "
                + String.join(" and ", coarse)
                + " is smaller than its resolution, so "
                + (counted ? "_sd holds" : "the figures and _sd hold")
                + " only while the reading moves by a step or more each sample. When it moves"
                + " slowly, its rounding error is not white"
                + (bound == null
                    ? "."
                    : ", and the RMS error can reach " + BoundText.errors(block, worst) + ".")));
    return consequences;
  }

  private static double wander(LinearSystem system, int sensor) {
    return Math.sqrt(Matrices.sandwich(system.c(), system.q()).get(sensor, sensor));
  }

  /** Whatever the signal does, rounding is never over half a step. */
  private static double[] worst(Proof.Bounded bound, double[] halfSteps) {
    double[] moved = bound.loop().movedByOffsets(halfSteps);
    Arrays.setAll(moved, i -> Math.pow(Math.sqrt(bound.upper()[i]) + moved[i], 2));
    return moved;
  }
}
