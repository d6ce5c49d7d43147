package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.fit.CostSurface.Point;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.reference.ColouredNoise;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.replay.ReferenceScore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The parameters that bring a filter nearest to reference columns. The last third of each column is
 * held back, so that the error there is what another log can be expected to show.
 *
 * @param cost the mean logarithm of the mean square errors on the part that was fitted
 */
record ReferenceFit(List<ParameterEstimate> estimates, double cost, List<HeldOutScore> agreements) {
  /**
   * How one quantity agrees with its reference.
   *
   * @param untuned on the part held back, with the values that the tuning started from
   */
  record HeldOutScore(
      String name, ReferenceScore fitted, ReferenceScore heldBack, ReferenceScore untuned) {}

  private static final int MIN_VALUES = 15;

  /** Makes a change of 0.001% in the error as large as the least that a search pursues. */
  private static final double WEIGHT = 50;

  /**
   * Scaling all the noises together changes no estimate, only its sd. This much weight on a true sd
   * settles that, and costs the error next to nothing.
   */
  private static final double CALIBRATION = 0.002;

  /** Keeps a parameter that makes no difference where it was. */
  private static final double INERTIA = 1e-3;

  /**
   * Tunes the parameters.
   *
   * @param likelihood the model, and the samples with their references
   * @param starts values to start from, the most trusted first
   * @param maxRows of which a longer log gives a part to the search
   */
  static ReferenceFit of(
      Likelihood likelihood,
      List<String> names,
      List<FreeParameter> dials,
      List<Map<String, Double>> starts,
      int maxRows) {
    Samples all = likelihood.samples();
    int[] splits = IntStream.range(0, names.size()).map(r -> split(all, r, names.get(r))).toArray();
    Samples fitted = withOnly(all, splits, true);
    Likelihood training =
        likelihood.on(fitted.part(maxRows, row -> Double.isNaN(fitted.reference(row, 0)) ? 0 : 1));
    CostSurface plain = CostSurface.of(training, dials);
    double[] home = plain.positions(starts.get(0));
    CostSurface surface =
        new CostSurface(
            values ->
                WEIGHT * cost(training, names, values, CALIBRATION)
                    + INERTIA * distance(plain.positions(values), home),
            dials,
            CostSurface.SMOOTH);
    Point best =
        starts.parallelStream()
            .map(start -> new Minimiser(surface, surface.positions(start)).explore().best())
            .min(Comparator.comparingDouble(Point::cost))
            .orElseThrow();
    if (!Double.isFinite(best.cost())) {
      throw new InputException(
          "The model gives no estimate on the rows that have a reference. Check the columns and"
              + " their units, or start nearer with --set NAME=VALUE.");
    }
    List<ParameterEstimate> estimates = new ArrayList<>();
    surface
        .values(best.positions())
        .forEach(
            (name, value) ->
                estimates.add(
                    new ParameterEstimate(
                        name, ParameterEstimate.rounded(value, Double.NaN), Double.NaN, null)));
    Map<String, Double> values = Fit.values(estimates);
    Likelihood heldBack = likelihood.on(withOnly(all, splits, false));
    List<ReferenceErrors> before = errors(heldBack, names, starts.get(0));
    List<ReferenceErrors> after = errors(heldBack, names, values);
    List<ReferenceErrors> within = errors(likelihood.on(fitted), names, values);
    return new ReferenceFit(
        estimates,
        cost(training, names, values, 0),
        IntStream.range(0, names.size())
            .mapToObj(
                r ->
                    new HeldOutScore(
                        names.get(r), within.get(r).score, after.get(r).score, before.get(r).score))
            .toList());
  }

  /** Returns the first row that is held back. */
  private static int split(Samples samples, int reference, String name) {
    int[] rows =
        IntStream.range(0, samples.rows())
            .filter(row -> Double.isFinite(samples.reference(row, reference)))
            .toArray();
    if (rows.length < MIN_VALUES) {
      throw new InputException(
          "The reference for "
              + name
              + " has "
              + rows.length
              + " values, and --reference needs at least "
              + MIN_VALUES
              + ". Check the column, or leave the flag out.");
    }
    return rows[rows.length * 2 / 3];
  }

  /** Returns the samples with the references blanked on one side of their splits. */
  private static Samples withOnly(Samples all, int[] splits, boolean earlier) {
    int rows = earlier ? Arrays.stream(splits).max().orElseThrow() : all.rows();
    Samples part = all.select(IntStream.range(0, rows).toArray());
    for (int r = 0; r < splits.length; r++) {
      for (int row = earlier ? splits[r] : 0; row < (earlier ? rows : splits[r]); row++) {
        part.blankReference(row, r);
      }
    }
    return part;
  }

  private static double distance(double[] positions, double[] home) {
    return IntStream.range(0, home.length)
        .mapToDouble(i -> (positions[i] - home[i]) * (positions[i] - home[i]))
        .sum();
  }

  private static double cost(
      Likelihood training, List<String> names, Map<String, Double> values, double calibration) {
    try {
      double cost =
          errors(training, names, values).stream()
              .filter(errors -> errors.score.count() > 0)
              .mapToDouble(errors -> errors.cost(calibration))
              .average()
              .orElse(Double.NaN);
      return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
    } catch (InputException noSuchModel) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private static final class ReferenceErrors {
    final int quantity;
    final ReferenceScore score;
    double variances;

    ReferenceErrors(Model model, String name) {
      quantity = model.quantities().stream().map(Quantity::name).toList().indexOf(name);
      score = new ReferenceScore(name, model.quantities().get(quantity).period());
    }

    double cost(double calibration) {
      double square = Math.max(score.rms() * score.rms(), Double.MIN_NORMAL);
      double mismatch =
          variances > 0 ? StrictMath.log(square * (double) score.count() / variances) : 0;
      return StrictMath.log(square) + calibration * mismatch * mismatch;
    }
  }

  private static List<ReferenceErrors> errors(
      Likelihood likelihood, List<String> names, Map<String, Double> values) {
    likelihood.progress().countPass();
    Model model = ColouredNoise.asStates(likelihood.model(values));
    KalmanPass filter =
        Likelihood.filter(model, likelihood.substeps(), likelihood.samples().stamped());
    List<ReferenceErrors> all =
        names.stream().map(name -> new ReferenceErrors(model, name)).toList();
    Samples samples = likelihood.samples();
    double[] row = new double[samples.channels()];
    for (int k = 0; k < samples.rows(); k++) {
      likelihood.step(filter, k, row);
      for (int r = 0; r < all.size(); r++) {
        ReferenceErrors errors = all.get(r);
        double reference = samples.reference(k, r);
        double sd = Double.isFinite(reference) ? filter.sd(errors.quantity) : Double.NaN;
        if (!Double.isNaN(sd)) {
          errors.score.add(filter.estimate(errors.quantity), sd, reference);
          errors.variances += sd * sd;
        }
      }
    }
    return all;
  }

  /** Returns a warning for each quantity that the tuning made worse where it could not see. */
  List<String> warnings() {
    return agreements.stream()
        .filter(agreement -> agreement.heldBack().rms() > 1.1 * agreement.untuned().rms())
        .map(
            agreement ->
                "On the part held back, the tuning made the error of "
                    + agreement.name()
                    + " larger. That part is unlike the rest, or too many parameters are free:"
                    + " record for longer, or leave out --reference.")
        .toList();
  }
}
