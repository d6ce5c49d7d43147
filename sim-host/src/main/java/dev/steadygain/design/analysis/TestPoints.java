package dev.steadygain.design.analysis;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Points that a block is likely to visit, at which integrators are tried: rough paths, and its
 * ranges.
 */
public final class TestPoints {
  private static final int PATHS = 4;
  private static final int TICKS = 2000;
  private static final int KEEP_EVERY = 50;

  /** A stiff drift takes many sub-steps a tick, and soon shows where it goes. */
  private static final int MAX_WORK = 50_000;

  private final Block block;
  private final Model model;
  private final int[] slots;
  private final List<Expression> drifts;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<Integer, StatePropagator> flows = new HashMap<>();

  private TestPoints(Block block) {
    this.block = block;
    model = block.model();
    slots = block.statePlaces();
    drifts = block.dynamics().extended(block);
  }

  /** Returns points in the order of the model's variables. */
  public static List<double[]> of(Block block) {
    TestPoints probes = new TestPoints(block);
    List<double[]> points = new ArrayList<>();
    for (int path = 0; path < PATHS; path++) {
      probes.walk(points);
    }
    for (int i = points.size() - 1; i >= 0; i -= 2) {
      points.add(probes.scattered(points.get(i)));
    }
    return points;
  }

  private void walk(List<double[]> points) {
    double[] point = new double[model.variables().size()];
    double reach = 1;
    for (int i = 0; i < slots.length; i++) {
      State state = block.states().get(i);
      point[slots[i]] =
          state.limits().clamp(state.start() + 2 * state.startSd() * random.nextGaussian());
      reach += Math.abs(state.start()) + state.startSd();
    }
    SimpleMatrix kicks = Matrices.squareRoot(block.noise().intensity(0).scale(model.period()));
    reach += kicks.normF() * Math.sqrt(TICKS);
    int substeps = 1;
    for (int tick = 0, work = 0;
        tick < TICKS && (work < MAX_WORK || tick <= 2 * KEEP_EVERY);
        tick++, work += substeps) {
      point[point.length - 1] = tick * model.period();
      if (tick % KEEP_EVERY == 0) {
        setInputs(point);
        points.add(point.clone());
      }
      substeps = advance(point, Math.max(1, substeps / 2), 1e-3 * kicks.normF());
      SimpleMatrix kick =
          kicks.mult(
              new SimpleMatrix(
                  DoubleStream.generate(random::nextGaussian).limit(slots.length).toArray()));
      for (int i = 0; i < slots.length; i++) {
        point[slots[i]] = block.states().get(i).limits().clamp(point[slots[i]] + kick.get(i));
        // A path that runs away tells nothing about where the filter will work.
        if (!(Math.abs(point[slots[i]]) <= 100 * reach)
            && !block.states().get(i).limits().isFinite()) {
          return;
        }
      }
    }
  }

  /** Doubles the sub-steps until the result stops changing, and returns how many that took. */
  private int advance(double[] point, int fewest, double tolerance) {
    double[] coarse = advanced(point, fewest);
    for (int substeps = fewest; ; substeps *= 2) {
      double[] fine = advanced(point, 2 * substeps);
      boolean agree = true;
      for (int slot : slots) {
        agree &= Math.abs(fine[slot] - coarse[slot]) <= tolerance + 1e-4 * Math.abs(fine[slot]);
      }
      if (agree || substeps >= Discretisation.MAX_SUBSTEPS) {
        System.arraycopy(fine, 0, point, 0, point.length);
        return substeps;
      }
      coarse = fine;
    }
  }

  private double[] advanced(double[] point, int substeps) {
    double[] moved = point.clone();
    flows
        .computeIfAbsent(
            substeps,
            count ->
                new StatePropagator(
                    new Discretisation(
                        Discretisation.Scheme.RK4, count, model.period() / count, drifts),
                    slots,
                    model.variables()))
        .advance(moved);
    return moved;
  }

  private double[] scattered(double[] onPath) {
    double[] point = onPath.clone();
    for (int i = 0; i < slots.length; i++) {
      Interval range = block.states().get(i).limits();
      point[slots[i]] = range.isFinite() ? within(range) : point[slots[i]];
    }
    point[point.length - 1] += 100 * random.nextDouble();
    setInputs(point);
    return point;
  }

  private void setInputs(double[] point) {
    for (int i = 0; i < model.inputs().size(); i++) {
      Input input = model.inputs().get(i);
      double value =
          input.signal() == null
              ? random.nextGaussian()
              : input.signal().evaluate(time -> point[point.length - 1]);
      point[model.states().size() + i] =
          input.range().isFinite() ? within(input.range()) : input.range().clamp(value);
    }
  }

  private double within(Interval range) {
    return range.low() + range.width() * random.nextDouble();
  }
}
