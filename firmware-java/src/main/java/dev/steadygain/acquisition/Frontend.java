package dev.steadygain.acquisition;

import dev.steadygain.filter.Filter;
import dev.steadygain.output.Status;
import java.util.Arrays;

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

  @Override
  default void close() {}
}
