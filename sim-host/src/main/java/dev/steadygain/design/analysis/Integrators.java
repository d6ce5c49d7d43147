package dev.steadygain.design.analysis;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Picks how to move a block's states: exactly where it is linear, else by the cheapest scheme that
 * will do.
 */
public final class Integrators {
  /** The error allowed in a tick, as a share of that tick's process noise. */
  private static final double SHARE_OF_NOISE = 0.02;

  /** The error allowed to build up over the filter's memory, as a share of the filter's own. */
  private static final double SHARE_OF_ERROR = 0.005;

  private final Block block;
  private final Model model;
  private @Nullable List<double[]> probes;
  private double @Nullable [] tolerances;

  public Integrators(Block block) {
    this.block = block;
    model = block.model();
  }

  /** Returns points that the block is likely to visit. */
  public List<double[]> probes() {
    if (probes == null) {
      probes = TestPoints.of(block);
    }
    return probes;
  }

  /** Returns a filter's predictor for these drifts, as good as is affordable wherever it may go. */
  public Integration forFilter(List<Expression> drifts) {
    Discretisation nearStart = nearStart(drifts, 1);
    return nearStart.scheme() == Discretisation.Scheme.MAP
        ? Integration.exact(nearStart)
        : new Refinement(block, nearStart, tolerances()).everywhere();
  }

  /** Returns the simulated truth's motion over one of a tick's equal slices. */
  public Discretisation forPlant(List<Expression> drifts, int slices) {
    Discretisation nearStart = nearStart(drifts, slices);
    return nearStart.scheme() == Discretisation.Scheme.MAP
        ? nearStart
        : new Refinement(
                block, nearStart, Arrays.stream(tolerances()).map(each -> each / slices).toArray())
            .withinKnownReach();
  }

  /** Returns the cheapest motion that is good on paths from the start. */
  private Discretisation nearStart(List<Expression> drifts, int slices) {
    double time = model.period() / slices;
    if (model.discrete()) {
      return Discretisation.map(time, drifts);
    }
    List<LinearSplit> parts = drifts.stream().map(block::split).toList();
    if (parts.stream().allMatch(part -> part.isLinear() && !part.offset().uses(Model.TIME))) {
      return exact(parts, time);
    }
    List<double[]> reference = new ArrayList<>();
    int finest = converge(drifts, time, slices, reference);
    for (StepRule option : StepRule.byCost()) {
      Discretisation motion = option.over(time, drifts);
      if (option.evaluations() <= 4 * finest
          && agree(advanceProbes(motion), reference, 1.0 / slices)) {
        return motion;
      }
    }
    throw model
        .origin()
        .error(
            "rate",
            "is too low for the drift of "
                + block.label()
                + ": "
                + Discretisation.MAX_SUBSTEPS
                + " sub-steps a sample cannot follow it. Sample faster, or give the states narrower"
                + " ranges.");
  }

  /** x ← Fx + Γb, with the inputs in b held over the step. */
  private Discretisation exact(List<LinearSplit> parts, double time) {
    int n = parts.size();
    LinearStep step = LinearStep.of(LinearPart.slopes(parts), new SimpleMatrix(n, n), time);
    List<Expression> next = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Expression pushed = Expression.of(0);
      for (int j = 0; j < n; j++) {
        pushed = pushed.plusScaled(step.forcing().get(i, j), parts.get(j).offset());
      }
      next.add(
          new LinearSplit(step.transition().getRow(i).toArray2()[0], Expression.of(0), pushed)
              .joined(block.names()));
    }
    return Discretisation.map(time, next);
  }

  /** Fills in where each probe truly goes, and returns the sub-steps that this took. */
  private int converge(List<Expression> drifts, double time, int slices, List<double[]> reference) {
    for (int substeps = 2; ; substeps *= 2) {
      List<double[]> finer =
          advanceProbes(
              new Discretisation(Discretisation.Scheme.RK4, substeps, time / substeps, drifts));
      boolean done = !reference.isEmpty() && agree(reference, finer, 0.1 / slices);
      reference.clear();
      reference.addAll(finer);
      if (done || substeps > Discretisation.MAX_SUBSTEPS) {
        return substeps;
      }
    }
  }

  private List<double[]> advanceProbes(Discretisation motion) {
    StatePropagator flow = new StatePropagator(motion, block.statePlaces(), model.variables());
    List<double[]> moved = probes().stream().map(double[]::clone).toList();
    moved.forEach(flow::advance);
    return moved;
  }

  private boolean agree(List<double[]> tried, List<double[]> reference, double share) {
    int[] slots = block.statePlaces();
    double[] allowed = tolerances();
    for (int p = 0; p < tried.size(); p++) {
      for (int i = 0; i < slots.length; i++) {
        double wanted = reference.get(p)[slots[i]];
        double slack = Refinement.slack(share * allowed[i], wanted);
        if (!(Math.abs(tried.get(p)[slots[i]] - wanted) <= slack) || !Double.isFinite(wanted)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the error allowed in each state over a tick; 0 where no noise sets a scale. */
  private double[] tolerances() {
    if (tolerances == null) {
      double[] allowed = new double[block.size()];
      try {
        SteadyKalman steady = SteadyKalman.ofLinearTerms(block);
        double memory = steady.memory();
        for (int i = 0; i < allowed.length; i++) {
          double noise = Math.sqrt(steady.system().q().get(i, i));
          double builtUp = SHARE_OF_ERROR * Math.sqrt(steady.predicted().get(i, i)) / memory;
          allowed[i] = noise > 0 ? Math.min(SHARE_OF_NOISE * noise, builtUp) : builtUp;
        }
      } catch (InputException noLinearFilter) {
        SimpleMatrix noise = block.noise().intensity(0).scale(model.period());
        Arrays.setAll(allowed, i -> 0.01 * SHARE_OF_NOISE * Math.sqrt(noise.get(i, i)));
      }
      tolerances = allowed;
    }
    return tolerances;
  }
}
