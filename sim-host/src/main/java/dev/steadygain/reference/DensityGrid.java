package dev.steadygain.reference;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.TestPoints;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.SensorNoise;
import dev.steadygain.model.State;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The evenly spaced points on which one state's density is held. They are close enough to resolve
 * both a step's noise and a sample's likelihood, so that sums over them equal the integrals.
 *
 * @param priorSd wide where the state has no initial value
 * @param cost the additions and multiplications in a usual step
 */
public record DensityGrid(Block block, PlantBlock plant, double spacing, double priorSd, int cost) {
  /** A Gaussian is cut off so many standard deviations out. */
  static final double REACH = 6.5;

  private static final double MAX_POINTS = 200_000;

  /** Returns a grid for each state, or refuses a model that the grid cannot take. */
  public static List<DensityGrid> of(Model model, List<PlantBlock> plant) {
    List<Block> blocks = BlockPartition.of(model);
    return IntStream.range(0, blocks.size())
        .mapToObj(i -> of(blocks.get(i), plant.get(i)))
        .toList();
  }

  private static DensityGrid of(Block block, PlantBlock plant) {
    State state = block.states().get(0);
    require(block.size() == 1, "is for one state at a time, but " + block.label() + " are tied");
    require(
        state.period() == 0 && block.sensors().stream().allMatch(sensor -> sensor.period() == 0),
        "cannot take a periodic state or sensor");
    require(
        block.hasWhiteNoise()
            && block.sensors().stream()
                .noneMatch(sensor -> sensor.noise().shape() == SensorNoise.Distribution.UNIFORM),
        "needs sensor noise that is uncorrelated, and Gaussian or heavy-tailed");
    TimeInterval always = block.periods().from(0);
    Interval noise = block.noise().variance(always);
    require(noise.low() > 0 && noise.isFinite(), "needs noise on the state that never fades away");

    List<double[]> probes = TestPoints.of(block);
    double atStart = block.noise().intensity(0).get(0);
    double kick = Math.sqrt(kickVariance(plant, 0) * noise.low() / atStart);
    double slope = largest(block, block.dynamics().entry(0, 0), probes, x -> x);
    double stretch =
        block.model().discrete()
            ? largest(block, block.dynamics().entry(0, 0), probes, Math::abs)
            : Math.exp(slope * block.model().period() / plant.slices());
    double information = 0;
    for (int j = 0; j < block.sensors().size(); j++) {
      double steepest = largest(block, block.reads().entry(j, 0), probes, Math::abs);
      Sensor sensor = block.sensors().get(j);
      // Student's t has a narrower peak than a Gaussian of the same variance.
      double peak =
          sensor.noise().isGaussian()
              ? 1
              : 0.4 * Math.sqrt(1 - 2 / sensor.noise().degreesOfFreedom());
      information += Math.pow(steepest / (peak * always.of(sensor.noiseSd()).abs().low()), 2);
    }
    double sample = 1 / Math.sqrt(information);
    double spacing = Math.min(kick / Math.max(1, stretch), 0.7 * sample);
    double priorSd = state.initial() == null ? 30 * Math.min(sample, 1e3 * kick) : state.startSd();
    double settledSd = Math.min(sample, Math.sqrt(kick * Math.sqrt(plant.slices()) * sample));
    double row = 2 * REACH * kick * Math.sqrt(noise.high() / noise.low()) / spacing;
    double points = 2 * REACH * Math.min(settledSd, 1e3 * kick) / spacing;
    require(
        row < MAX_POINTS / 50 && 2 * REACH * priorSd / spacing < MAX_POINTS,
        "would need too fine a grid: the noises and initial_sd differ too much in size");
    return new DensityGrid(
        block,
        plant,
        spacing,
        priorSd,
        (int) (2 * points * row * plant.slices() + 40 * (points + row)));
  }

  private static double largest(
      Block block, Expression slope, List<double[]> probes, DoubleUnaryOperator measure) {
    List<String> names = block.model().variables();
    return probes.stream()
        .mapToDouble(probe -> slope.evaluate(name -> probe[names.indexOf(name)]))
        .map(measure)
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private static void require(boolean condition, String complaint) {
    if (!condition) {
      throw new InputException("optimal " + complaint + ". Compare with ekf instead.");
    }
  }

  /** Returns the variance that the noise adds in a slice that begins at a time. */
  static double kickVariance(PlantBlock plant, double time) {
    double variance = 0;
    for (String draw : PlantBlock.drawNames(plant.draws())) {
      double weight =
          plant
              .kicks()
              .get(0)
              .evaluate(name -> name.equals(Model.TIME) ? time : name.equals(draw) ? 1 : 0);
      variance += weight * weight;
    }
    return variance;
  }
}
