package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.design.schedule.GainPlan;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Katzur's feedback filter, whose sensors read the state less what a DAC puts out. */
final class FeedbackKind implements Kind {
  @Override
  public FilterKind name() {
    return FilterKind.FEEDBACK;
  }

  /** It needs a circuit. */
  @Override
  public Role role() {
    return Role.SPECIAL;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name()).oneState().fixedKappa().sensor();
    Block block = analysis.block();
    State state = block.states().get(0);
    if (state.initial() == null) {
      throw analysis
          .model()
          .error(
              state,
              "initial",
              "is missing. With feedback the DAC must start near the signal: give initial and"
                  + " initial_sd.");
    }
    new Needs(analysis, name()).that(state.hasFixedStart(), "an initial value that is a number");
    Map<String, Expression> balanced = Map.of(state.name(), Expression.of(0));
    double[] slopes =
        block.reads().entries().stream()
            .mapToDouble(slope -> block.atRest(slope.substitute(balanced)))
            .toArray();
    GainPlan plan = GainPlan.lowNoise(analysis, FilterKind.FEEDBACK, slopes);
    List<LinearSplit> reads =
        Arrays.stream(slopes)
            .mapToObj(c -> new LinearSplit(new double[] {c}, Expression.of(0), Expression.of(0)))
            .toList();
    LinearSplit drift =
        new LinearSplit(
            Matrices.flat(block.dynamics().centre(block)), Expression.of(0), Expression.of(0));
    ErrorModel errors =
        ErrorModels.of(block, SteadyKalman.of(new LinearPart(block, List.of(drift), reads)));
    FilterStructure filter =
        new FilterStructure(
            analysis,
            name(),
            analysis.wholeDrift(),
            block.reads().functions(),
            plan,
            errors,
            dac(analysis, state));
    // The sensors see a difference, which the state's range says nothing about.
    return block.reads().isLinear() || state.limits().equals(Interval.WHOLE)
        ? filter.boundedByCone()
        : filter.unbounded("the range does not limit what a curved sensor sees under feedback.");
  }

  /** Returns the DAC's codes in the state's unit. */
  private static BlockAlgorithm.Feedback dac(BlockAnalysis analysis, State state) {
    Model model = analysis.model();
    if (model.dac() == null) {
      return new BlockAlgorithm.Feedback(0, 0, 0);
    }
    Resolutions.DacCodes dac =
        Objects.requireNonNull(analysis.resolutions().dac(), "the DAC's codes");
    List<Expression> writes =
        model.dac().writes().stream().filter(write -> write.uses(state.name())).toList();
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
