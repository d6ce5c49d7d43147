package dev.steadygain.fit;

import dev.steadygain.progress.Progress;

/**
 * The progress of a search, whose length is not known beforehand: the passes over the log so far,
 * against the number that such a search usually takes. One that takes more nears its end ever more
 * slowly, and does not claim to have reached it.
 */
final class SearchProgress {
  private static final double STEADY = 0.8;

  private final Progress line;
  private double expected = 1;
  private int passes;

  SearchProgress(Progress line) {
    this.line = line;
  }

  static SearchProgress silent() {
    return new SearchProgress(Progress.silent());
  }

  /** Returns the usual passes of a search from first guesses. */
  static int toExplore(int parameters) {
    return 40 * parameters + 2 * toRefine(parameters);
  }

  /** Returns the usual passes from near the bottom: each round measures a Hessian. */
  static int toRefine(int parameters) {
    return 6 * parameters * (parameters + 3);
  }

  synchronized void stage(String name, int usualPasses) {
    line.stage(name);
    expected = Math.max(1, usualPasses);
    passes = 0;
  }

  synchronized void countPass() {
    line.share(share(++passes / expected));
  }

  static double share(double ofUsual) {
    double rest = 1 - STEADY;
    return ofUsual < STEADY ? ofUsual : 1 - rest * rest / (ofUsual - STEADY + rest);
  }
}
