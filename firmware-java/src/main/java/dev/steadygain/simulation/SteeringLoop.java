package dev.steadygain.simulation;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import java.util.SplittableRandom;

/** A {@link Steering} at work on one path. */
final class SteeringLoop {
  // τ is short beside a filter's memory, so that a belief's error looks white to it.
  private static final double USUAL_SECONDS = 0.2;
  private static final double MIN_TICKS = 2;
  private static final double MAX_TICKS = 100;

  final int input;
  private final VectorFunction terms;
  private final double[] values = new double[4];
  private final int slot;
  private final Interval allowed;
  private final Interval corridor;
  private final double ticks;
  private final double seconds;
  private double error;

  SteeringLoop(Model model, Steering steering, Interval span) {
    input = steering.input();
    terms = steering.terms().twin();
    slot = model.states().size() + input;
    allowed = steering.belief() == null ? span : model.inputs().get(input).range();
    corridor = steering.corridor();
    ticks = Math.max(MIN_TICKS, Math.min(MAX_TICKS, USUAL_SECONDS * model.rate()));
    seconds = ticks / model.rate();
  }

  void start() {
    error = corridor.isPoint() ? Double.NaN : 0;
  }

  void steer(SplittableRandom random, double[] point) {
    terms.evaluate(point, values);
    if (Double.isNaN(error)) {
      // A path starts from the prior, away from the belief. It overshoots by as much on its way.
      error = corridor.low() - values[0];
    }
    if (values[3] != 0) {
      error += (values[3] * Normal.draw(random) - error) / ticks;
    }
    double rate = values[1];
    double slowest = (corridor.low() + error - values[0]) / seconds;
    double fastest = (corridor.high() + error - values[0]) / seconds;
    double change = (Math.max(slowest, Math.min(fastest, rate)) - rate) / values[2];
    if (change != 0 && Double.isFinite(change)) {
      point[slot] = allowed.clamp(point[slot] + change);
    }
  }
}
