package dev.steadygain.gains;

import dev.steadygain.model.FilterKind;
import java.util.Arrays;

/**
 * The filter for a model's fields. An array over nodes holds every node of each field in turn,
 * fixed ones too.
 *
 * @param gain for each probe, an array over nodes
 * @param sd the settled root mean square error, over nodes
 * @param lower for each field, the least mean square error over its free nodes, or NaN
 * @param upper the proven bound on that error, or NaN
 * @param settling the ticks in which the filter forgets a wrong start
 */
public record FieldGains(
    FilterKind kind,
    Stepping stepping,
    double[][] gain,
    double[] sd,
    double[] lower,
    double[] upper,
    long settling,
    Errors errors) {
  /**
   * How the fields move over a tick.
   *
   * @param slopes for each field, the slope of its drift in itself that the gain was designed for
   * @param substeps of the stencil
   * @param exact whether the board moves the fields' modes exactly instead
   * @param slices the random kicks in a tick of the simulated truth
   * @param moves the truth's steps from one kick to the next
   */
  public record Stepping(double[] slopes, int substeps, boolean exact, int slices, int moves) {
    public Stepping withSubsteps(int other) {
      return new Stepping(slopes, other, exact, slices, moves);
    }
  }

  /**
   * The errors of the model's taps, and how they depart from their settled values when samples are
   * lost. The departure lies in a few directions, as many as {@code transition} has rows, and the
   * matrices are in those. With no directions it is not followed.
   *
   * @param taps the settled covariance of the taps
   * @param scales for each tap, the factor from that error to its proven bound
   * @param innovations the settled covariance S of the innovations
   * @param echo C·F·K, which is what an innovation adds to the next prediction of each probe
   * @param transition F
   * @param gain a row of Kᵀ for each probe
   * @param cross a row of C·M for each probe, with M the settled covariance before a sample
   * @param probeRows C
   * @param tapRows the same for the taps
   * @param starts for each field, the error that its {@code initial_sd} allows
   */
  public record Errors(
      double[][] taps,
      double[] scales,
      double[][] innovations,
      double[][] echo,
      double[][] transition,
      double[][] gain,
      double[][] cross,
      double[][] probeRows,
      double[][] tapRows,
      double[][] starts) {
    public static final int MAX_DIRECTIONS = 96;

    /** Returns the mean square error of a sum of some taps, whose weights start at a place. */
    public double settledVariance(int[] summed, double[] weights, int start) {
      double variance = 0;
      double bound = 0;
      boolean scaled = false;
      for (int a = 0; a < summed.length; a++) {
        double[] covariances = taps[summed[a]];
        for (int b = 0; b < summed.length; b++) {
          variance += weights[start + a] * weights[start + b] * covariances[summed[b]];
        }
        bound +=
            Math.abs(weights[start + a])
                * scales[summed[a]]
                * Math.sqrt(Math.max(0, covariances[summed[a]]));
        scaled |= scales[summed[a]] != 1;
      }
      // A bound on each tap says nothing of how their errors go together.
      return scaled ? bound * bound : Math.max(0, variance);
    }
  }

  public FieldGains withoutUpper() {
    double[] none = new double[upper.length];
    Arrays.fill(none, Double.NaN);
    return new FieldGains(kind, stepping, gain, sd, lower, none, settling, errors);
  }

  public FieldGains withStepping(Stepping other) {
    return new FieldGains(kind, other, gain, sd, lower, upper, settling, errors);
  }
}
