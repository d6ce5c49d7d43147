package dev.steadygain.ensemble;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Numbers;
import dev.steadygain.plant.Plant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs paths one after another, and sums each estimator's squared errors. */
final class PathSums {
  private final MonteCarlo run;
  private final Plant plant;
  private final Estimator[] estimators;
  private final int reference;
  private final int states;
  private final double[] samples;

  // Each of these has an entry for every estimator and state.
  private final double[] inBin;
  private final double[] inHalf;
  private final double[] gapInBin;
  private final double[][] byBin;
  private final double[] means;
  private final double[] squaredMeans;
  private final double[] gaps;

  PathSums(MonteCarlo run, List<Supplier<Estimator>> makers, int reference) {
    this.run = run;
    this.reference = reference;
    plant = new Plant(run.truth(), run.plant());
    estimators = makers.stream().map(Supplier::get).toArray(Estimator[]::new);
    states = run.truth().states().size();
    samples = new double[run.truth().channels().size()];
    int entries = estimators.length * states;
    inBin = new double[entries];
    inHalf = new double[entries];
    gapInBin = new double[entries];
    byBin = new double[entries][run.horizon().bins()];
    means = new double[entries];
    squaredMeans = new double[entries];
    gaps = new double[entries];
  }

  void addPath(int path) {
    Horizon horizon = run.horizon();
    plant.start(run.seed(), path);
    for (Estimator estimator : estimators) {
      estimator.reset();
    }
    Arrays.fill(inHalf, 0);
    double halfTicks = (double) (horizon.ticks() - horizon.ticks() / 2);
    for (int bin = 0; bin < horizon.bins(); bin++) {
      runBin(horizon.length(bin));
      boolean counts = bin >= horizon.bins() / 2;
      for (int k = 0; k < inBin.length; k++) {
        byBin[k][bin] += inBin[k];
        inHalf[k] += counts ? inBin[k] / halfTicks : 0;
        gaps[k] += counts ? gapInBin[k] / halfTicks : 0;
      }
      if (plant.hasDiverged()) {
        throw ranAway((double) horizon.start(bin + 1) / run.truth().rate());
      }
    }
    for (int k = 0; k < inHalf.length; k++) {
      means[k] += inHalf[k];
      squaredMeans[k] += inHalf[k] * inHalf[k];
    }
  }

  private void runBin(long ticks) {
    Arrays.fill(inBin, 0);
    Arrays.fill(gapInBin, 0);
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

  void add(PathSums other) {
    for (int k = 0; k < means.length; k++) {
      means[k] += other.means[k];
      squaredMeans[k] += other.squaredMeans[k];
      gaps[k] += other.gaps[k];
      for (int bin = 0; bin < byBin[k].length; bin++) {
        byBin[k][bin] += other.byBin[k][bin];
      }
    }
  }

  List<Score> scores() {
    return IntStream.range(0, estimators.length).mapToObj(this::score).toList();
  }

  private Score score(int estimator) {
    double paths = run.paths();
    Score score =
        new Score(new double[states], new double[states], new double[states], new ArrayList<>());
    for (int i = 0; i < states; i++) {
      int k = estimator * states + i;
      double mean = means[k] / paths;
      score.mse()[i] = mean;
      score.standardError()[i] =
          Math.sqrt(Math.max(0, squaredMeans[k] / paths - mean * mean) / (paths - 1));
      score.gap()[i] = reference >= 0 ? gaps[k] / paths : Double.NaN;
      double[] curve = new double[byBin[k].length];
      Arrays.setAll(curve, bin -> byBin[k][bin] / paths / (double) run.horizon().length(bin));
      score.curves().add(new Curve(run.horizon(), curve));
    }
    return score;
  }
}
