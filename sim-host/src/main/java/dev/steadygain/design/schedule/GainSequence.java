package dev.steadygain.design.schedule;

import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.GainOptimalBound;
import dev.steadygain.model.Kappa;

/** Follows a guide's best gains from the start, scaled as {@code kappa} or {@code decay} asks. */
final class GainSequence {
  private final GainOptimalBound guide;
  private final Kappa kappa;
  private final int states;
  private double[] predicted;
  private double lastTrace;
  private long tick;
  private long firstHeld = -1;

  GainSequence(GainOptimalBound guide, Kappa kappa, double[] prior) {
    this.guide = guide;
    this.kappa = kappa;
    states = prior.length;
    predicted = guide.start(prior);
    lastTrace = trace(predicted);
  }

  /** Returns this tick's gain, and moves on to the next tick. */
  double[] next(TimeInterval sample, TimeInterval after, boolean seeded) {
    double[] best = guide.bestGain(predicted, sample);
    double[] corrected = seeded ? guide.seeded(sample) : guide.correct(predicted, best, sample);
    double factor = GainPlan.factor(kappa);
    if (kappa instanceof Kappa.Decay decay && !seeded) {
      // α = (Π + β − 1)/(Πϱ²), multiplied through by tr P.
      double alpha =
          (trace(predicted) - (1 - decay.share()) * lastTrace)
              / (trace(predicted) - trace(corrected));
      boolean held = !(alpha > 0 && alpha < GainPlan.HELD_ALPHA);
      firstHeld = held && firstHeld < 0 ? tick : firstHeld;
      factor = GainPlan.kappaFor(held ? GainPlan.HELD_ALPHA : alpha);
      corrected = guide.correct(predicted, GainPlan.scaled(best, factor), sample);
    }
    lastTrace = trace(corrected);
    predicted = guide.predict(corrected, after);
    tick++;
    return GainPlan.scaled(best, factor);
  }

  /** Returns the first tick at which {@code decay} could not be met, or -1. */
  long firstHeld() {
    return firstHeld;
  }

  private double trace(double[] covariance) {
    double sum = 0;
    for (int i = 0; i < states; i++) {
      sum += covariance[i * states + i];
    }
    return sum;
  }
}
