package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.DeviceEstimator;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.simulation.Plant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A design's proven upper bounds over the course of a simulation. */
final class UpperCurves {
  private UpperCurves() {}

  /** Returns a curve for each state and output, NaN where nothing is proven. */
  static List<BinnedMean> of(Scenario scenario, @Nullable Design design, Horizon horizon) {
    List<BinnedMean> curves =
        new ArrayList<>(
            Collections.nCopies(scenario.model().quantities().size(), BinnedMean.unknown(horizon)));
    if (design == null || !scenario.isModelTrue()) {
      return curves;
    }
    List<Block> parts = BlockPartition.of(scenario.model());
    for (int b = 0; b < parts.size(); b++) {
      BlockGains block = design.gains().blocks().get(b);
      for (int i = 0; i < block.states().length; i++) {
        if (block.bounds().reportsSd() && !Double.isNaN(block.bounds().upper()[i])) {
          curves.set(
              block.states()[i],
              block.startsOnSchedule() && !DeviceEstimator.carriesItsBound(block)
                  ? scheduled(block, i, horizon)
                  : asReported(
                      design.gains(),
                      block,
                      i,
                      DeviceEstimator.carriesItsBound(block) || startsExactly(parts.get(b), block),
                      horizon));
        }
      }
    }
    return curves;
  }

  private static BinnedMean scheduled(BlockGains block, int state, Horizon horizon) {
    List<GainRow> rows = block.schedule();
    int[] row = {0};
    return BinnedMean.of(
        horizon,
        tick -> {
          while (row[0] + 1 < rows.size() && rows.get(row[0] + 1).from() <= tick) {
            row[0]++;
          }
          return rows.get(row[0]).covariance()[state * (block.states().length + 1)];
        });
  }

  /** The covariance that a filter carries at its start is exact only if all of it is linear. */
  private static boolean startsExactly(Block part, BlockGains block) {
    return block.kind() != FilterKind.LINEAR
        && part.isLinear()
        && LinearPart.tangent(part).isExact();
  }

  /**
   * Such a filter works out its own start, which is the same on every path that loses no sample.
   * Where that is not exact, there is no bound until the filter has reached its steady gain.
   */
  private static BinnedMean asReported(
      Gains gains, BlockGains block, int place, boolean exact, Horizon horizon) {
    double steady = Math.sqrt(block.steadyRow().covariance()[place * (block.states().length + 1)]);
    Plant plant = new Plant(gains.model(), gains.plant());
    DeviceEstimator device = new DeviceEstimator(gains);
    double[] samples = new double[gains.model().channels().size()];
    plant.start(0, 0);
    return BinnedMean.of(
        horizon,
        tick -> {
          plant.sample(samples);
          device.step(plant, samples);
          plant.advance();
          double sd = device.filter().sd(block.states()[place]);
          return exact || sd == steady ? sd * sd : Double.NaN;
        });
  }
}
