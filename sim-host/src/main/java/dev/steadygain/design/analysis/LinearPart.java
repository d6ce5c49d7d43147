package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.LinearSplit;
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

  /** Returns the drift's linear terms alone, with the sensors' tangents. */
  static LinearPart linearTerms(Block block) {
    return of(block, false);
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
}
