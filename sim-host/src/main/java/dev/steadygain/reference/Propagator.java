package dev.steadygain.reference;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.Integrators;
import dev.steadygain.design.analysis.Jacobian;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;

/** Carries a block's estimate and covariance from one tick to the next. */
final class Propagator {
  private final int n;
  private final int[] slots;
  private final int timeSlot;

  /** Whether F and Q over a whole tick are known in closed form. */
  private final boolean closedForm;

  private final int substeps;
  private final double step;
  private final StatePropagator flow;

  /** F in closed form, or else the drift's Jacobian J. */
  private final VectorFunction slopes;

  /** Q in closed form, or else the noise's intensity W. */
  private final VectorFunction noise;

  private final double[] middle;
  private final double[] slopeValues;
  private final double[] noiseValues;
  private final double[] half;
  private final double[] scratch;

  Propagator(Block block, Discretisation motion) {
    Model model = block.model();
    List<String> variables = model.variables();
    n = block.size();
    slots = block.statePlaces();
    timeSlot = variables.size() - 1;
    closedForm = model.discrete() || block.dynamics().isLinear();
    substeps = closedForm ? 1 : motion.substeps();
    step = motion.step();
    flow =
        new StatePropagator(
            closedForm ? motion : new Discretisation(motion.scheme(), 1, step, motion.terms()),
            slots,
            variables);
    if (closedForm && !model.discrete()) {
      SimpleMatrix a = new SimpleMatrix(n, n);
      for (int i = 0; i < n * n; i++) {
        a.set(i, block.split(block.dynamics().functions().get(i / n)).slopes()[i % n]);
      }
      LinearStep exact = LinearStep.of(a, steadyIntensity(block), model.period());
      slopes = new VectorFunction(constants(exact.transition()), variables);
      noise = new VectorFunction(withVaryingNoise(constants(exact.noise()), block, a), variables);
    } else {
      slopes = new VectorFunction(Jacobian.of(motion.terms(), block.names()).entries(), variables);
      noise = new VectorFunction(intensity(block), variables);
    }
    middle = new double[variables.size()];
    slopeValues = new double[n * n];
    noiseValues = new double[n * n];
    half = new double[n * n];
    scratch = new double[n * n];
  }

  /** Returns the exact motion where there is one, and otherwise so many Runge-Kutta steps. */
  static Discretisation motion(Block block, int substeps) {
    List<Expression> drifts = defined(block.dynamics(), block);
    boolean exact =
        block.dynamics().isLinear() && drifts.stream().noneMatch(drift -> drift.uses(Model.TIME));
    return exact || block.model().discrete()
        ? new Integrators(block).motion(drifts, 1)
        : new Discretisation(
            Discretisation.Scheme.RK4, substeps, block.model().period() / substeps, drifts);
  }

  /** Returns functions that have a value wherever the estimate strays. */
  static List<Expression> defined(Jacobian functions, Block block) {
    boolean unlimited =
        block.states().stream().allMatch(state -> state.limits().equals(Interval.WHOLE));
    return unlimited || functions.isLinear() ? functions.functions() : functions.extended(block);
  }

  private static List<Expression> constants(SimpleMatrix matrix) {
    return Arrays.stream(Matrices.flat(matrix)).mapToObj(Expression::of).toList();
  }

  private static SimpleMatrix steadyIntensity(Block block) {
    return block.noise().variesInTime()
        ? new SimpleMatrix(block.size(), block.size())
        : block.noise().intensity(0);
  }

  private static List<Expression> intensity(Block block) {
    int n = block.size();
    List<Expression> entries = new ArrayList<>(Collections.nCopies(n * n, Expression.of(0)));
    for (List<Expression> source : block.noise().sources()) {
      for (int i = 0; i < n * n; i++) {
        entries.set(i, entries.get(i).plus(source.get(i / n).times(source.get(i % n))));
      }
    }
    return entries;
  }

  /** Q is linear in W, whose entries are taken at the middle of the tick. */
  private List<Expression> withVaryingNoise(List<Expression> steady, Block block, SimpleMatrix a) {
    double period = block.model().period();
    Map<String, Expression> midway =
        Map.of(Model.TIME, Expression.named(Model.TIME).plus(Expression.of(period / 2)));
    List<Expression> intensity = block.noise().variesInTime() ? intensity(block) : List.of();
    List<Expression> sum = new ArrayList<>(steady);
    for (int entry = 0; entry < intensity.size(); entry++) {
      if (entry / n <= entry % n && !intensity.get(entry).is(0)) {
        SimpleMatrix unit = new SimpleMatrix(n, n);
        unit.set(entry / n, entry % n, 1);
        unit.set(entry % n, entry / n, 1);
        SimpleMatrix share = LinearStep.of(a, unit, period).noise();
        Expression strength = intensity.get(entry).substitute(midway);
        for (int i = 0; i < n * n; i++) {
          sum.set(i, sum.get(i).plusScaled(share.get(i), strength));
        }
      }
    }
    return sum;
  }

  /** Moves the estimate alone, once a linear block's covariance has settled. */
  void advanceMean(double[] point) {
    flow.advance(point);
  }

  void advance(double[] point, double[] covariance, DiffusePrior ignorance) {
    if (closedForm) {
      linearise(point);
      flow.advance(point);
      carry(slopeValues, covariance, 1, ignorance);
      return;
    }
    double start = point[timeSlot];
    for (int k = 0; k < substeps; k++) {
      point[timeSlot] = start + k * step;
      System.arraycopy(point, 0, middle, 0, middle.length);
      flow.advance(point);
      for (int slot : slots) {
        middle[slot] = (middle[slot] + point[slot]) / 2;
      }
      middle[timeSlot] += step / 2;
      linearise(middle);
      exponentiate();
      // Simpson's rule, with G = e^{Jh/2}:  P ← G(G(P + Wh/6)Gᵀ + 4Wh/6)Gᵀ + Wh/6.
      for (int i = 0; i < covariance.length; i++) {
        covariance[i] += step / 6 * noiseValues[i];
      }
      carry(half, covariance, 4 * step / 6, ignorance);
      carry(half, covariance, step / 6, ignorance);
    }
    point[timeSlot] = start;
  }

  private void linearise(double[] point) {
    slopes.evaluate(point, slopeValues);
    noise.evaluate(point, noiseValues);
    for (int i = 0; i < slopeValues.length; i++) {
      // A square root has no slope at the end of its range.
      slopeValues[i] = Double.isFinite(slopeValues[i]) ? slopeValues[i] : 0;
    }
  }

  /** Sets G to e^{Jh/2} by Horner's rule, to the third order. */
  private void exponentiate() {
    System.arraycopy(slopeValues, 0, scratch, 0, scratch.length);
    for (int order = 3; order > 0; order--) {
      double factor = step / 2 / order;
      for (int i = 0; i < half.length; i++) {
        half[i] = factor * scratch[i];
      }
      for (int i = 0; i < half.length; i += n + 1) {
        half[i] += 1;
      }
      if (order > 1) {
        FlatMatrices.multiply(n, slopeValues, half, scratch);
      }
    }
  }

  private void carry(
      double[] transition, double[] covariance, double weight, DiffusePrior ignorance) {
    FlatMatrices.sandwich(n, transition, covariance, weight, noiseValues, scratch);
    if (ignorance.remains()) {
      ignorance.carry(transition);
    }
  }

  int cost() {
    int sandwich = 3 * n * n * n + n * n;
    int matrices = closedForm ? sandwich : 2 * sandwich + 4 * n * n * n + 5 * n * n + 5 * n;
    return substeps * (flow.cost() + slopes.cost() + noise.cost() + matrices);
  }
}
