package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.assumptions.CertifiedFilter;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.trial.ErrorGrowth;
import dev.steadygain.design.trial.Trial;
import dev.steadygain.design.trial.TrialErrors;
import dev.steadygain.expression.ValueBounds;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.State;
import dev.steadygain.montecarlo.MonteCarlo;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The mean square errors that a certificate gives, for each state and then each output. One that is
 * unknown is NaN.
 *
 * @param simulated in design's own trial, which runs only where the bounds leave a doubt
 * @param reported the mean of the filter's own sd² in that trial
 * @param growth of each state that no sensor sees and that does not fade, by its place
 */
record ErrorFigures(
    double[] upper,
    double[] lower,
    double[] simulated,
    double[] reported,
    Map<Integer, ErrorGrowth> growth) {
  /** A bound within this of the least possible error needs no simulation beside it. */
  static final double LOOSE = 2;

  /** In a model with no noise, a mean square error below this is only the arithmetic's. */
  private static final double ROUNDING = 1e-12;

  static ErrorFigures of(Design design) {
    Gains gains = design.gains();
    Model model = gains.model();
    if (model.hasFields()) {
      return new ErrorFigures(new double[0], new double[0], new double[0], new double[0], Map.of());
    }
    int states = model.states().size();
    double[] upper = Proof.unknown(model.quantities().size());
    double[] lower = upper.clone();
    double[] simulated = upper.clone();
    double[] reported = upper.clone();
    System.arraycopy(gains.upper(), 0, upper, 0, states);
    System.arraycopy(gains.lower(), 0, lower, 0, states);
    boolean doubt = false;
    for (int q = 0; q < upper.length; q++) {
      if (q >= states) {
        upper[q] = outputBound(model, model.outputs().get(q - states), upper);
      }
      doubt |= q < states ? !(upper[q] <= LOOSE * lower[q]) : Double.isNaN(upper[q]);
    }
    if (doubt) {
      Set<String> unconfined = new HashSet<>();
      design.blocks().stream()
          .filter(CertifiedFilter::leavesRange)
          .forEach(block -> unconfined.addAll(block.block().names()));
      TrialErrors errors = new Trial(model, gains.plant(), design.cost(), unconfined).run(gains);
      simulated = errors.overall();
      reported = errors.reported();
      if (MonteCarlo.isNoiseless(model, gains.plant())) {
        simulated = Arrays.stream(simulated).map(mse -> mse < ROUNDING ? 0 : mse).toArray();
      }
    }
    return new ErrorFigures(upper, lower, simulated, reported, doubt ? growth(design) : Map.of());
  }

  /** By the mean value theorem and Minkowski's inequality, √U ≤ Σ |slope| √Uᵢ. */
  private static double outputBound(Model model, Output output, double[] upper) {
    double root = 0;
    for (int i = 0; i < model.states().size(); i++) {
      State state = model.states().get(i);
      if (output.value().uses(state.name())) {
        boolean known = state.period() == 0 && !Double.isNaN(upper[i]);
        root +=
            known
                ? ValueBounds.of(output.value().derivative(state.name()), model::rangeOf)
                        .magnitude()
                    * Math.sqrt(upper[i])
                : Double.NaN;
      }
    }
    return Double.isFinite(root) ? root * root : Double.NaN;
  }

  private static Map<Integer, ErrorGrowth> growth(Design design) {
    int[] totals =
        design.blocks().stream().flatMapToInt(certified -> totals(certified.block())).toArray();
    Map<Integer, ErrorGrowth> growth = new HashMap<>();
    boolean alike =
        design.blocks().stream()
            .map(CertifiedFilter::block)
            .allMatch(block -> block.isLinear() && !Timeline.followsInputs(block));
    List<ErrorGrowth> found =
        totals.length == 0
            ? List.of()
            : ErrorGrowth.of(design.gains(), design.cost(), totals, alike);
    for (int k = 0; k < totals.length; k++) {
      if (found.get(k).power() > 0) {
        growth.put(totals[k], found.get(k));
      }
    }
    return growth;
  }

  private static IntStream totals(Block block) {
    List<String> seen = block.seenPart().map(Block::names).orElse(List.of());
    return IntStream.range(0, block.size())
        .filter(i -> !seen.contains(block.names().get(i)))
        .filter(i -> block.dynamics().entry(i, i).is(block.model().discrete() ? 1 : 0))
        .map(i -> block.statePlaces()[i]);
  }

  boolean hasSimulated() {
    return Arrays.stream(simulated).anyMatch(Double::isFinite);
  }
}
