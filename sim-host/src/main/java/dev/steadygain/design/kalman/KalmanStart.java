package dev.steadygain.design.kalman;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.List;

/**
 * What a Kalman block knows at its start and after a restart, as {@link BlockAlgorithm.Kalman}
 * holds it.
 */
record KalmanStart(double[] prior, double[] restartPrior, double[] fade) {
  private static final double UNKNOWN = Double.POSITIVE_INFINITY;

  /** After so many time constants, 2% of a start is left. */
  private static final double TIME_CONSTANTS = 4;

  static KalmanStart of(Block block) {
    int n = block.size();
    boolean linear = KalmanDesign.isLinearInStates(block);
    boolean[] seen = new boolean[n];
    for (int i = 0; i < n; i++) {
      String name = block.names().get(i);
      seen[i] = block.sensors().stream().anyMatch(sensor -> sensor.reads().uses(name));
    }
    addDrivers(block, seen);
    KalmanStart start = new KalmanStart(new double[n], new double[n], new double[n]);
    for (int i = 0; i < n; i++) {
      State state = block.states().get(i);
      double given = state.startSd() * state.startSd();
      double nothing = linear || isReadAlone(block, state) ? UNKNOWN : overRange(state);
      boolean hasInitial = state.initial() != null;
      start.prior[i] = hasInitial || !seen[i] ? given : nothing;
      boolean sameAgain = !linear && !isReadAlone(block, state) && nothing == UNKNOWN && given > 0;
      start.restartPrior[i] = !seen[i] ? Double.NaN : sameAgain ? given : nothing;
      start.fade[i] = seen[i] ? 0 : fade(block, i, seen);
    }
    return start;
  }

  /** Adds every state that drives one of those marked. */
  private static void addDrivers(Block block, boolean[] marked) {
    for (boolean grown = true; grown; ) {
      grown = false;
      for (int i = 0; i < marked.length; i++) {
        for (int j = 0; marked[i] && j < marked.length; j++) {
          if (!marked[j] && block.states().get(i).dynamics().uses(block.names().get(j))) {
            marked[j] = true;
            grown = true;
          }
        }
      }
    }
  }

  /** Tells whether one sample of a device gives the state, so that it needs no guess. */
  private static boolean isReadAlone(Block block, State state) {
    for (Sensor sensor : block.sensors()) {
      List<State> read =
          block.states().stream().filter(other -> sensor.reads().uses(other.name())).toList();
      List<State> unknown = read.stream().filter(other -> other.initial() == null).toList();
      if (sensor.constant() == null
          && (read.equals(List.of(state)) || unknown.equals(List.of(state)))) {
        return true;
      }
    }
    return false;
  }

  /** A tangent is no guide over an infinite spread, so a range or a turn serves as the prior. */
  private static double overRange(State state) {
    double width = state.period() > 0 ? state.period() : state.limits().width();
    return width * width / 12;
  }

  /** A total counts from its start, but an average takes time to forget it. */
  private static double fade(Block block, int state, boolean[] seen) {
    boolean[] drivers = new boolean[seen.length];
    drivers[state] = true;
    addDrivers(block, drivers);
    double longest = 0;
    int unknown = 0;
    for (int i = 0; i < seen.length; i++) {
      double slope = block.atRest(block.dynamics().entry(i, i));
      double decay =
          block.model().discrete()
              ? -StrictMath.log(Math.abs(slope)) * block.model().rate()
              : -slope;
      if (drivers[i] && !seen[i] && block.states().get(i).initial() == null && decay > 0) {
        longest = Math.max(longest, TIME_CONSTANTS / decay);
        unknown++;
      }
    }
    // A delay forgets at once, but each in a chain takes a tick.
    return block.model().discrete() && unknown > 0
        ? Math.max(longest, (unknown - 0.5) * block.model().period())
        : longest;
  }
}
