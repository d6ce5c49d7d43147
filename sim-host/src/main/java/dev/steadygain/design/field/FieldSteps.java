package dev.steadygain.design.field;

import dev.steadygain.expression.NumberText;
import dev.steadygain.field.FieldDrift;
import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.FieldPath;
import java.util.stream.IntStream;

/** Chooses how the board, and the simulated truth, move the fields over a tick. */
public final class FieldSteps {
  /** The share of the RMS error that the sub-steps' own may be. It adds 0.1% to the mean square. */
  static final double NEGLIGIBLE = 0.03;

  /** The most updates of a node in a tick. */
  private static final double MAX_UPDATES = 2e8;

  // How far the drift may depart from its slope between two kicks of the truth, and in one move.
  private static final double SLICE = 0.02;
  private static final double MOVE = 0.005;

  private static final int MOVES_IN_TIME = 16;
  private static final int MAX_TRUTH_STEPS = 64;
  private static final double TRIAL_WORK = 3e8;
  private static final int MIN_TRIAL_TICKS = 20;
  private static final int MAX_TRIAL_TICKS = 4000;

  private FieldSteps() {}

  /** Returns the fewest sub-steps in which no mode changes its sign. */
  public static FieldGains.Stepping of(Model model) {
    return of(model, new FieldSlopes(model));
  }

  static FieldGains.Stepping of(Model model, FieldSlopes slopes) {
    FieldGrid grid = model.grid();
    double substeps = 1;
    Field stiffest = model.fields().get(0);
    for (int f = 0; f < model.fields().size(); f++) {
      Field field = model.fields().get(f);
      double needed =
          model.period() * (2 * field.diffusion() * stiffness(field) + slopes.steepestFall(f));
      stiffest = needed > substeps ? field : stiffest;
      substeps = Math.max(substeps, Math.ceil(needed * (1 - 1e-12)));
    }
    // On a rod the modes would be a matrix of all nodes by all nodes.
    boolean exact =
        !grid.isRod()
            && substeps > grid.columns() + grid.rows()
            && FieldDrift.canMoveExactly(model);
    if (exact ? substeps > 1e9 : substeps > mostSubsteps(model)) {
      throw model.error(
          stiffest,
          "grid",
          "needs "
              + NumberText.brief(substeps)
              + " sub-steps in each tick, which no board could keep up. Use fewer nodes or a higher"
              + " rate, and check that diffusion is in the unit of size, squared, per second.");
    }
    double departure = slopes.departure() * model.period();
    int slices = truthSteps(departure / SLICE);
    double moves = Math.max(departure / MOVE, FieldDrift.usesTime(model) ? MOVES_IN_TIME : 1);
    return new FieldGains.Stepping(
        slopes.own(), (int) substeps, exact, slices, truthSteps(moves / slices));
  }

  private static int truthSteps(double wanted) {
    return (int) Math.max(1, Math.min(MAX_TRUTH_STEPS, Math.ceil(wanted)));
  }

  private static double mostSubsteps(Model model) {
    return Math.floor(MAX_UPDATES / model.grid().nodes() / model.fields().size());
  }

  /** Returns the largest size on the diagonal of L. */
  private static double stiffness(Field field) {
    double sum = 0;
    for (int axis = 0; axis < field.grid().dimensions(); axis++) {
      double spacing = field.grid().spacing(axis);
      double leak = 0;
      for (int end = 0; end < 2; end++) {
        leak =
            Math.max(
                leak,
                field.edge(axis, end).isFixed() ? 0 : spacing / field.edge(axis, end).length());
      }
      sum += 2 * (1 + leak) / (spacing * spacing);
    }
    return sum;
  }

  /** A filter, and the error of its sub-steps as a share of its RMS error. */
  record Refined(FieldGains gains, double error) {}

  /** Raises the sub-steps until their error is negligible, or their cost is not. */
  static Refined refine(Model model, FieldGains first) {
    Model ungated =
        model.withObservations(
            model.sensors().stream()
                .map(probe -> probe.withGate(Double.POSITIVE_INFINITY))
                .toList());
    FieldGains gains = first;
    double error = error(ungated, gains);
    for (int round = 0; round < 3 && error > NEGLIGIBLE; round++) {
      // Euler's error falls as the step does.
      double wanted =
          Math.ceil(gains.stepping().substeps() * Math.min(16, 1.1 * error / NEGLIGIBLE));
      gains = withSubsteps(gains, (int) Math.min(wanted, mostSubsteps(model)));
      error = error(ungated, gains);
    }
    return new Refined(gains, error);
  }

  private static FieldGains withSubsteps(FieldGains gains, int substeps) {
    return gains.withStepping(gains.stepping().withSubsteps(substeps));
  }

  /**
   * Runs the filter beside one with steps half as long, whose difference is half its error. Where
   * the steps are too many to try, they are short enough.
   */
  private static double error(Model model, FieldGains gains) {
    int substeps = gains.stepping().substeps();
    double affordable = TRIAL_WORK / (40.0 * substeps * gains.sd().length);
    if (gains.stepping().exact() || affordable < MIN_TRIAL_TICKS) {
      return 0;
    }
    int ticks =
        (int)
            Math.min(Math.min(affordable, MAX_TRIAL_TICKS), Math.max(2.0 * gains.settling(), 100));
    Filter coarse = Filter.of(new Gains(model, gains));
    Filter fine = Filter.of(new Gains(model, withSubsteps(gains, 2 * substeps)));
    FieldPath path = new FieldPath(model, gains.stepping());
    path.start(0, 0);
    double[] settled = FieldCertificate.outputErrors(model, gains);
    // For each field, and then each output, which may lie where the error is far from the average.
    int fields = model.fields().size();
    double[] squares = new double[fields + model.outputs().size()];
    double[] variances = new double[squares.length];
    for (int tick = 0; tick < ticks && !path.hasDiverged(); tick++, path.advance()) {
      coarse.step(path.samples());
      fine.step(path.samples());
      for (int k = 0; 2 * tick >= ticks && k < model.outputs().size(); k++) {
        double error = 2 * (coarse.outputValue(k) - fine.outputValue(k));
        if (!Double.isNaN(settled[k] + error) && model.outputs().get(k).period() == 0) {
          squares[fields + k] += error * error;
          variances[fields + k] += settled[k] * settled[k];
        }
      }
      for (int f = 0; 2 * tick >= ticks && f < fields; f++) {
        FieldEstimate one = coarse.field(model.fieldNames().get(f));
        FieldEstimate other = fine.field(model.fieldNames().get(f));
        for (int j = 0; j < one.rows(); j++) {
          for (int i = 0; i < one.columns(); i++) {
            double error = 2 * (one.value(i, j) - other.value(i, j));
            squares[f] += error * error;
            variances[f] += one.settledSd(i, j) * one.settledSd(i, j);
          }
        }
      }
    }
    return IntStream.range(0, squares.length)
        .mapToDouble(f -> variances[f] > 0 ? Math.sqrt(squares[f] / variances[f]) : 0)
        .max()
        .orElse(0);
  }
}
