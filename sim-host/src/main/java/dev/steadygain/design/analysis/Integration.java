package dev.steadygain.design.analysis;

import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import java.util.List;
import java.util.Map;

/**
 * A predictor, with how far it can stray from the drift's exact flow.
 *
 * @param errors the largest in each state over one tick, wherever it was tried; none if it is exact
 * @param tried the values over which it was tried, for each variable that matters and has no range
 * @param unlimited those of them that the model itself does not hold in
 * @param reachesFar whether it was tried as far out as these are ever taken
 */
public record Integration(
    Discretisation motion,
    double[] errors,
    Map<String, Interval> tried,
    List<String> unlimited,
    boolean reachesFar) {

  public static Integration exact(Discretisation motion) {
    return new Integration(motion, new double[0], Map.of(), List.of(), true);
  }

  public boolean isExact() {
    return errors.length == 0;
  }
}
