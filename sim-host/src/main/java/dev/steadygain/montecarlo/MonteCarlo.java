package dev.steadygain.montecarlo;

import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs estimators side by side on the same random paths. Paths are dealt into a fixed number of
 * chunks, whose sums are added in order, so the result does not depend on the number of threads.
 */
public record MonteCarlo(
    Model truth, List<PlantBlock> plant, Horizon horizon, int paths, long seed) {
  private static final int MIN_CHUNKS = 16;
  private static final int MAX_CHUNKS = 128;
  private static final int MIN_LANES = 8;
  private static final int MAX_LANES = 128;

  /** Tells whether a filter of this model can err only in its arithmetic, or by a lost sample. */
  public static boolean isNoiseless(Model model, List<PlantBlock> plant) {
    return model.observations().isEmpty()
        && plant.stream().allMatch(block -> block.draws() == 0)
        && model.states().stream()
            .allMatch(state -> state.startSd() == 0 && state.bursts() == null);
  }

  public List<Score> run(List<Supplier<Estimator>> estimators, DoubleConsumer progress) {
    return run(estimators, -1, progress);
  }

  /**
   * Returns a score for each estimator.
   *
   * @param reference the estimator to measure the others' distance from, or -1
   * @param progress told the share that is done, from any thread
   */
  public List<Score> run(
      List<Supplier<Estimator>> estimators, int reference, DoubleConsumer progress) {
    PathSums[] sums = new PathSums[chunks()];
    int lanes = Math.min(MAX_LANES, (paths + sums.length - 1) / sums.length);
    AtomicInteger nextChunk = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    Workers.run(
        () -> {
          PathRunner runner = new PathRunner(this, estimators, reference, lanes);
          for (int chunk; (chunk = nextChunk.getAndIncrement()) < sums.length; ) {
            PathSums own =
                new PathSums(estimators.size() * truth.quantities().size(), horizon.bins());
            int end = firstPath(chunk + 1, sums.length);
            for (int path = firstPath(chunk, sums.length); path < end; path += lanes) {
              int count = Math.min(lanes, end - path);
              runner.addPaths(path, count, own);
              progress.accept(done.addAndGet(count) / (double) paths);
            }
            sums[chunk] = own;
          }
        });
    Arrays.stream(sums).skip(1).forEach(sums[0]::add);
    return IntStream.range(0, estimators.size())
        .mapToObj(
            estimator ->
                sums[0].score(horizon, paths, truth.quantities().size(), estimator, reference >= 0))
        .toList();
  }

  /** Fills the lanes, unless that would leave too few chunks to share among the cores. */
  private int chunks() {
    int full = (paths + MIN_LANES - 1) / MIN_LANES;
    return Math.min(Math.min(paths, MAX_CHUNKS), Math.max(MIN_CHUNKS, full));
  }

  private int firstPath(int chunk, int chunks) {
    return (int) ((long) chunk * paths / chunks);
  }
}
