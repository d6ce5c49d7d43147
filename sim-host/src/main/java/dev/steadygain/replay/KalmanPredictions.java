package dev.steadygain.replay;

import dev.steadygain.model.Glitches;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.reference.KalmanPass;
import org.hipparchus.special.Erf;

/** The innovations of a model's Kalman filter, with its bursts and glitches allowed for. */
final class KalmanPredictions implements Predictions {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final KalmanPass pass;
  private final boolean bursts;
  private final double[] glitchShares;

  /** What a glitch adds to a sample's variance; NaN where that changes with the state. */
  private final double[] glitchVariances;

  private final double[] glitchSizes;

  KalmanPredictions(Model model, KalmanPass pass) {
    this.pass = pass;
    bursts = model.states().stream().anyMatch(state -> state.bursts() != null);
    glitchShares = new double[model.sensors().size()];
    glitchVariances = new double[glitchShares.length];
    glitchSizes = new double[glitchShares.length];
    for (int j = 0; j < glitchShares.length; j++) {
      Sensor sensor = model.sensors().get(j);
      Glitches glitches = sensor.noise().glitches();
      if (glitches != null) {
        double sd = ReadingFaults.constantSd(sensor);
        glitchShares[j] = glitches.share();
        glitchSizes[j] = glitches.size();
        glitchVariances[j] = (glitches.size() * glitches.size() - 1) * sd * sd;
      }
    }
  }

  @Override
  public double innovation(int sensor) {
    return pass.innovation(sensor);
  }

  /** In a burst the model allows nearly anything, so only quiet samples test it. */
  @Override
  public double score(int sensor) {
    if (bursts && pass.quietProbability() < 0.5) {
      return Double.NaN;
    }
    double variance = pass.innovationVariance(sensor);
    double score = pass.innovation(sensor) / Math.sqrt(variance);
    double share = glitchShares[sensor];
    if (share == 0 || !Double.isFinite(score)) {
      return score;
    }
    // The normal score that has the same tail as this one has under the mixture.
    double wider =
        Double.isNaN(glitchVariances[sensor])
            ? glitchSizes[sensor]
            : Math.sqrt(1 + glitchVariances[sensor] / variance);
    double size = Math.abs(score) / ROOT_TWO;
    double tail = (1 - share) * Erf.erfc(size) + share * Erf.erfc(size / wider);
    return tail < 1e-15
        ? score / wider
        : Math.copySign(ROOT_TWO * Erf.erfcInv(Math.min(1, tail)), score);
  }

  @Override
  public boolean areWhite() {
    return true;
  }

  @Override
  public boolean brokeDown() {
    return pass.restarts() > 0;
  }
}
