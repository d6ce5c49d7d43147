package dev.steadygain.montecarlo;

import java.util.List;

/**
 * How one estimator did, with an entry a state, over the second half of a run.
 *
 * @param standardError of the mean square error, from the scatter between paths
 * @param gap the mean square distance to the reference's estimate; NaN with no reference
 * @param curves the mean square error over the whole run
 * @param strayed the share of paths on which a true state was seen outside its range
 */
public record Score(
    double[] mse, double[] standardError, double[] gap, List<BinnedMean> curves, double strayed) {}
