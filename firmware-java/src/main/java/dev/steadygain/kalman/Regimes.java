package dev.steadygain.kalman;

import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.model.Bursts;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * A block's regimes: one for each set of its states that may be in a burst, so that a regime's
 * number has a bit for each. Bursts come and go independently.
 */
public final class Regimes {
  private final double[] intervals;
  private final double[] lengths;

  public Regimes(Model model, int[] states) {
    List<Bursts> all = new ArrayList<>();
    for (int state : states) {
      Bursts bursts = model.states().get(state).bursts();
      if (bursts != null) {
        all.add(bursts);
      }
    }
    intervals = new double[Math.min(all.size(), BlockAlgorithm.Kalman.MAX_BURSTS)];
    lengths = new double[intervals.length];
    for (int i = 0; i < intervals.length; i++) {
      intervals[i] = all.get(i).interval();
      lengths[i] = all.get(i).lasts();
    }
  }

  public int bursts() {
    return intervals.length;
  }

  public int count() {
    return 1 << intervals.length;
  }

  /** Returns the share of all time that a burst takes. */
  public double share(int burst) {
    return lengths[burst] / (intervals[burst] + lengths[burst]);
  }

  /** Returns T: a burst starts with probability Δ/interval, and ends with Δ/lasts. */
  public double probability(int from, int to, double seconds) {
    double probability = 1;
    for (int i = 0; i < intervals.length; i++) {
      // After this long, where the chain was says nothing of where it is.
      double time = Math.min(seconds, intervals[i] * share(i));
      double change = time / (((from >> i) & 1) == 0 ? intervals[i] : lengths[i]);
      probability *= (((from ^ to) >> i) & 1) == 0 ? 1 - change : change;
    }
    return probability;
  }
}
