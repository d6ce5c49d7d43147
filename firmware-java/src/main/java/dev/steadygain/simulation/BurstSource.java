package dev.steadygain.simulation;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Bursts;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.List;
import java.util.SplittableRandom;

/** The spells in which one state moves much faster: a Markov chain, and the noise that it adds. */
final class BurstSource {
  private final int state;
  private final double noise;
  private final double startChance;
  private final double endChance;
  private final boolean discrete;
  private final double period;
  private final VectorFunction quietNoise;
  private final double[] quiet = new double[1];
  private boolean bursting;

  BurstSource(Model model, int state, Bursts bursts) {
    this.state = state;
    noise = bursts.noise();
    period = model.period();
    discrete = model.discrete();
    startChance = Math.min(1, period / bursts.interval());
    endChance = Math.min(1, period / bursts.lasts());
    Expression own =
        model.states().get(state).noise().getOrDefault(State.OWN_NOISE, Expression.of(0));
    quietNoise = new VectorFunction(List.of(own), model.variables());
  }

  void start(SplittableRandom random) {
    bursting = random.nextDouble() < startChance / (startChance + endChance);
  }

  /** Returns whether the coming period is in a burst. */
  boolean next(SplittableRandom random) {
    bursting = bursting ? random.nextDouble() >= endChance : random.nextDouble() < startChance;
    return bursting;
  }

  /**
   * Adds what a burst has beyond the quiet noise. In continuous time half of it comes before the
   * period's motion and half after, so that the states that follow this one feel it too.
   */
  void kick(boolean afterMotion, SplittableRandom random, double[] point) {
    if (bursting && (afterMotion || !discrete)) {
      quietNoise.evaluate(point, quiet);
      double extra = Math.max(0, noise * noise - quiet[0] * quiet[0]);
      point[state] += Math.sqrt(discrete ? extra : extra * period / 2) * Normal.draw(random);
    }
  }
}
