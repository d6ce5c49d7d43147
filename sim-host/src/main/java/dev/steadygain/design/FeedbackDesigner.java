package dev.steadygain.design;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Katzur's feedback filter, whose sensors read the state less what a DAC puts out. */
final class FeedbackDesigner {
  private FeedbackDesigner() {}

  static FilterStructure of(BlockAnalysis bench) {
    Block block = bench.block();
    State state = block.states().get(0);
    if (state.initial() == null) {
      throw bench
          .model()
          .error(
              state,
              "initial",
              "is missing. With feedback the DAC must start near the signal: give initial and"
                  + " initial_sd.");
    }
    Map<String, Expression> balanced = Map.of(state.name(), Expression.of(0));
    double[] slopes =
        block.reads().entries().stream()
            .mapToDouble(slope -> block.atRest(slope.substitute(balanced)))
            .toArray();
    GainPlan plan = GainPlan.lowNoise(bench, FilterKind.FEEDBACK, slopes);
    List<LinearSplit> reads =
        Arrays.stream(slopes)
            .mapToObj(c -> new LinearSplit(new double[] {c}, Expression.of(0), Expression.of(0)))
            .toList();
    LinearSplit drift =
        new LinearSplit(
            Matrices.flat(block.dynamics().centre(block)), Expression.of(0), Expression.of(0));
    ErrorModel errors = ErrorModels.of(block, new LinearPart(block, List.of(drift), reads).solve());
    FilterStructure recipe =
        new FilterStructure(
                bench,
                FilterKind.FEEDBACK,
                bench.discretisation(),
                block.reads().functions(),
                plan,
                errors)
            .with(dac(bench.model(), state));
    // The sensors see a difference, which the state's range says nothing about.
    return block.reads().isLinear() || state.limits().equals(Interval.WHOLE)
        ? recipe.boundedByCone()
        : recipe.unbounded("the range does not limit what a curved sensor sees under feedback.");
  }

  /** Returns the DAC's codes in the state's unit. */
  private static BlockAlgorithm.Feedback dac(Model model, State state) {
    Wiring wiring = Wiring.of(model);
    DacSettings dac = wiring.dac();
    if (dac == null) {
      return new BlockAlgorithm.Feedback(0, 0, 0);
    }
    List<Expression> writes =
        wiring.writes().stream().filter(write -> write.uses(state.name())).toList();
    LinearSplit volts =
        LinearSplit.of(
            writes.size() == 1 ? writes.get(0) : Expression.of(0), List.of(state.name()));
    double slope = volts.slopes()[0];
    if (slope == 0 || !volts.isLinear() || !(volts.offset() instanceof Expression.Constant zero)) {
      throw model
          .origin()
          .section("dac")
          .error(
              "writes",
              "must put "
                  + state.name()
                  + " out on one channel, as a straight line, for feedback to subtract it. Write"
                  + " something like writes = \"1.65 + 0.1*"
                  + state.name()
                  + "\".");
    }
    return new BlockAlgorithm.Feedback(
        (dac.lowestVolts() - zero.value()) / slope, dac.voltsPerCode() / slope, dac.highestCode());
  }
}
