package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.Designer;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.error.InputException;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sampling;
import dev.steadygain.model.Sensor;
import dev.steadygain.montecarlo.DeviceEstimator;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.reference.DensityGrid;
import dev.steadygain.reference.OptimalFilter;
import dev.steadygain.simulation.RandomPath;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A filter in a comparison.
 *
 * @param name its kind, or "auto"
 * @param cost the additions and multiplications in a step
 * @param design null for {@code optimal}, which has no gains
 */
public record ComparedFilter(
    String name, int cost, @Nullable Design design, Supplier<Estimator> estimators) {

  static ComparedFilter of(FilterKind kind, Model model, Designer designer) {
    if (kind == FilterKind.OPTIMAL) {
      requirePlain(model);
      List<DensityGrid> grids = DensityGrid.of(model, designer.plant());
      int cost = (int) Math.min(1e9, grids.stream().mapToDouble(DensityGrid::cost).sum());
      return new ComparedFilter(kind.word(), cost, null, () -> optimal(model, grids));
    }
    Design design = designer.trial(kind);
    return new ComparedFilter(
        kind.word(), design.cost(), design, () -> new DeviceEstimator(design.gains()));
  }

  private static Estimator optimal(Model model, List<DensityGrid> grids) {
    return new Optimum(new OptimalFilter(model, grids), model.states().size());
  }

  /** The grid's density knows nothing of these keys, so with them it would be no optimum. */
  private static void requirePlain(Model model) {
    List<Sensor> sensors = model.observations();
    Map<String, Boolean> used = new LinkedHashMap<>();
    used.put("bursts", model.states().stream().anyMatch(state -> state.bursts() != null));
    used.put("glitches", sensors.stream().anyMatch(each -> each.noise().glitches() != null));
    used.put("resolution", sensors.stream().anyMatch(each -> each.noise().resolution() > 0));
    used.put("constant", !model.beliefs().isEmpty());
    used.put("covers", model.inputs().stream().anyMatch(Input::coversBefore));
    used.put(
        "every, valid, missing or stuck",
        model.channels().stream().anyMatch(each -> !each.sampling().equals(Sampling.EVERY_TICK)));
    used.put(
        "an initial or a noise that follows a state or an input",
        Stream.concat(
                sensors.stream().map(Sensor::noiseSd),
                model.states().stream()
                    .flatMap(
                        state ->
                            Stream.concat(
                                state.noise().values().stream(),
                                Stream.ofNullable(state.initial()))))
            .anyMatch(each -> !Set.of(Model.TIME).containsAll(each.variables())));
    used.put(
        "a state that no sensor sees",
        BlockPartition.of(model).stream().anyMatch(block -> block.sensors().isEmpty()));
    used.forEach(
        (what, isUsed) -> {
          if (isUsed) {
            throw new InputException("optimal cannot take " + what + ". Compare with ekf instead.");
          }
        });
  }

  /** It knows the states' densities one by one, and so has no estimate of an output. */
  private record Optimum(OptimalFilter filter, int states) implements Estimator {
    @Override
    public void reset() {
      filter.reset();
    }

    @Override
    public void step(RandomPath plant, double[] samples) {
      filter.step(samples);
    }

    @Override
    public double estimate(int quantity) {
      return quantity < states ? filter.estimate(quantity) : Double.NaN;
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
