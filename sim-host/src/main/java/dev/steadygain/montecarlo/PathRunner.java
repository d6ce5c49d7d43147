package dev.steadygain.montecarlo;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.State;
import dev.steadygain.simulation.Plant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Runs a few paths abreast, and sums each estimator's squared errors. Along one path every tick
 * waits for the last, so it takes several lanes to keep a processor busy.
 */
final class PathRunner {
  static final int LANES = 8;
  private static final double ROUNDING = 1e-12;

  private final MonteCarlo run;
  private final int reference;
  private final int quantities;
  private final Interval[] ranges;

  // The lane is the last index.
  private final Plant[] plants = new Plant[LANES];
  private final Estimator[][] estimators;
  private final double[][] inBin;
  private final double[][] inHalf;
  private final boolean[] strayed = new boolean[LANES];

  private final double[] gapInBin;
  private int lanes;

  PathRunner(MonteCarlo run, List<Supplier<Estimator>> makers, int reference) {
    this.run = run;
    this.reference = reference;
    Plant plant = new Plant(run.truth(), run.plant());
    Arrays.setAll(plants, lane -> plant.sibling());
    estimators = new Estimator[makers.size()][LANES];
    for (int e = 0; e < estimators.length; e++) {
      for (int lane = 0; lane < LANES; lane++) {
        estimators[e][lane] = makers.get(e).get();
      }
    }
    quantities = run.truth().quantities().size();
    ranges = run.truth().states().stream().map(State::limits).toArray(Interval[]::new);
    inBin = new double[estimators.length * quantities][LANES];
    inHalf = new double[inBin.length][LANES];
    gapInBin = new double[inBin.length];
  }

  /** Adds so many paths, at most {@link #LANES}, whose numbers follow on from the first. */
  void addPaths(int first, int count, PathSums sums) {
    lanes = count;
    for (int lane = 0; lane < lanes; lane++) {
      plants[lane].start(run.seed(), first + lane);
      for (Estimator[] kind : estimators) {
        kind[lane].reset();
      }
    }
    Horizon horizon = run.horizon();
    for (int bin = 0; bin < horizon.bins(); bin++) {
      for (long left = horizon.length(bin); left > 1; left--) {
        estimate();
        advance();
      }
      estimate();
      if (bin >= horizon.bins() / 2) {
        addCovered(sums);
      }
      advance();
      endBin(bin, sums);
    }
    for (int lane = 0; lane < lanes; lane++) {
      endPath(lane, sums);
    }
  }

  private void estimate() {
    for (int e = 0; e < estimators.length; e++) {
      step(estimators[e]);
      for (int i = 0; i < quantities; i++) {
        addErrors(estimators[e], i, inBin[e * quantities + i]);
      }
    }
    if (reference >= 0) {
      addGaps();
    }
  }

  private void addCovered(PathSums sums) {
    for (int k = 0; k < inBin.length; k++) {
      for (int lane = 0; lane < lanes; lane++) {
        Estimator estimator = estimators[k / quantities][lane];
        double error = plants[lane].error(k % quantities, estimator.estimate(k % quantities));
        double sd = estimator.sd(k % quantities);
        // An output that cannot vary has an sd of 0, and an error of mere rounding.
        double allowed = 2 * sd + ROUNDING * Math.abs(plants[lane].truth(k % quantities));
        sums.covered[k] += Double.isNaN(sd) ? sd : Math.abs(error) <= allowed ? 1 : 0;
      }
    }
  }

  private void step(Estimator[] kind) {
    for (int lane = 0; lane < lanes; lane++) {
      kind[lane].step(plants[lane], plants[lane].samples());
    }
  }

  private void addErrors(Estimator[] kind, int quantity, double[] squares) {
    for (int lane = 0; lane < lanes; lane++) {
      double error = plants[lane].error(quantity, kind[lane].estimate(quantity));
      squares[lane] += error * error;
    }
  }

  private void addGaps() {
    for (int k = 0; k < gapInBin.length; k++) {
      Estimator[] kind = estimators[k / quantities];
      int quantity = k % quantities;
      for (int lane = 0; lane < lanes; lane++) {
        double gap = kind[lane].estimate(quantity) - estimators[reference][lane].estimate(quantity);
        gapInBin[k] += gap * gap;
      }
    }
  }

  private void advance() {
    for (int lane = 0; lane < lanes; lane++) {
      plants[lane].advance();
    }
  }

  private void endBin(int bin, PathSums sums) {
    Horizon horizon = run.horizon();
    double halfTicks = (double) (horizon.ticks() - horizon.ticks() / 2);
    double weight = 1 / halfTicks;
    boolean scored = bin >= horizon.bins() / 2;
    for (int k = 0; k < inBin.length; k++) {
      for (int lane = 0; lane < lanes; lane++) {
        sums.byBin[k][bin] += inBin[k][lane];
        inHalf[k][lane] += scored ? weight * inBin[k][lane] : 0;
        inBin[k][lane] = 0;
      }
      sums.gaps[k] += scored ? weight * gapInBin[k] : 0;
      gapInBin[k] = 0;
    }
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = 0; i < ranges.length; i++) {
        strayed[lane] |= !ranges[i].contains(plants[lane].truth(i));
      }
      if (plants[lane].hasDiverged()) {
        throw ranAway((double) horizon.start(bin + 1) / run.truth().rate());
      }
    }
  }

  private void endPath(int lane, PathSums sums) {
    sums.strayed += strayed[lane] ? 1 : 0;
    strayed[lane] = false;
    for (int k = 0; k < inHalf.length; k++) {
      sums.means[k] += inHalf[k][lane];
      sums.squaredMeans[k] += inHalf[k][lane] * inHalf[k][lane];
      inHalf[k][lane] = 0;
    }
  }

  private static InputException ranAway(double seconds) {
    return new InputException(
        "The simulated signal itself ran away, past 1e30 or out of its drift's domain, within "
            + NumberText.brief(seconds)
            + " s. Give a shorter --duration, or check the sign of the drift.");
  }
}
