package dev.steadygain.ensemble;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.Numbers;
import dev.steadygain.model.State;
import dev.steadygain.plant.Plant;
import java.util.List;
import java.util.function.Supplier;

/** Runs paths one after another, and sums each estimator's squared errors. */
final class PathRunner {
  private final MonteCarlo run;
  private final Plant plant;
  private final Estimator[] estimators;
  private final int reference;
  private final int states;
  private final Interval[] ranges;
  private final double[] samples;
  private final double[] inBin;
  private final double[] gapInBin;

  PathRunner(MonteCarlo run, List<Supplier<Estimator>> makers, int reference) {
    this.run = run;
    this.reference = reference;
    plant = new Plant(run.truth(), run.plant());
    estimators = makers.stream().map(Supplier::get).toArray(Estimator[]::new);
    states = run.truth().states().size();
    ranges = run.truth().states().stream().map(State::limits).toArray(Interval[]::new);
    samples = new double[run.truth().channels().size()];
    inBin = new double[estimators.length * states];
    gapInBin = new double[inBin.length];
  }

  void addPath(int path, PathSums sums) {
    Horizon horizon = run.horizon();
    plant.start(run.seed(), path);
    for (Estimator estimator : estimators) {
      estimator.reset();
    }
    double[] inHalf = new double[inBin.length];
    double halfTicks = (double) (horizon.ticks() - horizon.ticks() / 2);
    boolean strayed = false;
    int bins = horizon.bins();
    long start = 0;
    for (int bin = 0; bin < bins; bin++) {
      long end = horizon.start(bin + 1);
      runBin(end - start);
      start = end;
      double weight = bin >= bins / 2 ? 1 / halfTicks : 0;
      for (int k = 0; k < inBin.length; k++) {
        sums.byBin[k][bin] += inBin[k];
        inHalf[k] += weight * inBin[k];
        sums.gaps[k] += weight * gapInBin[k];
        inBin[k] = 0;
        gapInBin[k] = 0;
      }
      for (int i = 0; i < states; i++) {
        strayed |= !ranges[i].contains(plant.truth(i));
      }
      if (plant.hasDiverged()) {
        throw ranAway((double) end / run.truth().rate());
      }
    }
    sums.strayed += strayed ? 1 : 0;
    for (int k = 0; k < inHalf.length; k++) {
      sums.means[k] += inHalf[k];
      sums.squaredMeans[k] += inHalf[k] * inHalf[k];
    }
  }

  private void runBin(long ticks) {
    for (long tick = 0; tick < ticks; tick++) {
      plant.sample(samples);
      for (int e = 0; e < estimators.length; e++) {
        Estimator estimator = estimators[e];
        estimator.step(plant, samples);
        for (int i = 0; i < states; i++) {
          double error = plant.error(i, estimator.estimate(i));
          inBin[e * states + i] += error * error;
        }
      }
      if (reference >= 0) {
        addGaps();
      }
      plant.advance();
    }
  }

  private void addGaps() {
    for (int k = 0; k < gapInBin.length; k++) {
      double gap =
          estimators[k / states].estimate(k % states) - estimators[reference].estimate(k % states);
      gapInBin[k] += gap * gap;
    }
  }

  private static InputException ranAway(double seconds) {
    return new InputException(
        "The simulated signal itself ran away, past 1e30 or out of its drift's domain, within "
            + Numbers.brief(seconds)
            + " s. Give a shorter --duration, or check the sign of the drift.");
  }
}
