package dev.steadygain.design.schedule;

import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.ErrorBound;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** The covariance of a fixed linear model under any gains. It bounds nothing but that model. */
record SampledKalman(LinearSystem system) implements ErrorBound {
  private SimpleMatrix square(double[] flat) {
    return Matrices.of(system.f().getNumRows(), system.f().getNumRows(), flat);
  }

  private SimpleMatrix gain(double[] flat) {
    return Matrices.of(system.f().getNumRows(), system.c().getNumRows(), flat);
  }

  @Override
  public double[] seeded(TimeInterval period) {
    return new double[] {system.r().get(0) / (system.c().get(0) * system.c().get(0))};
  }

  @Override
  public double[] correct(double[] predicted, double[] gain, TimeInterval period) {
    return Matrices.flat(system.correct(square(predicted), gain(gain)));
  }

  @Override
  public double[] predict(double[] corrected, TimeInterval period) {
    return Matrices.flat(system.predict(square(corrected)));
  }

  @Override
  public Optional<double[]> steady(double[] gain, TimeInterval period) {
    return system.steadyPrediction(gain(gain)).map(Matrices::flat);
  }
}
