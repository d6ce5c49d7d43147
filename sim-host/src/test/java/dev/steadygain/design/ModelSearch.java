package dev.steadygain.design;

import dev.steadygain.design.TrueProcess.Measured;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.design.assumptions.Assumption;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Looks for a false certificate or a harmful pick on a {@link RandomModel}. Thousands of figures
 * are tight, so chance alone puts a few far out: whatever looks doubtful on a short run is judged
 * on a long one with fresh paths.
 *
 * @param assumptions those that design checks
 * @param pick the kind that must come near the best
 */
record ModelSearch(List<Assumption> assumptions, FilterKind pick) {
  static final ModelSearch PRODUCT = new ModelSearch(Assumption.all(), FilterKind.AUTO);

  private static final List<FilterKind> RIVALS =
      List.of(
          FilterKind.SSKF,
          FilterKind.KF,
          FilterKind.CGBOF,
          FilterKind.LINEAR,
          FilterKind.KRENER,
          FilterKind.BOF,
          FilterKind.SECOND_ORDER,
          FilterKind.EKF);
  private static final int TICKS = 1200;

  /** What was wrong with a model's designs, and how many of their bounds were put to the test. */
  record Result(List<String> faults, int bounds) {}

  Result examine(int seed) {
    RandomModel random = new RandomModel(seed);
    Designer designer = new Designer(random.model(), Resolutions.IDEAL, assumptions);
    List<Gains> designs = new ArrayList<>();
    String heading = "seed " + seed + ": ";
    try {
      designs.add(designer.trial(pick).gains());
    } catch (InputException refusal) {
      return new Result(List.of(heading + "refused: " + refusal.getMessage()), 0);
    }
    for (FilterKind kind : RIVALS) {
      try {
        designs.add(designer.trial(kind).gains());
      } catch (InputException unsuited) {
        // It is no candidate for this model.
      }
    }
    TrueProcess truth = random.truth();
    List<String> faults = faults(designs, truth.measure(designs, 16, TICKS, seed), 3, 1.4);
    if (!faults.isEmpty()) {
      faults = faults(designs, truth.measure(designs, 200, TICKS, ~seed), 4, 1.5);
    }
    int bounds = 0;
    for (Gains gains : designs) {
      for (int i = 0; i < gains.upper().length; i++) {
        bounds += (gains.upper()[i] >= 0 ? 1 : 0) + (gains.lower()[i] >= 0 ? 1 : 0);
      }
    }
    return new Result(faults.stream().map(fault -> heading + fault).toList(), bounds);
  }

  private static List<String> faults(
      List<Gains> designs, List<Measured> errors, double standardErrors, double timesBest) {
    List<String> faults = new ArrayList<>();
    for (int f = 0; f < designs.size(); f++) {
      Gains gains = designs.get(f);
      Measured error = errors.get(f);
      for (int i = 0; i < error.mse().length; i++) {
        double upper = gains.upper()[i];
        if (upper >= 0 && !(error.above(i, upper) <= standardErrors)) {
          faults.add(describe(gains, i, error, "above its upper bound", upper));
        }
        if (error.above(i, gains.lower()[i]) < -standardErrors) {
          faults.add(describe(gains, i, error, "below the lower bound", gains.lower()[i]));
        }
        if (error.rms(i) >= 0 && !(errors.get(0).rms(i) <= timesBest * error.rms(i))) {
          String rival = "the pick, where " + gains.filterName() + " has";
          faults.add(describe(designs.get(0), i, errors.get(0), rival, error.mse()[i]));
        }
      }
    }
    return faults;
  }

  private static String describe(Gains gains, int state, Measured error, String what, double mse) {
    return String.format(
        Locale.ROOT,
        "%s has %.4g in %s, and is %s %.4g",
        gains.filterName(),
        error.rms(state),
        gains.model().stateNames().get(state),
        what,
        Math.sqrt(mse));
  }
}
