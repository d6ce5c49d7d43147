package dev.steadygain.simulation;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Sets a path's inputs, where they are more than signals of the time: some wander for want of a
 * signal, some are steered, and some describe the period that ends at their sample.
 */
final class InputMotion {
  private final Model model;
  private final Interval[] spans;
  private final List<Steering> steerings;
  private final VectorFunction signals;
  private final @Nullable Wander[] wanders;
  private final SteeringLoop[] loops;
  private final boolean[] coversBefore;
  private final int[] every;
  private final int firstSlot;
  private final double[] time = new double[1];
  private final double[] unsteered;

  private InputMotion(
      Model model, Interval[] spans, List<Steering> steerings, VectorFunction signals) {
    this.model = model;
    this.spans = spans;
    this.steerings = steerings;
    this.signals = signals;
    firstSlot = model.states().size();
    wanders = new Wander[spans.length];

    coversBefore = new boolean[spans.length];
    every = new int[spans.length];
    unsteered = new double[spans.length];
    for (int i = 0; i < spans.length; i++) {
      Input input = model.inputs().get(i);
      wanders[i] = input.signal() == null ? new Wander(spans[i]) : null;
      coversBefore[i] = input.coversBefore();
      every[i] = input.sampling().every();
    }
    loops =
        steerings.stream()
            .map(each -> new SteeringLoop(model, each, spans[each.input()]))
            .toArray(SteeringLoop[]::new);
  }

  /** Returns null where each input just follows its signal, as compiled code can see to. */
  static @Nullable InputMotion of(Model model) {
    List<Steering> steerings = Steering.of(model);
    if (steerings.isEmpty() && model.inputs().stream().allMatch(InputMotion::isPlain)) {
      return null;
    }
    List<Expression> signals =
        model.inputs().stream()
            .map(input -> Objects.requireNonNullElse(input.signal(), Expression.of(0)))
            .toList();
    return new InputMotion(
        model, InputSpans.of(model), steerings, new VectorFunction(signals, List.of(Model.TIME)));
  }

  private static boolean isPlain(Input input) {
    return input.signal() != null && !input.coversBefore() && input.sampling().every() == 1;
  }

  InputMotion sibling() {
    return new InputMotion(model, spans, steerings, signals.twin());
  }

  void confine(int input, Interval span) {
    Wander wander = wanders[input];
    if (wander != null) {
      wander.confine(span);
    }
  }

  /** Sets the first samples. They are not steered, since the states may start from them. */
  void start(SplittableRandom random, double[] point) {
    follow(0, random);
    System.arraycopy(unsteered, 0, point, firstSlot, unsteered.length);
    for (SteeringLoop loop : loops) {
      loop.start();
    }
  }

  /** Sets the inputs whose sample at this tick describes the period that leads to it. */
  void beforeMotion(long tick, SplittableRandom random, double[] point) {
    follow(tick, random);
    set(true, tick, random, point);
  }

  void afterMotion(long tick, SplittableRandom random, double[] point) {
    set(false, tick, random, point);
  }

  private void follow(long tick, SplittableRandom random) {
    time[0] = tick / model.rate();
    signals.evaluate(time, unsteered);
    for (int i = 0; i < wanders.length; i++) {
      Wander wander = wanders[i];
      if (wander != null) {
        unsteered[i] = tick == 0 ? wander.first(random) : wander.next(random);
      }
    }
  }

  private void set(boolean before, long tick, SplittableRandom random, double[] point) {
    for (int i = 0; i < every.length; i++) {
      if (coversBefore[i] == before && isDue(i, tick)) {
        point[firstSlot + i] = unsteered[i];
      }
    }
    for (SteeringLoop loop : loops) {
      if (coversBefore[loop.input] == before) {
        loop.steer(random, point);
      }
    }
  }

  /** Between its samples an input stays as it was, and is not reported. */
  void deliver(long tick, double[] samples) {
    for (int i = 0; i < every.length; i++) {
      samples[i] = isDue(i, tick) ? samples[i] : Double.NaN;
    }
  }

  private boolean isDue(int input, long tick) {
    return every[input] == 1 || tick % every[input] == 0;
  }
}
