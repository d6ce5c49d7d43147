package dev.steadygain.montecarlo;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.LanesAccess;
import dev.steadygain.model.State;
import dev.steadygain.simulation.Plant;
import dev.steadygain.simulation.PlantLanes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs a few paths abreast, and sums each estimator's squared errors. Along one path every tick
 * waits for the last, so it takes several lanes to keep a processor busy.
 */
final class PathRunner {
  /** So many paths give the share within 2 sd to well under a percent. */
  private static final int MAX_PATHS_COVERED = 4000;

  private final MonteCarlo run;
  private final int reference;
  private final int quantities;
  private final Interval[] ranges;
  private final long[] starts;
  private final double weight;

  // The lane is the last index.
  private final Plant[] plants;
  private final Estimator[][] estimators;
  private final PlantLanes plantLanes;

  /** Empty unless all estimators are the board's, and their errors plain differences of states. */
  private final LanesAccess[] filterLanes;

  private final double[][] inBin;
  private final double[][] inHalf;
  private final boolean[] strayed;

  private final double[] gapInBin;
  private int lanes;

  /** Whether the plants and filters are being stepped through their lanes. */
  private boolean abreast;

  PathRunner(MonteCarlo run, List<Supplier<Estimator>> makers, int reference, int width) {
    this.run = run;
    this.reference = reference;
    Horizon horizon = run.horizon();
    starts = IntStream.rangeClosed(0, horizon.bins()).mapToLong(horizon::start).toArray();
    weight = 1 / (double) (horizon.ticks() - horizon.ticks() / 2);
    Plant plant = new Plant(run.truth(), run.plant());
    plants = Stream.generate(plant::sibling).limit(width).toArray(Plant[]::new);
    plantLanes = new PlantLanes(plants);
    estimators =
        makers.stream()
            .map(maker -> Stream.generate(maker).limit(width).toArray(Estimator[]::new))
            .toArray(Estimator[][]::new);
    boolean plain =
        reference < 0
            && run.truth().outputs().isEmpty()
            && run.truth().states().stream().allMatch(state -> state.period() == 0)
            && Arrays.stream(estimators).allMatch(kind -> kind[0] instanceof DeviceEstimator);
    filterLanes = new LanesAccess[plain ? estimators.length : 0];
    Arrays.setAll(filterLanes, e -> new LanesAccess(filters(estimators[e]), plantLanes.samples()));
    strayed = new boolean[width];
    quantities = run.truth().quantities().size();
    ranges = run.truth().states().stream().map(State::limits).toArray(Interval[]::new);
    inBin = new double[estimators.length * quantities][width];
    inHalf = new double[inBin.length][width];
    gapInBin = new double[inBin.length];
  }

  private static Filter[] filters(Estimator[] kind) {
    return Arrays.stream(kind)
        .map(each -> ((DeviceEstimator) each).filter())
        .toArray(Filter[]::new);
  }

  /** Adds so many paths, at most one for each lane, whose numbers follow on from the first. */
  void addPaths(int first, int count, PathSums sums) {
    lanes = count;
    for (int lane = 0; lane < lanes; lane++) {
      plants[lane].start(run.seed(), first + lane);
      for (Estimator[] kind : estimators) {
        kind[lane].reset();
      }
    }
    abreast = false;
    for (int bin = 0; bin < starts.length - 1; bin++) {
      boolean scored = bin >= starts.length / 2;
      for (long left = starts[bin + 1] - starts[bin]; left > 0; left--) {
        estimate();
        if (left == 1 && scored && first < MAX_PATHS_COVERED) {
          addCovered(sums);
        }
        advance();
      }
      endBin(bin, scored, sums);
    }
    release();
    sums.pathsCovered += first < MAX_PATHS_COVERED ? lanes : 0;
    for (int lane = 0; lane < lanes; lane++) {
      endPath(lane, sums);
    }
  }

  private void estimate() {
    if (abreast) {
      estimateAbreast();
      return;
    }
    for (int e = 0; e < estimators.length; e++) {
      step(estimators[e]);
      for (int i = 0; i < quantities; i++) {
        addErrors(estimators[e], i, inBin[e * quantities + i]);
      }
    }
    if (reference >= 0) {
      addGaps();
    }
    abreast = filterLanes.length > 0 && arePlain();
    if (abreast) {
      plantLanes.gather(lanes);
    }
  }

  private boolean arePlain() {
    for (Estimator[] kind : estimators) {
      for (int lane = 0; lane < lanes; lane++) {
        if (!((DeviceEstimator) kind[lane]).isPlain()) {
          return false;
        }
      }
    }
    return true;
  }

  private void estimateAbreast() {
    for (int e = 0; e < filterLanes.length; e++) {
      filterLanes[e].step(lanes);
      for (int i = 0; i < quantities; i++) {
        addSquares(filterLanes[e].estimates(i), plantLanes.states(i), inBin[e * quantities + i]);
      }
    }
  }

  private void addSquares(double[] estimates, double[] truths, double[] squares) {
    for (int lane = 0; lane < lanes; lane++) {
      double error = estimates[lane] - truths[lane];
      squares[lane] += error * error;
    }
  }

  private void release() {
    if (abreast) {
      plantLanes.update(lanes);
      for (LanesAccess kind : filterLanes) {
        kind.release(lanes);
      }
    }
  }

  private void addCovered(PathSums sums) {
    release();
    for (int k = 0; k < inBin.length; k++) {
      for (int lane = 0; lane < lanes; lane++) {
        Estimator estimator = estimators[k / quantities][lane];
        double error = plants[lane].error(k % quantities, estimator.estimate(k % quantities));
        double sd = estimator.sd(k % quantities);
        sums.covered[k] += !(sd > 0) ? Double.NaN : Math.abs(error) <= 2 * sd ? 1 : 0;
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
    if (abreast) {
      plantLanes.advance(lanes);
      return;
    }
    for (int lane = 0; lane < lanes; lane++) {
      plants[lane].advance();
    }
  }

  private void endBin(int bin, boolean scored, PathSums sums) {
    for (int k = 0; k < inBin.length; k++) {
      double[] squares = inBin[k];
      double[] halves = inHalf[k];
      double total = sums.byBin[k][bin];
      for (int lane = 0; lane < lanes; lane++) {
        total += squares[lane];
        halves[lane] += scored ? weight * squares[lane] : 0;
        squares[lane] = 0;
      }
      sums.byBin[k][bin] = total;
      sums.gaps[k] += scored ? weight * gapInBin[k] : 0;
      gapInBin[k] = 0;
    }
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = 0; i < ranges.length; i++) {
        strayed[lane] |=
            !ranges[i].contains(abreast ? plantLanes.states(i)[lane] : plants[lane].truth(i));
      }
      if (plants[lane].hasDiverged()) {
        throw ranAway((double) starts[bin + 1] / run.truth().rate());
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

  static InputException ranAway(double seconds) {
    return new InputException(
        "The simulated signal itself ran away, past 1e30 or out of its drift's domain, within "
            + NumberText.brief(seconds)
            + " s. Give a shorter --duration, or check the sign of the drift.");
  }
}
