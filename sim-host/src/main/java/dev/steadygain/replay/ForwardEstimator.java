package dev.steadygain.replay;

import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.filter.KalmanAccess;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.reference.ColouredNoise;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The device's own filter or, for rows at their time stamps, the model's Kalman filter. */
final class ForwardEstimator implements RowEstimator {
  private final @Nullable KalmanAccess atStamps;
  private final Filter filter;
  private final int firstOutput;
  private final ReplayOutput output;

  ForwardEstimator(Gains gains, boolean stamped, ReplayOutput output) {
    this.output = output;
    Model filtered = stamped ? ColouredNoise.asStates(gains.model()) : gains.model();
    firstOutput = filtered.states().size();
    atStamps =
        stamped
            ? new KalmanAccess(KalmanDesign.quick(filtered, KalmanDesign.substeps(filtered), true))
            : null;
    filter = atStamps == null ? Filter.of(gains) : atStamps.filter();
  }

  @Override
  public Filter filter() {
    return filter;
  }

  @Override
  public void step(double seconds, double[] samples, RowNotes notes) throws IOException {
    if (atStamps == null) {
      filter.step(samples);
    } else {
      atStamps.stepAt(seconds, samples);
    }
    output.write(seconds, samples, notes, filter, firstOutput);
  }

  @Override
  public void skip(long ticks) {
    filter.skip(ticks);
  }

  /** As the device does, though from the last row here and not from the state that it saved. */
  @Override
  public void resumeAfter(long ticks) {
    FilterAccess.resumeAfter(filter, ticks);
  }

  @Override
  public void endRun(boolean more) {
    if (more) {
      filter.reset();
    }
  }
}
