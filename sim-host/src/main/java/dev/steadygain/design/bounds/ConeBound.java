package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.TimeInterval;
import java.util.Optional;
import java.util.function.Function;

/** The upper bound for one state, when the filter uses the whole of the model that it is given. */
public final class ConeBound implements GainOptimalBound {
  private final IntervalCache<Cone> cones;

  private ConeBound(Function<TimeInterval, Cone> cones) {
    this.cones = new IntervalCache<>(cones);
  }

  public static ConeBound of(Block block) {
    return new ConeBound(period -> Cone.of(block, period));
  }

  /** Returns the Kalman recursion, which takes a linear part for the truth. */
  public static ConeBound trusting(LinearPart part) {
    return new ConeBound(period -> Cone.of(part, period));
  }

  @Override
  public double[] seeded(TimeInterval period) {
    Cone cone = cones.at(period);
    return new double[] {cone.variance()[0].high() / (cone.gentlest(0) * cone.gentlest(0))};
  }

  @Override
  public double[] correct(double[] predicted, double[] gain, TimeInterval period) {
    return new double[] {cones.at(period).correct(predicted[0], gain)};
  }

  @Override
  public double[] predict(double[] corrected, TimeInterval period) {
    return new double[] {cones.at(period).predict(corrected[0])};
  }

  @Override
  public double[] bestGain(double[] predicted, TimeInterval period) {
    return cones.at(period).bestGain(predicted[0]);
  }

  @Override
  public Optional<double[]> steady(double[] gain, TimeInterval period) {
    Cone cone = cones.at(period);
    return FixedPoint.carried(FixedPoint.of(m -> cone.predict(cone.correct(m, gain))));
  }

  @Override
  public Optional<double[]> steadyBest(TimeInterval period) {
    Cone cone = cones.at(period);
    return FixedPoint.carried(FixedPoint.of(m -> cone.predict(cone.correct(m, cone.bestGain(m)))));
  }
}
