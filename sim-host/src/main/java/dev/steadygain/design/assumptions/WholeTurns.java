package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.ErrorLoop;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A whole turn of a periodic state changes nothing, and no error comes near half of one. */
public final class WholeTurns implements Assumption {
  private static final int POINTS = 64;

  /** The standard deviations of an innovation that half a turn must span, where slips heal. */
  private static final double CLEARANCE = 3.5;

  /** The same where a state counts turns, and so keeps each slip for ever. */
  private static final double COUNTING_CLEARANCE = 7;

  @Override
  public List<Consequence> check(
      BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower) {
    Block block = analysis.block();
    List<Consequence> consequences = new ArrayList<>();
    for (int i = 0; i < block.size(); i++) {
      State state = block.states().get(i);
      if (state.period() == 0) {
        continue;
      }
      Optional<String> broken = notPeriodic(block, state);
      if (broken.isPresent()) {
        return List.of(
            new Consequence.NoUpper(
                broken.get()
                    + " is not periodic in "
                    + state.name()
                    + ", so it jumps where "
                    + state.name()
                    + " wraps round, and the estimate goes wrong there. Write it with sin or cos"
                    + " of a whole turn, or remove period.",
                false),
            new Consequence.NoLower("the model is not periodic."));
      }
      consequences.add(
          new Consequence.Condition("the error in " + state.name() + " stays under half a turn"));
      if (CLEARANCE * Math.sqrt(lower[i]) > state.period() / 2) {
        consequences.add(
            new Consequence.NoLower(
                "an error is never over half a turn, and the theory's often is."));
      }
    }
    for (int j = 0; bound != null && j < block.sensors().size(); j++) {
      if (block.sensors().get(j).period() > 0) {
        consequences.add(slips(block, bound, j));
      }
    }
    return consequences;
  }

  /** Tells whether a whole turn of each periodic state leaves the model as it was. */
  public static boolean isPeriodic(Block block) {
    return block.states().stream()
        .allMatch(state -> state.period() == 0 || notPeriodic(block, state).isEmpty());
  }

  /** Returns the key of the first expression that a whole turn of a state changes. */
  private static Optional<String> notPeriodic(Block block, State turned) {
    Model model = block.model();
    for (State state : block.states()) {
      if (changes(model, turned, state.dynamics(), model.discrete() ? state.period() : 0)) {
        return Optional.of("state." + state.name() + "." + model.dynamicsKey());
      }
      if (state.noise().values().stream()
          .anyMatch(size -> changes(model, turned, size.squared(), 0))) {
        return Optional.of("state." + state.name() + ".noise");
      }
    }
    return block.sensors().stream()
        .filter(sensor -> changes(model, turned, sensor.reads(), sensor.period()))
        .map(sensor -> "sensor." + sensor.name() + ".reads")
        .findFirst();
  }

  private static boolean changes(
      Model model, State turned, Expression expression, double itsPeriod) {
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < POINTS && expression.uses(turned.name()); k++) {
      Map<String, Double> point = new HashMap<>();
      for (String name : expression.variables()) {
        Interval range = model.rangeOf(name);
        point.put(
            name,
            range.isFinite()
                ? range.low() + range.width() * random.nextDouble()
                : range.clamp(range.clamp(0) + 3 * random.nextGaussian()));
      }
      double value = turned.wrapsAt() + turned.period() * random.nextDouble();
      double[] sides = new double[3];
      Arrays.setAll(
          sides,
          side ->
              expression.evaluate(
                  name ->
                      name.equals(turned.name())
                          ? value + (side - 1) * turned.period()
                          : point.getOrDefault(name, 0.0)));
      for (double difference : new double[] {sides[0] - sides[1], sides[2] - sides[1]}) {
        double left = itsPeriod > 0 ? Math.IEEEremainder(difference, itsPeriod) : difference;
        double scale =
            Math.abs(sides[1])
                + Math.abs(
                        expression
                            .derivative(turned.name())
                            .evaluate(
                                name ->
                                    name.equals(turned.name())
                                        ? value
                                        : point.getOrDefault(name, 0.0)))
                    * turned.period();
        // A period written with five digits of π passes.
        if (Math.abs(left) > 1e-4 * scale) {
          return true;
        }
      }
    }
    return false;
  }

  /** An innovation past half a turn is taken the wrong way round, and so is a whole turn out. */
  private static Consequence slips(Block block, Proof.Bounded bound, int sensor) {
    Sensor read = block.sensors().get(sensor);
    ErrorLoop loop = bound.loop();
    double spread =
        loop.predicted()
            .map(m -> loop.system().innovationCovariance(m).get(sensor, sensor))
            .orElse(Double.NaN);
    double clearance = read.period() / 2 / Math.sqrt(spread);
    boolean counts =
        block.states().stream()
            .noneMatch(state -> state.period() > 0 && read.reads().uses(state.name()));
    if (!(clearance >= (counts ? COUNTING_CLEARANCE : CLEARANCE))) {
      return new Consequence.NoUpper(
          "sensor."
              + read.name()
              + " can be half a turn from its prediction, and is then taken the wrong"
              + " way round. Sample faster, or use a quieter sensor.",
          true);
    }
    double[] factors = new double[block.size()];
    Arrays.fill(factors, 1 + 8 * GaussianTail.secondMoment(clearance));
    return new Consequence.Allowance("readings taken the wrong way round", factors, 1e-3, false);
  }
}
