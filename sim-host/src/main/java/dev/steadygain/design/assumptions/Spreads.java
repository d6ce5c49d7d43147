package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.BlockModel;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import dev.steadygain.montecarlo.PlantCost;
import dev.steadygain.simulation.Plant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Finds where a block's states go by themselves: in closed form if its drift is linear, from the
 * stationary density of a lone state, and otherwise from simulated paths.
 */
final class Spreads {
  /** An input with no signal is held this share of its range from either end. */
  private static final double INSET = 0.1;

  /** A drift that takes a state out within so many of the filter's memories is not just a trend. */
  private static final double SOON = 30;

  /** Standard deviations. */
  private static final double SURELY = 4;

  private static final int POINTS = 600;
  private static final int PATHS = 32;
  private static final double WORK = 4e7;

  private final BlockAnalysis analysis;
  private final Block block;
  private final Model model;
  private final List<Input> inputs;
  private final double memory;

  private Spreads(BlockAnalysis analysis, double memory) {
    this.analysis = analysis;
    block = analysis.block();
    model = block.model();
    this.memory = memory;
    List<Expression> movers =
        Stream.concat(block.dynamics().functions().stream(), block.noise().strengths().stream())
            .toList();
    inputs =
        model.inputs().stream()
            .filter(input -> movers.stream().anyMatch(mover -> mover.uses(input.name())))
            .toList();
  }

  /** Takes the number of ticks that the block's filter remembers. */
  static List<Spread> of(BlockAnalysis analysis, double memory) {
    return new Spreads(analysis, memory).find();
  }

  private List<Spread> find() {
    if (block.dynamics().functions().stream().allMatch(drift -> drift.is(0) && !model.discrete())
        || inputs.stream().anyMatch(input -> input.signal() == null && !input.range().isFinite())) {
      return Collections.nCopies(block.size(), Spread.WANDERING);
    }
    boolean steady =
        !block.noise().varies()
            && inputs.stream().allMatch(input -> input.signal() == null)
            && !block.driftUsesTime();
    if (!steady || !(block.dynamics().isLinear() || (block.size() == 1 && !model.discrete()))) {
      return simulated();
    }
    if (inputs.isEmpty()) {
      return held(0);
    }
    List<Spread> low = held(INSET);
    List<Spread> high = held(1 - INSET);
    return IntStream.range(0, block.size())
        .mapToObj(i -> Spread.mixed(List.of(low.get(i), high.get(i))))
        .toList();
  }

  /** Returns the spreads with each input held at a share of its range. */
  private List<Spread> held(double share) {
    Map<String, Expression> values = new HashMap<>();
    inputs.forEach(
        input ->
            values.put(
                input.name(), Expression.of(input.range().low() + share * input.range().width())));
    List<Expression> drifts =
        block.dynamics().functions().stream().map(drift -> drift.substitute(values)).toList();
    return block.dynamics().isLinear() ? linear(drifts) : List.of(stationary(drifts.get(0)));
  }

  /** Doubles the time until it is long, and sees which means and variances have stopped moving. */
  private List<Spread> linear(List<Expression> drifts) {
    int n = block.size();
    SimpleMatrix f = block.dynamics().centre(block);
    SimpleMatrix q = block.noise().intensity(0);
    SimpleMatrix push =
        new SimpleMatrix(drifts.stream().mapToDouble(drift -> drift.evaluate(name -> 0)).toArray());
    if (!model.discrete()) {
      LinearStep step = LinearStep.of(f, q, model.period());
      f = step.transition();
      q = step.noise();
      push = step.forcing().mult(push);
    }
    SimpleMatrix start =
        new SimpleMatrix(block.states().stream().mapToDouble(State::start).toArray());
    SimpleMatrix soon = start;
    double[] overshoots = new double[n];
    Arrays.fill(overshoots, Double.NaN);
    SimpleMatrix earlier = q;
    SimpleMatrix earlierMean = start;
    for (double ticks = 1; ticks < Math.max(2e5, 2000 * memory); ticks *= 2) {
      earlier = q;
      earlierMean = f.mult(start).plus(push);
      soon = ticks <= SOON * memory ? earlierMean : soon;
      for (int i = 0; i < n; i++) {
        // However slow the drift, it is to blame once nearly all paths are out on one side.
        double at = earlierMean.get(i);
        double past = Math.abs(at - block.states().get(i).limits().clamp(at));
        if (past < Double.POSITIVE_INFINITY && past > SURELY * Math.sqrt(q.get(i, i))) {
          overshoots[i] = at;
        }
      }
      q = q.plus(Matrices.sandwich(f, q));
      push = push.plus(f.mult(push));
      f = f.mult(f);
    }
    SimpleMatrix mean = f.mult(start).plus(push);
    List<Spread> spreads = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      double sd = Math.sqrt(q.get(i, i));
      boolean settles =
          Double.isFinite(sd)
              && q.get(i, i) <= 1.2 * earlier.get(i, i)
              && Math.abs(mean.get(i) - earlierMean.get(i)) <= sd + 1e-9 * Math.abs(mean.get(i));
      double pushed = Double.isNaN(overshoots[i]) ? soon.get(i) : overshoots[i];
      spreads.add(settles ? gaussian(mean.get(i), sd) : Spread.pushedTo(pushed));
    }
    return spreads;
  }

  private static Spread gaussian(double mean, double sd) {
    double[] values = new double[POINTS];
    double[] weights = new double[POINTS];
    for (int k = 0; k < POINTS; k++) {
      double z = 16 * ((k + 0.5) / POINTS - 0.5);
      values[k] = mean + sd * z;
      weights[k] = StrictMath.exp(-z * z / 2);
    }
    return Spread.settled(values, weights);
  }

  /** The density is exp(2∫g/σ²), followed outwards from the start until it is negligible. */
  private Spread stationary(Expression drift) {
    State state = block.states().get(0);
    double variance = block.noise().intensity(0).get(0);
    DoubleUnaryOperator g = x -> drift.evaluate(name -> x);
    Interval range = state.limits();
    double size = range.isFinite() ? range.width() : 1 + Math.abs(state.start());
    for (double reach = size; reach <= 256 * size && variance > 0; reach *= 4) {
      double[] values = new double[8 * POINTS];
      double[] logs = new double[values.length];
      double step = 2 * reach / values.length;
      double highest = 0;
      for (int k = 0; k < values.length; k++) {
        values[k] = state.start() - reach + k * step;
        double slope = g.applyAsDouble(values[k] - step / 2);
        // Where the drift has no value the state cannot go, as below an empty tank.
        double wall = values[k] < state.start() ? 100 : -100;
        logs[k] =
            k == 0
                ? 0
                : logs[k - 1] + (Double.isFinite(slope) ? 2 * slope * step / variance : wall);
        highest = Math.max(highest, logs[k]);
      }
      double top = highest;
      if (logs[0] < top - 30 && logs[logs.length - 1] < top - 30) {
        int[] likely = IntStream.range(0, logs.length).filter(k -> logs[k] > top - 32).toArray();
        return Spread.settled(
            Arrays.stream(likely).mapToDouble(k -> values[k]).toArray(),
            Arrays.stream(likely).mapToDouble(k -> StrictMath.exp(logs[k] - top)).toArray());
      }
    }
    return inputs.isEmpty() ? simulated().get(0) : Spread.WANDERING;
  }

  /** A state has settled if the paths spread no further in the run's later half. */
  private List<Spread> simulated() {
    int n = block.size();
    BlockModel solo = new BlockModel(analysis);
    Plant plant = new Plant(solo.model(), solo.plant());
    for (int i = 0; i < model.inputs().size(); i++) {
      Interval range = model.inputs().get(i).range();
      if (range.isFinite()) {
        plant.confine(
            i,
            new Interval(
                range.low() + INSET * range.width(), range.high() - INSET * range.width()));
      }
    }
    int ticks =
        8
            * (int)
                Math.max(
                    50,
                    Math.min(2500, WORK / 8 / PATHS / PlantCost.of(solo.model(), solo.plant())));
    double[][] early = new double[n][PATHS * ticks / 8];
    double[][] late = new double[n][PATHS * ticks / 2];
    double[][] soon = new double[n][PATHS];
    for (int path = 0; path < PATHS; path++) {
      plant.start(1, path);
      for (int tick = 0; tick < ticks; tick++, plant.advance()) {
        for (int i = 0; i < n; i++) {
          soon[i][path] = tick <= SOON * memory ? plant.truth(i) : soon[i][path];
          if (tick >= ticks / 2) {
            late[i][path * (ticks / 2) + tick - ticks / 2] = plant.truth(i);
          } else if (tick / (ticks / 8) == 1) {
            early[i][path * (ticks / 8) + tick - ticks / 8] = plant.truth(i);
          }
        }
      }
    }
    List<Spread> spreads = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      double[] even = new double[late[i].length];
      Arrays.fill(even, 1);
      if (spreadAbout(late[i], mean(early[i])) <= 1.8 * variance(early[i])
          || settlesLate(early[i], late[i])) {
        spreads.add(Spread.settled(late[i], even));
      } else {
        // Only if nearly all paths are out on one side is it the drift that has taken them there.
        Arrays.sort(soon[i]);
        Interval most = new Interval(soon[i][1], soon[i][PATHS - 2]);
        boolean steered = inputs.stream().anyMatch(input -> input.signal() == null);
        spreads.add(
            steered
                ? Spread.WANDERING
                : Spread.pushedTo(most.clamp(block.states().get(i).start())));
      }
    }
    return spreads;
  }

  /**
   * A signal that starts late leaves a state far from where it was, and yet settled: the two halves
   * of each late stretch are then alike, as they are not for a ramp or a sum of noise.
   */
  private static boolean settlesLate(double[] early, double[] late) {
    int half = late.length / PATHS / 2;
    double[] first =
        IntStream.range(0, late.length)
            .filter(k -> k / half % 2 == 0)
            .mapToDouble(k -> late[k])
            .toArray();
    double[] second =
        IntStream.range(0, late.length)
            .filter(k -> k / half % 2 == 1)
            .mapToDouble(k -> late[k])
            .toArray();
    return spreadAbout(late, mean(early)) > 20 * variance(early)
        && spreadAbout(second, mean(first)) <= 1.2 * variance(first);
  }

  private static double spreadAbout(double[] values, double centre) {
    double moved = mean(values) - centre;
    return variance(values) + moved * moved;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double variance(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += (value - mean) * (value - mean);
    }
    return sum / values.length;
  }
}
