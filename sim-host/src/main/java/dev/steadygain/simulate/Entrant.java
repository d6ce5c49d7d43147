package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.Designer;
import dev.steadygain.ensemble.DeviceEstimator;
import dev.steadygain.ensemble.Estimator;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.plant.Plant;
import dev.steadygain.reference.ExtendedKalman;
import dev.steadygain.reference.Grid;
import dev.steadygain.reference.OptimalFilter;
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
public record Entrant(
    String name, int cost, @Nullable Design design, Supplier<Estimator> estimators) {

  static Entrant of(FilterKind kind, Model model, Designer designer) {
    if (kind == FilterKind.EKF) {
      return new Entrant(
          kind.word(), new ExtendedKalman(model).cost(), null, () -> extendedKalman(model));
    }
    if (kind == FilterKind.OPTIMAL) {
      List<Grid> grids = Grid.of(model, designer.plant());
      int cost = (int) Math.min(1e9, grids.stream().mapToDouble(Grid::cost).sum());
      return new Entrant(kind.word(), cost, null, () -> optimal(model, grids));
    }
    Design design = designer.trial(kind);
    return new Entrant(
        kind.word(), design.cost(), design, () -> new DeviceEstimator(design.gains()));
  }

  private static Estimator extendedKalman(Model model) {
    ExtendedKalman filter = new ExtendedKalman(model);
    return new Reference(filter::reset, filter::step, filter::estimate);
  }

  private static Estimator optimal(Model model, List<Grid> grids) {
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
