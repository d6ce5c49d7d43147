package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.Designer;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.DeviceEstimator;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.reference.DensityGrid;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.reference.OptimalFilter;
import dev.steadygain.simulation.Plant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A filter in a comparison.
 *
 * @param name its kind, or "auto"
 * @param cost the additions and multiplications in a step
 * @param design null for a reference, which has no gains
 */
public record ComparedFilter(
    String name, int cost, @Nullable Design design, Supplier<Estimator> estimators) {

  static ComparedFilter of(FilterKind kind, Model model, Designer designer) {
    if (kind == FilterKind.EKF) {
      return new ComparedFilter(
          kind.word(), new KalmanPass(model).cost(), null, () -> extendedKalman(model));
    }
    if (kind == FilterKind.OPTIMAL) {
      List<DensityGrid> grids = DensityGrid.of(model, designer.plant());
      int cost = (int) Math.min(1e9, grids.stream().mapToDouble(DensityGrid::cost).sum());
      return new ComparedFilter(kind.word(), cost, null, () -> optimal(model, grids));
    }
    Design design = designer.trial(kind);
    return new ComparedFilter(
        kind.word(), design.cost(), design, () -> new DeviceEstimator(design.gains()));
  }

  private static Estimator extendedKalman(Model model) {
    KalmanPass filter = new KalmanPass(model);
    return new Reference(filter::reset, filter::step, filter::estimate);
  }

  private static Estimator optimal(Model model, List<DensityGrid> grids) {
    OptimalFilter filter = new OptimalFilter(model, grids);
    return new Reference(filter::reset, filter::step, filter::estimate);
  }

  private record Reference(Runnable start, Consumer<double[]> take, IntToDoubleFunction read)
      implements Estimator {
    @Override
    public void reset() {
      start.run();
    }

    @Override
    public void step(Plant plant, double[] samples) {
      take.accept(samples);
    }

    @Override
    public double estimate(int state) {
      return read.applyAsDouble(state);
    }
  }

  boolean is(FilterKind kind) {
    return name.equals(kind.word());
  }

  /** Returns the filter that really runs, which for "auto" is the one that it chose. */
  String kind() {
    return design == null ? name : design.gains().filterName();
  }
}
