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
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adjusts one made-up input so that a path does not contradict its own model: a hand accelerates a
 * sensor in just the way that keeps it from going anywhere, and a full battery takes no more
 * charge.
 *
 * <p>The input is changed by the least that makes (low + e − h)/τ ≤ h′ ≤ (high + e − h)/τ. For a
 * belief, h is what it reads, both ends are its constant, and at low frequencies the error e has
 * the density of its noise. For a range, h is the state and e is 0.
 *
 * @param input its place among the model's inputs
 * @param belief its name, or null for a range
 * @param terms h, h′, the slope of h′ in the input, and the sd of the belief's noise
 */
public record Steering(
    int input, @Nullable String belief, Interval corridor, VectorFunction terms) {
  /** The share of a range, at each end, that the input keeps clear for the noise. */
  private static final double MARGIN = 0.05;

  /** Returns one for each belief and each range whose quantity's rate an input sets. */
  public static List<Steering> of(Model model) {
    List<Steering> all = new ArrayList<>();
    for (State state : model.states()) {
      Interval range = state.limits();
      if (!range.equals(Interval.WHOLE)) {
        double margin = range.isFinite() ? MARGIN * range.width() : 0;
        Interval corridor = new Interval(range.low() + margin, range.high() - margin);
        Expression h = Expression.named(state.name());
        find(model, h, null, corridor, i -> model.inputs().get(i).signal() == null)
            .ifPresent(all::add);
      }
    }
    for (Sensor belief : model.beliefs()) {
      Interval constant = Interval.point(Objects.requireNonNull(belief.constant()));
      IntPredicate isFree =
          i ->
              isMadeUp(model.inputs().get(i))
                  && all.stream().noneMatch(other -> other.belief != null && other.input == i);
      find(model, belief.reads(), belief, constant, isFree).ifPresent(all::add);
    }
    return all;
  }

  /** On a board such an input is measured, so its signal is no more than a suggestion. */
  private static boolean isMadeUp(Input input) {
    return input.signal() == null || input.channel() != null || input.wiring().from() != null;
  }

  private static Optional<Steering> find(
      Model model, Expression h, @Nullable Sensor belief, Interval corridor, IntPredicate isFree) {
    Expression rate = rateOf(h, model);
    List<Expression> slopes =
        model.inputs().stream()
            .map(input -> rate.derivative(input.name()).withoutImpulses())
            .toList();
    Expression sd = belief == null ? Expression.of(0) : belief.noiseSd();
    return IntStream.range(0, slopes.size())
        .filter(isFree)
        .filter(i -> !slopes.get(i).is(0) && model.inputs().get(i).sampling().every() == 1)
        .boxed()
        // A constant slope never vanishes.
        .min(Comparator.comparingInt(i -> slopes.get(i).variables().size()))
        .map(
            i ->
                new Steering(
                    i,
                    belief == null ? null : belief.name(),
                    corridor,
                    new VectorFunction(List.of(h, rate, slopes.get(i), sd), model.variables())));
  }

  private static Expression rateOf(Expression h, Model model) {
    Expression rate = Expression.of(0);
    for (State state : model.states()) {
      Expression drift =
          model.discrete()
              ? state
                  .dynamics()
                  .minus(Expression.named(state.name()))
                  .times(Expression.of(model.rate()))
              : state.dynamics();
      rate = rate.plus(h.derivative(state.name()).withoutImpulses().times(drift));
    }
    return rate;
  }
}
