package dev.steadygain.design.analysis;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.linalg.Detectability;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Riccati;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A linear stand-in for a block's drifts and sensors, from which Kalman gains are made. */
public record LinearPart(Block block, List<LinearSplit> dynamics, List<LinearSplit> reads) {
  /** Returns the parts given in the file, or else the tangents at the start, in the far future. */
  public static LinearPart tangent(Block block) {
    return of(block, true);
  }

  /**
   * Returns the drift's linear terms alone, or the tangent where no gain can be made from those.
   */
  public static LinearPart linearTerms(Block block) {
    LinearPart terms = of(block, false);
    return terms.outcome() instanceof Riccati.Solved ? terms : tangent(block);
  }

  private static LinearPart of(Block block, boolean tangent) {
    List<LinearSplit> dynamics = new ArrayList<>();
    for (State state : block.states()) {
      LinearSplit whole =
          block.split(state.linearDynamics() == null ? state.dynamics() : state.linearDynamics());
      LinearSplit part =
          tangent
              ? tangent(block, whole)
              : new LinearSplit(whole.slopes(), Expression.of(0), whole.offset());
      if (part == null) {
        throw block
            .model()
            .error(state, block.model().dynamicsKey(), noTangent(block.model().dynamicsKey()));
      }
      dynamics.add(part);
    }
    List<LinearSplit> reads = new ArrayList<>();
    for (Sensor sensor : block.sensors()) {
      LinearSplit part =
          tangent(
              block,
              block.split(sensor.linearReads() == null ? sensor.reads() : sensor.linearReads()));
      if (part == null) {
        throw block.model().error(sensor, "reads", noTangent("reads"));
      }
      reads.add(part);
    }
    return new LinearPart(block, dynamics, reads);
  }

  private static String noTangent(String key) {
    return "has no tangent to make a gain from: at the initial state its slope is infinite, or"
        + " never settles in time. Give its linear part as "
        + key
        + "_linear.";
  }

  private static @Nullable LinearSplit tangent(Block block, LinearSplit whole) {
    double[] slopes = whole.slopes().clone();
    Expression atStart =
        whole
            .curved()
            .substitute(block.start())
            .substitute(Map.of(Model.TIME, Expression.of(TimeInterval.FAR_FUTURE)));
    for (int i = 0; i < slopes.length; i++) {
      Expression derivative = whole.curved().derivative(block.names().get(i));
      double slope = block.atRest(derivative);
      if (!Double.isFinite(slope)
          || !Timeline.hasLimit(block, derivative.substitute(block.start()))) {
        return null;
      }
      slopes[i] += slope;
      atStart = atStart.minus(Expression.of(slope * block.states().get(i).start()));
    }
    return new LinearSplit(slopes, Expression.of(0), whole.offset().plus(atStart));
  }

  /** Returns A, or the transition itself in a discrete-time model. */
  public SimpleMatrix a() {
    return slopes(dynamics);
  }

  public SimpleMatrix c() {
    return slopes(reads);
  }

  static SimpleMatrix slopes(List<LinearSplit> rows) {
    return new SimpleMatrix(rows.stream().map(LinearSplit::slopes).toArray(double[][]::new));
  }

  public List<Expression> dynamicsExpressions() {
    return dynamics.stream().map(part -> part.joined(block.names())).toList();
  }

  public List<Expression> readsExpressions() {
    return reads.stream().map(part -> part.joined(block.names())).toList();
  }

  /** Returns what this part leaves out of a state's drift. */
  public Expression dynamicsResidual(int state) {
    return residual(block.states().get(state).dynamics(), dynamics.get(state));
  }

  /** Returns what this part leaves out of a sensor's reading. */
  public Expression readsResidual(int sensor) {
    return residual(block.sensors().get(sensor).reads(), reads.get(sensor));
  }

  private Expression residual(Expression whole, LinearSplit part) {
    return block.split(whole).plus(-1, part).joined(block.names());
  }

  /** Tells whether this part leaves nothing out. */
  public boolean isExact() {
    boolean exact = true;
    for (int i = 0; i < dynamics.size(); i++) {
      exact &= dynamicsResidual(i).is(0);
    }
    for (int j = 0; j < reads.size(); j++) {
      exact &= readsResidual(j).is(0);
    }
    return exact;
  }

  /** Returns the sampled system for the noises of the far future, at their largest. */
  public LinearSystem system() {
    return system(
        block.noise().largestIntensity(block.limit()), block.sensorVariances(block.limit()));
  }

  public LinearSystem system(SimpleMatrix intensity, double[] sensorVariances) {
    if (block.model().discrete()) {
      return new LinearSystem(a(), intensity, c(), SimpleMatrix.diag(sensorVariances));
    }
    LinearStep step = LinearStep.of(a(), intensity, block.model().period());
    return new LinearSystem(
        step.transition(), step.noise(), c(), SimpleMatrix.diag(sensorVariances));
  }

  private Riccati.Solution outcome() {
    if (reads.isEmpty()) {
      return new Riccati.Undetectable(List.of(0));
    }
    LinearSystem system = system();
    if (system.f().hasUncountable()
        || system.q().hasUncountable()
        || system.f().elementMaxAbs() > 1e30) {
      throw block
          .model()
          .origin()
          .error(
              "rate",
              "is too low: between samples "
                  + block.label()
                  + " can grow beyond any number. Sample faster.");
    }
    List<Integer> hidden = Detectability.hiddenStates(a(), system.f(), system.c());
    return hidden.isEmpty() ? Riccati.solve(system) : new Riccati.Undetectable(hidden);
  }

  /** Solves for the steady Kalman filter, or says why there is none. */
  public SteadyKalman solve() {
    Riccati.Solution outcome = outcome();
    if (outcome instanceof Riccati.Solved solved) {
      return new SteadyKalman(system(), solved.predicted());
    }
    throw outcome instanceof Riccati.Undetectable undetectable
        ? unseen(undetectable.states())
        : unsettled();
  }

  private InputException unseen(List<Integer> hidden) {
    List<String> names = hidden.stream().map(block.names()::get).toList();
    String what =
        names.size() == 1
            ? "cannot be seen by any sensor"
            : "cannot be told apart from "
                + String.join(" and ", names.subList(1, names.size()))
                + " by any sensor";
    return block
        .model()
        .origin()
        .section("state")
        .error(
            names.get(0),
            what
                + (block.isLinear() ? "" : " near the initial state")
                + ", and does not die away by itself (the model is undetectable). Add a sensor that"
                + " reads it, or remove the state.");
  }

  private InputException unsettled() {
    State quiet =
        block.states().stream()
            .filter(state -> state.noise().isEmpty())
            .reduce((a, b) -> b)
            .orElse(block.states().get(0));
    return block
        .model()
        .error(
            quiet,
            "noise",
            "is zero, or too small to tell from it, on a state that does not die away by itself."
                + " The gain would shrink for ever and never settles. Give noise a small positive"
                + " value: how far the state can wander in a second.");
  }
}
