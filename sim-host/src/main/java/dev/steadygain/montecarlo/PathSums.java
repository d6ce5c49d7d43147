package dev.steadygain.montecarlo;

import java.util.ArrayList;
import java.util.Arrays;

/** Sums over paths. Each array has an entry for every estimator and quantity. */
final class PathSums {
  final double[][] byBin;
  final double[] means;
  final double[] squaredMeans;
  final double[] gaps;

  /** Errors within twice the reported sd, at the end of each bin of the second half. */
  final double[] covered;

  int pathsCovered;
  int strayed;

  PathSums(int entries, int bins) {
    byBin = new double[entries][bins];
    means = new double[entries];
    squaredMeans = new double[entries];
    gaps = new double[entries];
    covered = new double[entries];
  }

  void add(PathSums other) {
    strayed += other.strayed;
    pathsCovered += other.pathsCovered;
    for (int k = 0; k < means.length; k++) {
      means[k] += other.means[k];
      squaredMeans[k] += other.squaredMeans[k];
      gaps[k] += other.gaps[k];
      covered[k] += other.covered[k];
      for (int bin = 0; bin < byBin[k].length; bin++) {
        byBin[k][bin] += other.byBin[k][bin];
      }
    }
  }

  Score score(Horizon horizon, double paths, int quantities, int estimator, boolean hasReference) {
    Score score =
        new Score(
            new double[quantities],
            new double[quantities],
            new double[quantities],
            new double[quantities],
            new ArrayList<>(),
            strayed / paths);
    for (int i = 0; i < quantities; i++) {
      int k = estimator * quantities + i;
      double mean = means[k] / paths;
      score.mse()[i] = mean;
      score.standardError()[i] =
          Math.sqrt(Math.max(0, squaredMeans[k] / paths - mean * mean) / (paths - 1));
      score.gap()[i] = hasReference ? gaps[k] / paths : Double.NaN;
      score.covered()[i] = covered[k] / pathsCovered / (horizon.bins() / 2.0);
      double[] curve = new double[byBin[k].length];
      Arrays.setAll(curve, bin -> byBin[k][bin] / paths / (double) horizon.length(bin));
      score.curves().add(new BinnedMean(horizon, curve));
    }
    return score;
  }
}
