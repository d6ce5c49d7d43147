package dev.steadygain.design;

import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.LowerCurves;
import dev.steadygain.montecarlo.MonteCarlo;
import dev.steadygain.montecarlo.PlantCost;
import dev.steadygain.montecarlo.Score;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** A short seeded simulation of one block, in which {@code auto} tries its candidates. */
final class CandidateSimulation {
  private static final long SEED = 1;
  private static final double WORK = 3e8;

  private final BlockAnalysis bench;
  private final BlockModel solo;
  private final MonteCarlo trial;
  private final Map<FilterKind, double[]> errors = new EnumMap<>(FilterKind.class);

  /** The number of paths is set by the cost of a step of the dearest candidate. */
  CandidateSimulation(BlockAnalysis bench, int stepCost) {
    this.bench = bench;
    solo = new BlockModel(bench);
    Horizon horizon = Horizon.usual(solo.model(), solo.plant());
    double cost = stepCost + PlantCost.of(solo.model(), solo.plant());
    int paths = (int) Math.max(32, Math.min(400, WORK / 4 / cost / (double) horizon.ticks()));
    trial = new MonteCarlo(solo.model(), solo.plant(), horizon, paths, SEED);
  }

  /** Simulates those drafts that have not been yet, all on one run of the paths. */
  void hear(List<CandidateFilter> drafts) {
    Map<FilterKind, Supplier<Estimator>> finished = new LinkedHashMap<>();
    for (CandidateFilter draft : drafts) {
      if (!errors.containsKey(draft.kind())) {
        errors.put(draft.kind(), new Proof.Diverges().upper(bench.block().size()));
        try {
          Gains gains = solo.gains(draft.finish().get().gains());
          finished.put(draft.kind(), () -> Estimator.of(gains));
        } catch (InputException unusable) {
          // It has no error to compare.
        }
      }
    }
    try {
      Iterator<Score> scores = trial.run(List.copyOf(finished.values()), share -> {}).iterator();
      finished.keySet().forEach(kind -> errors.put(kind, scores.next().mse()));
    } catch (InputException ranAway) {
      // Then none of them has.
    }
  }

  /** Returns the mean square errors of a draft that has been heard; NaN if it could not run. */
  double[] errors(CandidateFilter draft) {
    return Objects.requireNonNull(errors.get(draft.kind()));
  }

  /** Returns the least possible errors, which for several states need paths too. */
  double[] lower() {
    return bench.block().size() == 1
        ? bench.lower()
        : LowerCurves.of(solo.model(), solo.plant(), trial.horizon(), SEED).stream()
            .mapToDouble(BinnedMean::secondHalf)
            .toArray();
  }
}
