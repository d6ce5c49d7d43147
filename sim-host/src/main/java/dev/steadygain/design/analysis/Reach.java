package dev.steadygain.design.analysis;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where a block's states and inputs can go: over a range, a turn, a signal's values, or as far as
 * the drift lets a state stray from its start. A variable with none of these is open.
 */
final class Reach {
  /** Open variables are taken to so many times their own size when asking who holds a state in. */
  static final double FAR = 1e6;

  private static final int POINTS = 256;

  /**
   * Noise takes a state to where the pull times the distance is this many σ²: 2.5 sd, if linear.
   */
  private static final double BARRIER = 3;

  private static final int WALKS = 8;
  private static final double WALKING_WORK = 4e6;

  private final Block block;
  private final Model model;
  private final List<String> variables;
  private final List<Integer> used = new ArrayList<>();
  private final @Nullable Interval[] spans;
  private final Map<String, Interval> held = new LinkedHashMap<>();

  /** Takes a motion that is good where the block starts. */
  Reach(Block block, Discretisation motion) {
    this.block = block;
    model = block.model();
    variables = model.variables();
    spans = new Interval[variables.size()];
    for (int i = 0; i < block.size(); i++) {
      State state = block.states().get(i);
      Interval turn = new Interval(state.wrapsAt(), state.wrapsAt() + state.period());
      add(block.statePlaces()[i], state.period() > 0 ? turn : state.range());
    }
    for (Input input : model.inputs()) {
      if (block.dynamics().functions().stream().anyMatch(drift -> drift.uses(input.name()))) {
        add(variables.indexOf(input.name()), values(input));
      }
    }
    if (block.size() > 1
        && used.size() == block.size()
        && block.hasFixedStart()
        && !block.driftUsesTime()) {
      holdByWalking(motion);
    } else {
      holdByDrift();
    }
  }

  private void add(int place, Interval span) {
    used.add(place);
    spans[place] = span.isFinite() ? span : null;
  }

  /** The signal of an input that is also measured is only for simulation. */
  private Interval values(Input input) {
    Expression signal = input.signal();
    return signal == null
            || input.range().isFinite()
            || input.channel() != null
            || input.wiring().from() != null
        ? input.range()
        : block.periods().from(0).of(signal);
  }

  /** Returns the places of the open variables. */
  List<Integer> open() {
    return used.stream().filter(place -> spans[place] == null).toList();
  }

  /** Returns the span of each state that only long paths show to be held in. */
  Map<String, Interval> held() {
    return held;
  }

  /** Returns an open variable's values out to so many times its own size. */
  Interval span(int place, double times) {
    Interval limits = model.rangeOf(variables.get(place));
    double rest = block.atRest(Expression.named(variables.get(place)));
    double sd = place < model.states().size() ? model.states().get(place).startSd() : 0;
    double reach = times * Math.max(1, Math.max(Math.abs(rest), sd));
    return new Interval(limits.clamp(rest - reach), limits.clamp(rest + reach));
  }

  /** Returns points all over the reach, with each open variable out to so many times its size. */
  List<double[]> points(ToDoubleFunction<Integer> times) {
    return points(times, POINTS);
  }

  private List<double[]> points(ToDoubleFunction<Integer> times, int count) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] points = new double[count][variables.size()];
    for (int place : used) {
      Interval known = spans[place];
      Interval span = known != null ? known : span(place, times.applyAsDouble(place));
      double rest = span.clamp(block.atRest(Expression.named(variables.get(place))));
      for (double[] point : points) {
        point[place] = within(span, rest, random);
      }
    }
    for (double[] point : points) {
      point[point.length - 1] = StrictMath.pow(1e5, random.nextDouble()) - 1;
    }
    return Arrays.asList(points);
  }

  /** Errors are largest at the ends, or at a bend that a wide span's even points would miss. */
  private static double within(Interval span, double rest, SplittableRandom random) {
    double end = random.nextBoolean() ? span.low() : span.high();
    double share = random.nextDouble();
    return switch (random.nextInt(3)) {
      case 0 -> end;
      case 1 -> span.low() + share * span.width();
      default ->
          rest
              + (end - rest)
                  * StrictMath.pow(1 + Math.abs(end - rest), -share)
                  * random.nextDouble();
    };
  }

  /** A state is held in where its drift points inwards, whatever the others do. */
  private void holdByDrift() {
    VectorFunction drifts = new VectorFunction(block.dynamics().functions(), variables);
    for (int before = Integer.MAX_VALUE; open().size() < before; ) {
      before = open().size();
      for (int i = 0; i < block.size(); i++) {
        if (spans[block.statePlaces()[i]] == null && block.states().get(i).hasFixedStart()) {
          Interval span = new Interval(edge(drifts, i, -1), edge(drifts, i, 1));
          if (span.isFinite()) {
            spans[block.statePlaces()[i]] = span;
          }
        }
      }
    }
  }

  private double edge(VectorFunction drifts, int index, int side) {
    State state = block.states().get(index);
    double limit = side > 0 ? state.limits().high() : state.limits().low();
    if (Double.isFinite(limit)) {
      return limit;
    }
    List<double[]> others = points(place -> FAR, used.size() > 1 || block.driftUsesTime() ? 32 : 1);
    double[] values = new double[block.size()];
    DoubleUnaryOperator pull =
        x -> {
          double least = Double.POSITIVE_INFINITY;
          for (double[] point : others) {
            point[block.statePlaces()[index]] = x;
            drifts.evaluate(point, values);
            least = Math.min(least, -side * values[index]);
          }
          return least;
        };
    double variance = block.noise().largestIntensity(block.limit()).get(index, index);
    double size = span(block.statePlaces()[index], 1).width();
    double turning = lastEscape(pull, state.start(), side * size, 0);
    double noisy = lastEscape(pull, turning, side * size, BARRIER * variance);
    return side * Math.max(side * noisy, side * state.start() + 2.5 * state.startSd());
  }

  /** Comes in from afar to the last value whose pull, times its distance, is still a barrier. */
  private static double lastEscape(
      DoubleUnaryOperator pull, double from, double size, double barrier) {
    double edge = size * Double.POSITIVE_INFINITY;
    for (double distance = FAR * size; Math.abs(distance) > 1e-9; distance /= 1.1) {
      if (!(pull.applyAsDouble(from + distance) * Math.abs(distance) > barrier)) {
        break;
      }
      edge = from + distance;
    }
    return edge;
  }

  /** States that hold each other in, as in an oscillator, show it by ceasing to spread. */
  private void holdByWalking(Discretisation motion) {
    int n = block.size();
    int[] places = block.statePlaces();
    StatePropagator flow = new StatePropagator(motion, places, variables);
    double[] kicks =
        Matrices.flat(Matrices.squareRoot(block.noise().intensity(0).scale(model.period())));
    int ticks = (int) Math.max(1000, WALKING_WORK / WALKS / (flow.cost() + n * (n + 20.0)));
    SplittableRandom random = new SplittableRandom(1);
    double[][] points = new double[WALKS][variables.size()];
    for (double[] point : points) {
      for (int i = 0; i < n; i++) {
        State state = block.states().get(i);
        point[places[i]] =
            state.limits().clamp(state.start() + state.startSd() * random.nextGaussian());
      }
    }
    double[] low = block.states().stream().mapToDouble(State::start).toArray();
    double[] high = low.clone();
    double[] early = new double[n];
    for (int tick = 0; tick < ticks; tick++) {
      for (double[] point : points) {
        flow.advance(point);
        for (int j = 0; j < n; j++) {
          double draw = random.nextGaussian();
          for (int i = j; i < n; i++) {
            point[places[i]] += kicks[i * n + j] * draw;
          }
          low[j] = Math.min(low[j], point[places[j]]);
          high[j] = Math.max(high[j], point[places[j]]);
        }
      }
      if (tick == ticks / 8) {
        Arrays.setAll(early, i -> high[i] - low[i]);
      }
    }
    for (int i = 0; i < n; i++) {
      double width = high[i] - low[i];
      if (spans[places[i]] == null && width <= 1.6 * early[i]) {
        Interval span =
            block
                .states()
                .get(i)
                .limits()
                .intersection(new Interval(low[i] - width / 8, high[i] + width / 8));
        spans[places[i]] = span;
        held.put(block.names().get(i), span);
      }
    }
  }
}
