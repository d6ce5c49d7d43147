package dev.steadygain.montecarlo;

import java.util.List;

/**
 * How one estimator did, over the second half of a run, with an entry for each state and then each
 * output.
 *
 * @param mse NaN for a quantity that the samples left undetermined
 * @param standardError of the mean square error, from the scatter between paths
 * @param gap the mean square distance to the reference's estimate; NaN with no reference
 * @param covered the share of errors within twice the reported sd; NaN where that is 0 or unknown
 * @param curves the mean square error over the whole run
 * @param strayed the share of paths on which a true state was seen outside its range
 */
public record Score(
    double[] mse,
    double[] standardError,
    double[] gap,
    double[] covered,
    List<BinnedMean> curves,
    double strayed) {}
