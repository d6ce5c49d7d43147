package dev.steadygain.montecarlo;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The least mean square error that any estimator can have, over the course of a simulation. */
public final class LowerCurves {
  private LowerCurves() {}

  /** Returns a curve for each state, NaN where the theory gives none. */
  public static List<BinnedMean> of(
      Model model, List<PlantBlock> plant, Horizon horizon, long seed) {
    List<BinnedMean> curves =
        new ArrayList<>(Collections.nCopies(model.states().size(), BinnedMean.unknown(horizon)));
    for (Block block : BlockPartition.of(model)) {
      if (LowerBound.appliesTo(block)) {
        List<BinnedMean> own =
            block.size() == 1
                ? List.of(alone(block, horizon))
                : new EnsembleBound(block, plant, horizon, seed).curves();
        for (int i = 0; i < own.size(); i++) {
          if (own.get(i).secondHalf() > 0) {
            curves.set(block.statePlaces()[i], own.get(i));
          }
        }
      }
    }
    return curves;
  }

  /** A state with no initial value is simulated from a known one, so its bound starts at zero. */
  private static BinnedMean alone(Block block, Horizon horizon) {
    LowerBound bound = new LowerBound(block);
    Timeline timeline =
        new Timeline(block, List.of(), Timeline.hasLimit(block) ? horizon.ticks() : 0);
    double sd = block.states().get(0).startSd();
    double[] predicted = {sd * sd};
    return BinnedMean.of(
        horizon,
        tick -> {
          double corrected = bound.correct(predicted[0], timeline.atSample(tick));
          predicted[0] = bound.predict(corrected, timeline.afterSample(tick));
          return corrected;
        });
  }
}
