package dev.steadygain.filter;

import dev.steadygain.kalman.Gaussian;
import java.util.Arrays;

/**
 * Sees a nonlinear block through its start. Tangents taken far from the truth shrink P much faster
 * than the error. So a curved sensor's first corrections take a chord instead. And after a start
 * from a guess, such as the middle of a range, each sample that surprises the estimate widens P
 * again, until they have agreed for a while.
 */
final class NonlinearStart {
  /** A ν²/S above this is a surprise. */
  private static final double SURPRISING = 9;

  private static final int CALM_SAMPLES = 100;

  private static final int CHORD_SAMPLES = 60;

  /** A sensor that is noisier than its model says must not keep the block from ever settling. */
  private static final int MAX_SAMPLES = 2000;

  /** A guessed state is determined once its variance is below this share of the guess's. */
  private static final double NARROWED = 0.25;

  /** The variance that each state was guessed with, or 0. */
  private final double[] guesses;

  private final boolean[] undetermined;
  private int calmLeft;
  private int chordsLeft;
  private int samplesLeft;

  NonlinearStart(int states) {
    guesses = new double[states];
    undetermined = new boolean[states];
  }

  void clear() {
    chordsLeft = 0;
    Arrays.fill(guesses, 0);
    Arrays.fill(undetermined, false);
    calmLeft = 0;
  }

  /** Notes that a curved sensor starts with an initial value that is uncertain. */
  void startWide() {
    chordsLeft = CHORD_SAMPLES;
  }

  void guess(int state, double variance) {
    guesses[state] = variance;
    undetermined[state] = true;
    calmLeft = CALM_SAMPLES;
    samplesLeft = MAX_SAMPLES;
  }

  boolean isActive() {
    return calmLeft > 0 || chordsLeft > 0;
  }

  /** Tells whether curved sensors take chords. Among guesses those lead astray. */
  boolean usesChords() {
    return chordsLeft > 0 && calmLeft == 0;
  }

  /** Notes a sample's ν²/S before it is used. */
  void note(double nis, Gaussian[] regimes) {
    chordsLeft = Math.max(0, chordsLeft - 1);
    if (calmLeft == 0) {
      return;
    }
    calmLeft = --samplesLeft > 0 ? calmLeft - 1 : 0;
    if (!(nis > SURPRISING) || samplesLeft <= 0) {
      return;
    }
    calmLeft = CALM_SAMPLES;
    for (Gaussian regime : regimes) {
      double factor = nis;
      for (int i = 0; i < guesses.length; i++) {
        if (guesses[i] > 0) {
          factor = Math.min(factor, Math.max(1, guesses[i] / regime.covariance.variance(i)));
        }
      }
      for (int i = 0; i < regime.covariance.entries.length; i++) {
        regime.covariance.entries[i] *= factor;
      }
    }
  }

  /** Tells whether a state is still little more than its guess, given its variance now. */
  boolean isUndetermined(int state, double variance) {
    undetermined[state] &= variance >= NARROWED * guesses[state];
    return undetermined[state];
  }

  void snapshot(Snapshot snapshot) {
    snapshot.of(guesses);
    snapshot.of(undetermined);
    calmLeft = snapshot.of(calmLeft);
    chordsLeft = snapshot.of(chordsLeft);
    samplesLeft = snapshot.of(samplesLeft);
  }
}
