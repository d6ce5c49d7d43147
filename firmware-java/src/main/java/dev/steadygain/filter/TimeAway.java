package dev.steadygain.filter;

import dev.steadygain.kalman.CovarianceMatrix;
import dev.steadygain.kalman.Propagation;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * What a filter no longer knows after time in which it saw nothing. The estimate stays: a battery
 * must not drain at its last current for a day. So its error takes in the noise of that time, and
 * how far the model would have moved it, with the inputs at rest or as they last were.
 */
final class TimeAway {
  private final FilterMemory space;
  private final int[] states;
  private final double[] atRest;
  private final double[] asLast;

  /** The step moves a point's states by one tick. */
  TimeAway(FilterMemory space, int[] states, double[] mean, Consumer<double[]> step) {
    this.space = space;
    this.states = states;
    asLast = move(mean, step, false);
    atRest = move(mean, step, true);
  }

  private double[] move(double[] mean, Consumer<double[]> step, boolean resting) {
    double[] point = Arrays.copyOf(space.memory, space.variables.size());
    for (int i = 0; i < states.length; i++) {
      point[states[i]] = mean[i];
    }
    for (int i = 0; resting && i < space.inputs; i++) {
      point[space.inputSlot(i)] = space.restingInput(i);
    }
    step.accept(point);
    double[] moved = new double[states.length];
    Arrays.setAll(moved, i -> point[states[i]] - mean[i]);
    return moved;
  }

  /** Widens a covariance, given one tick's F and Q. No variance shrinks. */
  void widen(CovarianceMatrix covariance, double[] transition, double[] noise, long ticks) {
    int n = states.length;
    double[] before = covariance.entries.clone();
    Propagation whole = Propagation.repeated(n, transition, noise, ticks);
    covariance.predict(whole.transition, whole.noise.entries);
    for (int i = 0; i < n; i++) {
      double moved = Math.max(Math.abs(whole.forced(i, atRest)), Math.abs(whole.forced(i, asLast)));
      double variance = covariance.variance(i) + moved * moved;
      State state = space.model.states().get(states[i]);
      double span = state.period() > 0 ? state.period() : state.limits().width();
      double widest = Math.max(span * span / 4, before[i * n + i]);
      if (variance <= widest) {
        covariance.entries[i * n + i] = Math.max(variance, before[i * n + i]);
      } else {
        covariance.setVariance(i, widest);
      }
    }
  }
}
