package dev.steadygain.kalman;

/** What a Kalman block believes after a tick, as a smoother reads and rewrites it. */
public final class Posterior {
  public final Gaussian moments;
  public final DiffusePrior diffuse;
  public final double[] regimeProbabilities;
  public final boolean[] undetermined;

  /** The model's variables, of which the inputs and the time are the tick's. */
  public final double[] point;

  /** False where the block started or restarted at this tick, or was not running. */
  public boolean followsLastTick;

  public Posterior(int size, int regimes, int variables) {
    moments = new Gaussian(size);
    diffuse = new DiffusePrior(size);
    regimeProbabilities = new double[regimes];
    undetermined = new boolean[size];
    point = new double[variables];
  }
}
