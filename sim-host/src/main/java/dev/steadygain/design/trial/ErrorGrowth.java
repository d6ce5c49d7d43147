package dev.steadygain.design.trial;

import dev.steadygain.gains.Gains;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.montecarlo.PlantCost;
import dev.steadygain.simulation.Plant;
import java.util.Arrays;
import java.util.List;

/**
 * How the reported variance of a state that no sensor sees grows: averaged over some paths, and
 * continued beyond them as a power of the time.
 *
 * @param variances at each tick of the paths
 */
public record ErrorGrowth(double rate, double[] variances) {
  private static final int MAX_TICKS = 1 << 15;
  private static final int PATHS = 48;
  private static final double WORK = 2e7;

  /**
   * Returns the growth of each of some states, for a filter of some cost a step.
   *
   * @param alike whether the filter reports the same variances on every path
   */
  public static List<ErrorGrowth> of(Gains gains, int stepCost, int[] states, boolean alike) {
    int paths = alike ? 1 : PATHS;
    double cost = stepCost + PlantCost.of(gains.model(), gains.plant());
    int ticks = (int) Math.max(1024, Math.min(MAX_TICKS, WORK / paths / cost));
    Plant plant = new Plant(gains.model(), gains.plant());
    Estimator filter = Estimator.of(gains);
    double[][] variances = new double[states.length][ticks + 1];
    for (int path = 0; path < paths; path++) {
      plant.start(1, path);
      filter.reset();
      for (int tick = 0; tick <= ticks; tick++, plant.advance()) {
        filter.step(plant, plant.samples());
        for (int i = 0; i < states.length; i++) {
          variances[i][tick] += filter.sd(states[i]) * filter.sd(states[i]) / paths;
        }
      }
    }
    return Arrays.stream(variances)
        .map(each -> new ErrorGrowth(gains.model().rate(), each))
        .toList();
  }

  private int ticks() {
    return variances.length - 1;
  }

  /** Returns p, for a variance that grows as tᵖ; 0 for one that does not grow. */
  public int power() {
    double late = variances[ticks()] - variances[ticks() / 2];
    double early = variances[ticks() / 2] - variances[ticks() / 4];
    return late > 1e-9 * variances[ticks()] && early > 0
        ? (int) Math.max(0, Math.round(Math.log(late / early) / Math.log(2)))
        : 0;
  }

  public double varianceAfter(double seconds) {
    double tick = seconds * rate;
    if (tick <= ticks() || power() == 0) {
      return variances[(int) Math.min(ticks(), tick)];
    }
    double late = variances[ticks()] - variances[ticks() / 2];
    return variances[ticks()]
        + late * (Math.pow(tick / ticks(), power()) - 1) / (1 - Math.pow(2, -power()));
  }
}
