package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;

/** A {@link SecondOrderBlock} with one sensor, and its {@link Covariance}, in the compiled step. */
final class SecondOrderStep {
  private final CompiledStep step;
  private final Program program;
  private final DesignedGainBlock block;
  private final Model model;
  private final BlockAlgorithm.SecondOrder terms;
  private final int[] point;

  SecondOrderStep(CompiledStep step, DesignedGainBlock block, BlockAlgorithm.SecondOrder terms) {
    this.step = step;
    this.block = block;
    this.terms = terms;
    program = step.program;
    model = block.space.model;
    point = step.predicted();
  }

  void emit(int varianceSlot) {
    int next = predict(correct(program.load(varianceSlot)));
    program.requireWithin(next, Kernel.TINY, block.gains.errors().diffuse()[0]);
    program.store(varianceSlot, next);
    step.finish(block, point);
  }

  /** Corrects the point, and returns the variance that is left. */
  private int correct(int variance) {
    Sensor sensor = model.sensors().get(block.gains.sensors()[0]);
    int slope = step.evaluate(terms.sensorSlopes().get(0), point);
    int curvature = step.evaluate(terms.sensorCurvatures().get(0), point);
    int bias = program.multiply(program.multiply(curvature, variance), program.constant(0.5));
    int innovation = program.subtract(step.innovation(block, 0, point), bias);
    int noise =
        program.addProduct(
            step.evaluate(sensor.noiseSd().squared(), point),
            program.apply(Operator.ADD, bias, bias),
            bias);
    int column = program.addProduct(program.constant(0), variance, slope);
    int total = program.addProduct(noise, slope, column);
    if (block.screen.hasGate(0)) {
      int sd = program.apply(MathFunction.SQRT, total);
      program.requireNoLarger(innovation, program.multiply(program.constant(sensor.gate()), sd));
    }
    int share = program.subtract(program.constant(1), program.apply(Operator.DIVIDE, noise, total));
    program.requireAtMost(share, program.constant(block.gains.errors().largestShare()[0]));
    int gain = program.apply(Operator.DIVIDE, column, total);
    point[block.states[0]] = program.addProduct(point[block.states[0]], gain, innovation);
    int left = program.subtract(variance, program.multiply(gain, column));
    int rounding = program.subtract(program.multiply(gain, noise), program.multiply(left, slope));
    return program.addProduct(left, rounding, gain);
  }

  private int predict(int variance) {
    int transition = step.evaluate(terms.driftSlope(), point);
    int growth;
    if (model.discrete()) {
      growth = program.constant(1);
    } else if (terms.driftSlope() instanceof Expression.Constant slope) {
      growth = program.constant(Elementary.growthIntegral(2 * slope.value(), model.period()));
      transition = program.constant(Elementary.exp(slope.value() * model.period()));
    } else {
      int period = program.constant(model.period());
      growth = program.growthIntegral(program.multiply(program.constant(2), transition), period);
      transition = program.apply(MathFunction.EXP, program.multiply(transition, period));
    }
    int noise = program.multiply(step.evaluate(terms.noiseVariance(), point), growth);
    return program.addProduct(noise, program.multiply(transition, variance), transition);
  }
}
