package dev.steadygain.filter;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import java.util.ArrayList;
import java.util.List;

/**
 * Katzur's second-order filter for one state. A curved sensor reads high on average by b = h″M/2,
 * so b comes off the innovation and 2b² goes onto the sensor's variance.
 */
final class SecondOrderBlock extends DesignedGainBlock {
  private final VectorFunction sensorShapes;
  private final VectorFunction driftShape;
  private final double[] values;
  private final BlockAlgorithm.SecondOrder terms;

  /** Where the compiled step keeps the variance. */
  private final int varianceSlot;

  private boolean handedOver;

  SecondOrderBlock(BlockGains gains, FilterMemory space, BlockAlgorithm.SecondOrder terms) {
    super(gains, space);
    List<Expression> shapes = new ArrayList<>();
    for (int j = 0; j < innovation.length; j++) {
      shapes.add(terms.sensorSlopes().get(j));
      shapes.add(terms.sensorCurvatures().get(j));
      shapes.add(space.observations.get(gains.sensors()[j]).noiseSd().squared());
    }
    sensorShapes = new VectorFunction(shapes, space.variables);
    driftShape =
        new VectorFunction(List.of(terms.driftSlope(), terms.noiseVariance()), space.variables);
    values = new double[shapes.size()];
    this.terms = terms;
    varianceSlot = space.reserve(1);
  }

  @Override
  public void reset() {
    super.reset();
    handedOver = false;
  }

  @Override
  void begin(long tick) {
    if (handedOver) {
      covariance.setVariance(0, memory[varianceSlot]);
    }
  }

  @Override
  long steadyUntil() {
    memory[varianceSlot] = covariance.variance(0);
    handedOver = screen.isClean();
    return handedOver ? Long.MAX_VALUE : 0;
  }

  @Override
  boolean unrollTick(CompiledStep step) {
    if (innovation.length != 1 || gains.bounds().reportsSd()) {
      return false;
    }
    new SecondOrderStep(step, this, terms).emit(varianceSlot);
    return true;
  }

  @Override
  void measure(double[] samples) {
    super.measure(samples);
    sensorShapes.evaluate(memory, values);
    for (int j = 0; j < innovation.length; j++) {
      double bias = values[3 * j + 1] * covariance.variance(0) / 2;
      covariance.slopes[j] = values[3 * j];
      covariance.sensorVariance[j] = values[3 * j + 2] + 2 * bias * bias;
      innovation[j] -= bias;
    }
  }

  /** M = e^{2g′Δ}P + σ²φ(2g′). */
  @Override
  void predict() {
    driftShape.evaluate(memory, values);
    double period = space.model.period();
    boolean discrete = space.model.discrete();
    covariance.transition[0] = discrete ? values[0] : Elementary.exp(values[0] * period);
    covariance.processNoise[0] =
        values[1] * (discrete ? 1 : Elementary.growthIntegral(2 * values[0], period));
    super.predict();
  }

  @Override
  void takeUpCovariance(long tick) {
    handedOver = false;
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    super.snapshot(snapshot);
    handedOver = snapshot.of(handedOver);
  }
}
