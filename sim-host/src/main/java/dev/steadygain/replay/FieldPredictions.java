package dev.steadygain.replay;

import dev.steadygain.filter.FieldAccess;
import dev.steadygain.filter.Filter;
import org.jspecify.annotations.Nullable;

/** The innovations of a field's own filter, as its Kalman filter would cost far too much. */
final class FieldPredictions implements Predictions {
  private @Nullable Filter filter;

  void follow(Filter replayed) {
    filter = replayed;
  }

  @Override
  public double innovation(int sensor) {
    return filter == null ? Double.NaN : FieldAccess.innovation(filter, sensor);
  }

  @Override
  public double score(int sensor) {
    return filter == null
        ? Double.NaN
        : innovation(sensor) / Math.sqrt(FieldAccess.innovationVariance(filter, sensor));
  }

  @Override
  public boolean areWhite() {
    return false;
  }
}
