package dev.steadygain.reference;

import dev.steadygain.model.Model;
import java.util.List;

/**
 * The conditional mean of each state, which no estimator can beat (Kushner's equation, on a grid).
 * Every block must have one state.
 */
public final class OptimalFilter {
  private final Model model;
  private final GridDensity[] densities;
  private final double[] point;
  private long tick;

  /** Makes a filter on grids from {@link DensityGrid#of}, one for each state. */
  public OptimalFilter(Model model, List<DensityGrid> grids) {
    this.model = model;
    point = new double[model.variables().size()];
    densities =
        grids.stream().map(grid -> new GridDensity(grid, point)).toArray(GridDensity[]::new);
    reset();
  }

  public void reset() {
    tick = 0;
    for (GridDensity density : densities) {
      density.reset();
    }
  }

  /** Takes the inputs and then the sensors' samples. */
  public void step(double[] samples) {
    for (int i = 0; tick > 0 && i < densities.length; i++) {
      densities[i].predict((double) (tick - 1) / model.rate());
    }
    System.arraycopy(samples, 0, point, densities.length, model.inputs().size());
    for (GridDensity density : densities) {
      density.correct((double) tick / model.rate(), samples);
    }
    tick++;
  }

  public double estimate(int state) {
    return densities[state].mean();
  }
}
