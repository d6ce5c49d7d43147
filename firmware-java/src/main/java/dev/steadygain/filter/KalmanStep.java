package dev.steadygain.filter;

import dev.steadygain.codegen.Program;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.kalman.KalmanSensor;
import dev.steadygain.kalman.MixtureCode;
import dev.steadygain.kalman.SparseCode;
import dev.steadygain.kalman.TransitionCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A {@link KalmanBlock} in the compiled step: straight-line code that skips the zeros of J, W and
 * H.
 */
final class KalmanStep {
  private final CompiledStep step;
  private final KalmanBlock block;
  private final FilterMemory space;
  private final Program program;
  private final SparseCode code;
  private final MixtureCode mixture;
  private final int[] states;

  KalmanStep(CompiledStep step, KalmanBlock block) {
    this.step = step;
    this.block = block;
    space = block.space;
    states = block.states;
    program = step.program;
    code = new SparseCode(program, states.length);
    mixture = new MixtureCode(code, states.length, block.mixture.regimes.length, block.regimeSlot);
  }

  void emit() {
    if (mixture.regimes.length > 1) {
      mixture.mix(block.mixture.chain, space.model.period());
    }
    for (int r = 0; r < mixture.regimes.length; r++) {
      predict(mixture.regimes[r], noiseIn(r));
    }
    requireUnclamped();
    for (int j = 0; j < block.sensors.length; j++) {
      if (step.hasSample(block.screen.channel(j)) && block.screen.hasGate(j)) {
        program.requireAtMost(code.handle(nis(j)), program.constant(block.squaredGate(j)));
      }
    }
    for (int j = 0; j < block.sensors.length; j++) {
      if (step.hasSample(block.screen.channel(j))) {
        mixture.correct(block.sensors[j], nis(j), block.recordOf(j));
        requireUnclamped();
      } else {
        program.store(block.recordOf(j), program.constant(Double.NaN));
      }
    }
    publish(mixture.store(block.regimeSlot));
  }

  private List<Expression> noiseIn(int regime) {
    Map<String, Expression> bursts = new HashMap<>();
    for (int i = 0; i < BlockAlgorithm.Kalman.MAX_BURSTS; i++) {
      bursts.put(BlockAlgorithm.Kalman.burst(i), Expression.of((regime >> i) & 1));
    }
    List<Expression> noise = new ArrayList<>();
    for (Expression entry : block.kalman.noise()) {
      noise.add(entry.substitute(bursts));
    }
    return noise;
  }

  private void predict(MixtureCode.Moments regime, List<Expression> noise) {
    boolean whole = block.kalman.method() == BlockAlgorithm.Kalman.Method.CLOSED_FORM;
    int pieces = whole ? 1 : block.gains.discretisation().substeps();
    double h = space.model.period() / pieces;
    TransitionCode transition =
        new TransitionCode(code, block.gains, space.variables, by -> program.constant(h / by));
    int[] point = at(regime.mean);
    for (int i = 0; i < space.inputs; i++) {
      if (!space.model.inputs().get(i).coversBefore()) {
        point[space.inputSlot(i)] = program.load(space.inputSlot(i));
      }
    }
    for (int k = 0; k < pieces; k++) {
      point[space.timeSlot] = code.plus(program.load(space.earlierTimeSlot), code.constant(k * h));
      TransitionCode.Tangent tangent = transition.linearise(point, noise);
      int rate = whole ? SparseCode.ZERO : transition.squaredRate(tangent.slopes());
      if (rate != SparseCode.ZERO) {
        double maxTurn = block.kalman.maxTurn();
        program.requireAtMost(code.handle(rate), program.constant(maxTurn * maxTurn / (h * h)));
      }
      TransitionCode.Discrete discrete = transition.discretise(tangent.slopes(), tangent.noise());
      regime.covariance = code.sandwich(discrete.transition(), regime.covariance, discrete.noise());
      point = tangent.moved();
    }
    for (int i = 0; i < states.length; i++) {
      regime.mean[i] = point[states[i]];
    }
  }

  /** Returns this tick's point, with the block's states at a mean. */
  private int[] at(int[] mean) {
    int[] point = step.predicted();
    for (int i = 0; i < states.length; i++) {
      point[states[i]] = code.handle(mean[i]);
    }
    return point;
  }

  private int nis(int index) {
    KalmanSensor sensor = block.sensors[index];
    int channel = block.screen.channel(index);
    int sample =
        sensor.isBelief
            ? code.constant(
                Objects.requireNonNull(space.observations.get(channel - space.inputs).constant()))
            : step.sample(channel);
    return mixture.nis(
        sensor, sample, mean -> code.evaluate(sensor.expressions, space.variables, at(mean)));
  }

  private void requireUnclamped() {
    for (int i = 0; i < states.length; i++) {
      for (int r = 0; block.isClamped(i) && r < mixture.regimes.length; r++) {
        block.limits[i].requireInRange(program, code.handle(mixture.regimes[r].mean[i]));
      }
    }
  }

  private void publish(MixtureCode.Moments whole) {
    for (int i = 0; i < states.length; i++) {
      int estimate = step.bounded(code.handle(whole.mean[i]));
      block.limits[i].requireUnchanged(program, estimate);
      program.store(space.estimateSlot(states[i]), estimate);
      int diagonal = i * (states.length + 1);
      step.bounded(code.handle(whole.covariance[diagonal]));
      for (MixtureCode.Moments regime : mixture.regimes) {
        program.requireAtMost(program.constant(0), code.handle(regime.covariance[diagonal]));
      }
    }
  }
}
