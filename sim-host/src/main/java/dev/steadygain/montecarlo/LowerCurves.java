package dev.steadygain.montecarlo;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The least mean square error that any estimator can have, over the course of a simulation. */
public final class LowerCurves {
  private LowerCurves() {}

  /** Returns a curve for each state and output, NaN where the theory gives none. */
  public static List<BinnedMean> of(
      Model model, List<PlantBlock> plant, Horizon horizon, long seed) {
    List<BinnedMean> curves =
        new ArrayList<>(
            Collections.nCopies(model.quantities().size(), BinnedMean.unknown(horizon)));
    for (Block block : BlockPartition.of(model)) {
      if (LowerBound.appliesTo(block) && isCovered(block)) {
        List<BinnedMean> own =
            block.size() == 1
                    && block.sensors().stream().allMatch(each -> each.sampling().every() == 1)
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

  /** The theory is for measurements, and for Gaussian noises that the time alone sets. */
  private static boolean isCovered(Block block) {
    Stream<Expression> noises =
        Stream.concat(
            block.noise().strengths().stream(), block.sensors().stream().map(Sensor::noiseSd));
    return block.model().beliefs().isEmpty()
        && !block.sensors().isEmpty()
        && block.states().stream().allMatch(state -> state.bursts() == null)
        && block.sensors().stream().allMatch(sensor -> sensor.noise().glitches() == null)
        && noises.allMatch(noise -> Set.of(Model.TIME).containsAll(noise.variables()));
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
