package dev.steadygain.simulation;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Moves one measured input so that a belief comes true, as a hand accelerates a sensor in just the
 * way that keeps it from going anywhere. Without this a path would contradict its own model.
 *
 * <p>With h what the belief reads and c its constant, the input is set so that h′ = (c + e − h)/τ.
 * The error e is correlated over τ, and at low frequencies has the density of the belief's noise.
 *
 * @param input its place among the model's inputs
 * @param terms h, h′, the slope of h′ in the input, and the belief's noise_sd
 */
public record Steering(int input, Sensor belief, VectorFunction terms) {
  /** Returns one for each belief whose rate of change a measured input sets. */
  public static List<Steering> of(Model model) {
    List<Steering> all = new ArrayList<>();
    for (Sensor belief : model.beliefs()) {
      Expression rate = rateOf(belief.reads(), model);
      IntStream.range(0, model.inputs().size())
          .filter(i -> all.stream().noneMatch(other -> other.input == i))
          .filter(i -> isFree(model.inputs().get(i)) && !slope(rate, model, i).is(0))
          .boxed()
          // A constant slope never vanishes.
          .min(Comparator.comparingInt(i -> slope(rate, model, i).size()))
          .ifPresent(
              i -> {
                List<Expression> terms =
                    List.of(belief.reads(), rate, slope(rate, model, i), belief.noiseSd());
                all.add(new Steering(i, belief, new VectorFunction(terms, model.variables())));
              });
    }
    return all;
  }

  private static boolean isFree(Input input) {
    boolean measured = input.channel() != null || input.wiring().from() != null;
    return (measured || input.signal() == null) && input.sampling().every() == 1;
  }

  private static Expression slope(Expression rate, Model model, int input) {
    return rate.derivative(model.inputs().get(input).name()).withoutImpulses();
  }

  private static Expression rateOf(Expression reads, Model model) {
    Expression rate = Expression.of(0);
    for (State state : model.states()) {
      Expression drift =
          model.discrete()
              ? state
                  .dynamics()
                  .minus(Expression.named(state.name()))
                  .times(Expression.of(model.rate()))
              : state.dynamics();
      rate = rate.plus(reads.derivative(state.name()).withoutImpulses().times(drift));
    }
    return rate;
  }

  /** The running part, which serves one path. */
  static final class Controller {
    private static final double USUAL_SECONDS = 0.2;
    private static final double MIN_TICKS = 2;
    private static final double MAX_TICKS = 100;

    private final VectorFunction terms;
    private final double[] values = new double[4];
    private final int slot;
    private final Interval range;
    private final double constant;
    private final double ticks;
    private final double seconds;
    private double error;

    Controller(Model model, Steering steering) {
      terms = steering.terms.twin();
      slot = model.states().size() + steering.input;
      range = model.inputs().get(steering.input).range();
      constant = Objects.requireNonNull(steering.belief.constant());
      ticks = Math.max(MIN_TICKS, Math.min(MAX_TICKS, USUAL_SECONDS * model.rate()));
      seconds = ticks / model.rate();
    }

    void start() {
      error = 0;
    }

    void steer(SplittableRandom random, double[] point) {
      terms.evaluate(point, values);
      error += (values[3] * Normal.draw(random) - error) / ticks;
      double change = ((constant + error - values[0]) / seconds - values[1]) / values[2];
      if (Double.isFinite(change)) {
        point[slot] = range.clamp(point[slot] + change);
      }
    }
  }
}
