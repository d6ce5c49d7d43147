package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.assumptions.BoundText;
import dev.steadygain.design.assumptions.CertifiedFilter;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.design.trial.ErrorGrowth;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** What a certificate's figures mean, in sentences. */
record Verdicts(Model model, ErrorFigures figures) {
  private static final double MINUTE = 60;

  /** A start that is worked out on the board is followed for so many ticks, to see it settle. */
  private static final int MAX_SETTLING = 10_000_000;

  /** Returns how near a block's filter is to the best, where anything is proven of that. */
  List<String> proven(CertifiedFilter certified, BlockGains gains) {
    Block block = certified.block();
    int[] bounded =
        Arrays.stream(gains.states()).filter(i -> !Double.isNaN(figures.upper()[i])).toArray();
    List<String> sentences = new ArrayList<>();
    if (certified.isExact()) {
      sentences.add(
          block.label()
              + ": this is the exact Kalman filter, so it is proven that _sd is the true RMS error"
              + " at each tick, and that no "
              + (block.hasGaussianNoise() && certified.whyNoLower() == null ? "" : "linear ")
              + "filter can do better"
              + (certified.allowances().isEmpty() ? "." : ", but for what follows.")
              + (block.isSampledEveryTick() || bounded.length == 0
                  ? ""
                  : " The error is at its worst just before a sample is due, and least just"
                      + " after."));
    } else if (bounded.length > 0) {
      String distance = distanceFromBest(certified, bounded) + settling(gains);
      sentences.add(distance.isEmpty() ? "" : block.label() + ": " + distance.strip());
    }
    sentences.addAll(certified.allowances());
    sentences.remove("");
    return sentences;
  }

  private String distanceFromBest(CertifiedFilter certified, int[] bounded) {
    Block block = certified.block();
    double gap = 0;
    for (int i : bounded) {
      gap =
          Math.max(
              gap,
              figures.upper()[i] == 0 ? 1 : Math.sqrt(figures.upper()[i] / figures.lower()[i]));
    }
    if (Double.isNaN(gap)) {
      if (certified.whyNoLower() != null) {
        return "";
      }
      if (!LowerBound.appliesTo(block)) {
        return "the least possible error is proven only for Gaussian sensor noise, and for noises"
            + " that follow no state.";
      }
      return block.size() > 1
          ? "steadygain simulate finds the least possible error."
          : "the slopes vary too widely to prove a least possible error.";
    }
    if (gap < 1 + 1e-6) {
      return "no filter can do better"
          + (Timeline.varies(block) ? ", once the model has stopped changing with t." : ".");
    }
    if (gap < 1.5) {
      return "at most "
          + NumberText.rounded(100 * (gap - 1), 2, RoundingMode.CEILING)
          + "% above the error of the best possible filter.";
    }
    return "the bounds are "
        + NumberText.rounded(gap, 2, RoundingMode.HALF_EVEN)
        + " times apart"
        + (certified.filter().finished().gains().algorithm()
                instanceof BlockAlgorithm.BoundRecursion
            ? ", since one is for the worst tick and the other for the best."
            : ", so another filter may do much better. steadygain simulate compares them.");
  }

  /** Says when the bound has come down to within a tenth of its steady value for good. */
  private String settling(BlockGains block) {
    int n = block.states().length;
    long settled = 0;
    List<GainRow> rows = block.startsOnSchedule() ? block.schedule() : List.of();
    for (int r = 0; r + 1 < rows.size(); r++) {
      for (int i = 0; i < n; i++) {
        if (rows.get(r).covariance()[i * n + i]
            > 1.21 * block.steadyRow().covariance()[i * n + i]) {
          settled = rows.get(r + 1).from();
        }
      }
    }
    if (!block.startsOnSchedule() && n == 1 && block.algorithm() instanceof BlockAlgorithm.Plain) {
      settled = settlingOnBoard(block.errors());
    }
    return settled == 0
        ? ""
        : " It settles in "
            + NumberText.rounded((double) settled / model.rate(), 2, RoundingMode.CEILING)
            + " s.";
  }

  private static long settlingOnBoard(ErrorModel errors) {
    double information = 0;
    for (int j = 0; j < errors.slopes().length; j++) {
      information += errors.slopes()[j] * errors.slopes()[j] / errors.sensorVariance()[j];
    }
    double predicted = errors.prior()[0];
    for (int tick = 0; tick < MAX_SETTLING; tick++) {
      double corrected = predicted / (1 + information * predicted);
      if (corrected <= 1.21 * errors.steady()[0]) {
        return tick;
      }
      predicted =
          errors.transition()[0] * errors.transition()[0] * corrected + errors.processNoise()[0];
    }
    return 0;
  }

  /** Returns how fast the error of each state that no sensor sees grows. */
  List<String> growth() {
    return figures.growth().entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(entry -> growth(model.states().get(entry.getKey()), entry.getValue()))
        .toList();
  }

  private static String growth(State state, ErrorGrowth growth) {
    String law =
        switch (growth.power()) {
          case 1 -> "as the square root of the time";
          case 2 -> "in proportion to the time";
          default -> "as the time to the power " + NumberText.brief(growth.power() / 2.0);
        };
    DoubleFunction<String> after =
        seconds -> BoundText.rms(growth.varianceAfter(seconds), 3, RoundingMode.HALF_EVEN, state);
    return "No sensor sees "
        + state.name()
        + ", so its error grows "
        + law
        + ": to about "
        + after.apply(MINUTE)
        + " after a minute, "
        + after.apply(60 * MINUTE)
        + " after an hour and "
        + after.apply(24 * 60 * MINUTE)
        + " after a day.";
  }

  /** Says where the simulated error is far above a bound, which only a broken condition allows. */
  Optional<String> excess(CertifiedFilter certified) {
    Block block = certified.block();
    return Arrays.stream(block.statePlaces())
        .filter(i -> figures.simulated()[i] > ErrorFigures.LOOSE * figures.upper()[i])
        .filter(i -> figures.upper()[i] > 0)
        .mapToObj(
            i ->
                "WARNING: the simulated error of "
                    + model.stateNames().get(i)
                    + " is "
                    + NumberText.rounded(
                        Math.sqrt(figures.simulated()[i] / figures.upper()[i]),
                        2,
                        RoundingMode.HALF_EVEN)
                    + " times its upper bound. On the model's own paths a condition of the bound"
                    + " fails"
                    + (block.hasInitialValues() || block.isLinear()
                        ? ", so expect the simulated figure."
                        : ", or the filter is slow to find its start. Give each state an initial"
                            + " value."))
        .findFirst();
  }

  /** Says where an unproven sd was under a third of the simulated error. */
  Optional<String> overconfidence(CertifiedFilter certified) {
    return Arrays.stream(certified.block().statePlaces())
        .filter(i -> Double.isNaN(figures.upper()[i]) && figures.reported()[i] > 0)
        .filter(i -> figures.simulated()[i] > 9 * figures.reported()[i])
        .filter(i -> !certified.block().sensors().isEmpty() && !certified.isWithheld())
        .mapToObj(
            i ->
                "In the simulation the error of "
                    + model.stateNames().get(i)
                    + " was "
                    + NumberText.rounded(
                        Math.sqrt(figures.simulated()[i] / figures.reported()[i]),
                        2,
                        RoundingMode.HALF_EVEN)
                    + " times its _sd: "
                    + whyLost(certified.block()))
        .findFirst();
  }

  /** An input with no limits is given made-up values, at which the model may well run away. */
  private String whyLost(Block block) {
    return model.inputs().stream()
        .filter(input -> input.signal() == null && !input.range().isFinite())
        .filter(
            input ->
                block.dynamics().entries().stream().anyMatch(slope -> slope.uses(input.name())))
        .findFirst()
        .map(
            input ->
                "the values that it made up for "
                    + input.name()
                    + " may not suit the model. Give input."
                    + input.name()
                    + " a range = [low, high].")
        .orElse(
            "on some paths the filter loses the state. Closer initial values, narrower ranges or a"
                + " higher rate may help.");
  }

  /** Says where a bound is far above the simulated error, and what would bring it down. */
  Optional<String> looseness(CertifiedFilter certified) {
    Block block = certified.block();
    int loosest = -1;
    double most = ErrorFigures.LOOSE;
    for (int i : block.statePlaces()) {
      if (figures.upper()[i] / figures.simulated()[i] > most) {
        most = figures.upper()[i] / figures.simulated()[i];
        loosest = i;
      }
    }
    if (loosest < 0
        || Double.isInfinite(most)
        || (certified.isExact() && block.isLinear() && !block.isSampledEveryTick())) {
      return Optional.empty();
    }
    return Optional.of(
        "The upper bound for "
            + model.stateNames().get(loosest)
            + " is "
            + NumberText.rounded(Math.sqrt(most), 2, RoundingMode.HALF_EVEN)
            + " times the simulated RMS error (over twice its mean square), since it allows for "
            + cure(block));
  }

  private static String cure(Block block) {
    for (int j = 0; j < block.sensors().size(); j++) {
      Sensor sensor = block.sensors().get(j);
      List<String> read = block.names().stream().filter(sensor.reads()::uses).toList();
      if (read.size() == 1 && sensor.reads().derivative(read.get(0)).uses(read.get(0))) {
        return "the flattest part of "
            + sensor.name()
            + "'s curve. Undo the curve in convert and write reads = \""
            + read.get(0)
            + "\", or narrow the range.";
      }
    }
    for (Sensor sensor : block.sensors()) {
      if (block.limit().of(sensor.analogSd()).abs().low() < sensor.noise().resolution() / 2) {
        return "the worst that rounding can do. A finer resolution would bring it down.";
      }
    }
    if (!block.dynamics().isLinear() || Timeline.followsInputs(block)) {
      return "the worst values of the states and inputs. Narrower ranges would bring it down.";
    }
    return Timeline.varies(block)
        ? "the worst moment. _sd gives the bound at each tick."
        : "all that the ranges, the gate and the noise can do. Wider ranges or a wider gate would"
            + " bring the two together.";
  }
}
