package dev.steadygain.ensemble;

import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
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
  private static final int MOST_CHUNKS = 64;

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
    int chunks = Math.min(MOST_CHUNKS, paths);
    AtomicInteger done = new AtomicInteger();
    List<PathSums> sums =
        IntStream.range(0, chunks)
            .parallel()
            .mapToObj(
                chunk -> {
                  PathSums own = new PathSums(this, estimators, reference);
                  for (int path = chunk; path < paths; path += chunks) {
                    own.addPath(path);
                    progress.accept(done.incrementAndGet() / (double) paths);
                  }
                  return own;
                })
            .toList();
    sums.subList(1, chunks).forEach(sums.get(0)::add);
    return sums.get(0).scores();
  }
}
