package dev.steadygain.design.analysis;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import java.util.List;
import java.util.stream.IntStream;

/** One block as a model of its own, so that it can be simulated without the others. */
public record BlockModel(Model model, List<PlantBlock> plant) {
  public BlockModel(BlockAnalysis analysis) {
    this(alone(analysis.block()), List.of(alone(analysis.plant())));
  }

  private static Model alone(Block block) {
    return block
        .model()
        .withStates(block.states())
        .withObservations(block.sensors())
        .withOutputs(List.of())
        .withConverters(null, null);
  }

  private static PlantBlock alone(PlantBlock plant) {
    return new PlantBlock(
        first(plant.states().length),
        plant.slices(),
        plant.discretisation(),
        plant.draws(),
        plant.kicks());
  }

  private static int[] first(int count) {
    return IntStream.range(0, count).toArray();
  }

  public Gains gains(BlockGains block) {
    BlockGains moved =
        new BlockGains(
            block.kind(),
            first(block.states().length),
            first(block.sensors().length),
            block.discretisation(),
            block.reads(),
            block.algorithm(),
            block.schedule(),
            block.startsOnSchedule(),
            block.errors(),
            block.bounds());
    return new Gains(model, List.of(moved), plant);
  }
}
