package dev.steadygain.fit;

import static dev.steadygain.fit.ShapeParameters.BURST_NOISE;
import static dev.steadygain.fit.ShapeParameters.GLITCH_SIZE;
import static dev.steadygain.fit.ShapeParameters.NOISE_SD;

import dev.steadygain.fit.CostSurface.Point;
import dev.steadygain.reference.KalmanPass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A shape fitted to one signal: at first to a preview of it, and then, if need be, to all. */
record ShapeFit(ShapeFile file, Fit fit) {
  /** Below this {@link #noiseShare}, the estimate is all but the sample. */
  static final double NO_NOISE = 0.25;

  /** Regimes and hum cost several times as much for each row, and so are given fewer. */
  private static final int HUM_ROWS = 16_384;

  private static final int REGIME_ROWS = 6144;

  private static final int COSTLY_PREVIEW_ROWS = 2048;

  static ShapeFit rough(ShapeStructure structure, Signal signal, SearchProgress progress) {
    ShapeFile file = new ShapeFile(structure, signal);
    int rows = structure.smoothed() ? COSTLY_PREVIEW_ROWS / 2 : COSTLY_PREVIEW_ROWS;
    // To start again is quicker than to step through the rows that the preview leaves out.
    Samples few =
        isCostly(structure)
            ? part(file, rows).widened(rows / 8, Likelihood.MAX_GAP)
            : signal.samples().preview();
    Likelihood likelihood = new Likelihood(file.ofMeasurements(), Map.of(), few, 1, progress);
    List<FreeParameter> dials = file.parameters().dials();
    CostSurface surface = CostSurface.of(likelihood, dials);
    List<Point> guesses =
        file.parameters().guesses().stream().map(surface::positions).map(surface::at).toList();
    List<Minimiser> searches =
        promising(guesses, structure.motion().hasMean() ? 2 : 1).stream()
            .map(guess -> new Minimiser(surface, guess.positions()).scan(i -> i < 2))
            .toList();
    return new ShapeFit(
        file, Fit.of(likelihood, dials, searches, searches.get(0).best().positions(), () -> {}));
  }

  private static boolean isCostly(ShapeStructure structure) {
    return structure.bursts() || structure.hum() != null;
  }

  /** A part taken blindly may have no step, and one taken about the steps may have no rest. */
  private static Samples part(ShapeFile file, int rows) {
    double[] values = file.signal().unwrapped();
    Samples all = file.signal().samples();
    return file.structure().bursts()
        ? all.part(rows, row -> 0, row -> row > 0 ? Math.abs(values[row] - values[row - 1]) : 0)
        : all.part(rows, row -> 0);
  }

  /** Returns the fit to all the rows that this shape is given. */
  ShapeFit finished() {
    Samples all =
        isCostly(structure())
            ? part(file, structure().bursts() ? REGIME_ROWS : HUM_ROWS)
            : file.signal().samples();
    Likelihood likelihood = fit.likelihood().on(all);
    ShapeFit whole =
        all.rows() == fit.likelihood().samples().rows() && !isCostly(structure())
            ? this
            : refit(file, likelihood, fit.dials());
    return structure().glitches() ? whole.withGlitchesSettled() : whole;
  }

  private ShapeFit refit(ShapeFile other, Likelihood likelihood, List<FreeParameter> dials) {
    return new ShapeFit(
        other,
        Fit.from(likelihood, dials, CostSurface.of(likelihood, dials).positions(fit.values())));
  }

  /** Returns the best few of the guesses that are better than their neighbours. */
  private static List<Point> promising(List<Point> guesses, int most) {
    List<Point> dips = new ArrayList<>();
    for (int i = 0; i < guesses.size(); i++) {
      double cost = guesses.get(i).cost();
      if ((i == 0 || cost <= guesses.get(i - 1).cost())
          && (i == guesses.size() - 1 || cost <= guesses.get(i + 1).cost())) {
        dips.add(guesses.get(i));
      }
    }
    return dips.stream().sorted(Comparator.comparingDouble(Point::cost)).limit(most).toList();
  }

  /**
   * Drops glitches that the log does not show. Where it does, a burst must be able to move as far
   * in a tick as they stray, or the filter would take a step of that size for glitches without end.
   */
  private ShapeFit withGlitchesSettled() {
    ShapeFile simpler = new ShapeFile(structure().withSteps(false), file.signal());
    Map<String, Double> values = fit.values();
    values.keySet().removeAll(List.of(ShapeParameters.GLITCH_SHARE, GLITCH_SIZE));
    Samples samples = fit.likelihood().samples();
    Likelihood without =
        new Likelihood(simpler.ofMeasurements(), Map.of(), samples, 1, fit.likelihood().progress());
    if (fit.logLikelihood() - without.at(values) < StrictMath.log(samples.rows())
        || fit.value(ShapeParameters.GLITCH_SHARE) * samples.rows() < 0.5) {
      return refit(simpler, without, simpler.parameters().dials());
    }
    ShapeFit settled = this;
    // The glitches may come out smaller once the bursts are wide, and then the floor falls again.
    for (int round = 0;
        round < 2 && (round > 0 || fit.value(BURST_NOISE) < leastBurst() / 2);
        round++) {
      double least = settled.leastBurst();
      settled =
          settled.refit(
              file,
              fit.likelihood(),
              fit.dials().stream()
                  .map(dial -> dial.name().equals(BURST_NOISE) ? dial.atLeast(least) : dial)
                  .toList());
      if (settled.leastBurst() > least / 2) {
        break;
      }
    }
    return settled;
  }

  private double leastBurst() {
    double scatter =
        fit.likelihood().model(fit.values()).sensors().get(0).noiseSd().evaluate(unused -> 0);
    return fit.value(GLITCH_SIZE) * scatter / Math.sqrt(file.signal().scales().period());
  }

  ShapeStructure structure() {
    return file.structure();
  }

  /** Returns the likelihood of all the signal's measurements. */
  Likelihood likelihood() {
    return fit.likelihood().on(file.signal().samples());
  }

  /**
   * Returns the log-likelihood less ½ log n for each parameter (Schwarz's criterion).
   *
   * @param given the samples after each start that some rival spends on starting
   */
  double score(int given) {
    return likelihood().after(given, fit.values())
        - fit.estimates().size() * StrictMath.log(file.signal().count()) / 2;
  }

  /**
   * Returns the sensor's noise over the usual prediction error. A filter with a share s of that
   * keeps s² of its prediction, and takes the rest from the sample.
   */
  double noiseShare() {
    double analog = fit.estimate(NOISE_SD).isNothing() ? 0 : fit.value(NOISE_SD);
    double rounding = file.signal().resolution() / Math.sqrt(12);
    return Math.hypot(analog, rounding) / SignalScales.robustSize(innovations(false));
  }

  /**
   * Tells whether a prediction error is beyond what Gaussian noise reaches, or many are near it.
   */
  boolean hasOutliers() {
    double[] errors = innovations(true);
    double rounding =
        file.signal().resolution() / Math.sqrt(12) / SignalScales.size(innovations(false));
    double size = Math.max(SignalScales.robustSize(errors), Math.min(1, rounding));
    double farthest = size * (Math.sqrt(2 * Math.log(errors.length)) + 1.5);
    long wide = Arrays.stream(errors).filter(error -> Math.abs(error) > 4 * size).count();
    return (double) wide > 3 + 1e-3 * errors.length
        || Arrays.stream(errors).anyMatch(error -> Math.abs(error) > farthest);
  }

  /** Returns the prediction errors, or those over their predicted sizes. */
  private double[] innovations(boolean standardised) {
    Likelihood likelihood = likelihood();
    KalmanPass filter = likelihood.filter(fit.values());
    double[] row = new double[1];
    double[] errors = new double[likelihood.samples().rows()];
    for (int k = 0; k < errors.length; k++) {
      likelihood.step(filter, k, row);
      errors[k] =
          filter.innovation(0) / (standardised ? Math.sqrt(filter.innovationVariance(0)) : 1);
    }
    return Arrays.stream(errors).filter(Double::isFinite).toArray();
  }
}
