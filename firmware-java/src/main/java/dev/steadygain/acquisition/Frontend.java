package dev.steadygain.acquisition;

import dev.steadygain.filter.Filter;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;

/**
 * Where the loop's samples come from, and where its estimates act. The loop calls these on its own
 * thread with rising tick numbers, so none may allocate or throw for a fault.
 */
public interface Frontend extends AutoCloseable {
  /**
   * Samples each input and sensor, in its own unit.
   *
   * @param samples receives NaN for a sample that is lost
   * @param faults receives each channel's faults of acquisition, as {@link Status#bit}s
   */
  void sample(long tick, double[] samples, int[] faults);

  /** Stands in for {@link #sample} at a tick whose time has passed. */
  default void miss(long tick, double[] samples, int[] faults) {
    Arrays.fill(samples, Double.NaN);
    Arrays.fill(faults, Status.MISSED.bit());
  }

  /** Acts on the filter as it stands. It is called before the first sample and after each step. */
  default void actuate(Filter filter) {}

  /** Tells whether each sample's arrival is a tick, so that the loop keeps no time of its own. */
  default boolean isClock() {
    return false;
  }

  /**
   * Waits for the next sample of a frontend that {@link #isClock}. Returns false at its end, or if
   * the thread is interrupted. Like {@link #hasEnded}, it throws if the input proves to be
   * unusable.
   */
  default boolean awaitSample() {
    return true;
  }

  /** Tells whether a source has come to its end, and the run with it. */
  default boolean hasEnded() {
    return false;
  }

  /**
   * Tells whether ticks were missed because reading takes the period, which no priority can mend.
   */
  default boolean isTooSlow() {
    return false;
  }

  /** Returns the number of lines of text that held no reading. */
  default long skippedLines() {
    return 0;
  }

  /** Returns lines for the summary of a run. */
  default List<String> summary() {
    return List.of();
  }

  @Override
  default void close() {}
}
