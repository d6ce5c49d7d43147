package dev.steadygain.design.assumptions;

import dev.steadygain.expression.Interval;
import java.util.Arrays;
import java.util.List;

/**
 * Where a state is found in the long run: a weight for each of many values.
 *
 * @param settles false for a state that wanders for ever; the values are then where its drift alone
 *     soon takes it, or none
 */
record Spread(double[] values, double[] weights, boolean settles) {
  static final Spread WANDERING = new Spread(new double[0], new double[0], false);

  static Spread pushedTo(double value) {
    return new Spread(new double[] {value}, new double[] {1}, false);
  }

  /** Takes weights on any scale. */
  static Spread settled(double[] values, double[] weights) {
    double total = Arrays.stream(weights).sum();
    return new Spread(values, Arrays.stream(weights).map(weight -> weight / total).toArray(), true);
  }

  /** Returns an even mixture. */
  static Spread mixed(List<Spread> parts) {
    return parts.stream().allMatch(Spread::settles)
        ? settled(
            parts.stream().flatMapToDouble(part -> Arrays.stream(part.values)).toArray(),
            parts.stream().flatMapToDouble(part -> Arrays.stream(part.weights)).toArray())
        : WANDERING;
  }

  double shareOutside(Interval range) {
    double share = 0;
    for (int k = 0; k < values.length; k++) {
      share += range.contains(values[k]) ? 0 : weights[k];
    }
    return share;
  }

  /** Returns the mean square of the distance past a range. */
  double meanSquareOutside(Interval range) {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      double past = values[k] - range.clamp(values[k]);
      sum += weights[k] * past * past;
    }
    return sum;
  }

  Interval span() {
    return new Interval(
        Arrays.stream(values).min().orElse(0), Arrays.stream(values).max().orElse(0));
  }
}
