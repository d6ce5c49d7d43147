package dev.steadygain.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a search makes least, over the positions of the free parameters.
 *
 * @param grain the rise in cost over which its curvature is measured
 */
record CostSurface(
    ToDoubleFunction<Map<String, Double>> cost, List<FreeParameter> dials, double grain) {
  /** Far above rounding, and well within an error bar. */
  static final double SMOOTH = 1e-3;

  /** Merging regimes at each tick puts small bumps into a likelihood, which a probe must span. */
  private static final double BUMPY = 0.2;

  /** Positions, within their limits, and their cost. */
  record Point(double[] positions, double cost) {
    Point orBetter(Point other) {
      return other.cost < cost ? other : this;
    }
  }

  int size() {
    return dials.size();
  }

  static CostSurface of(Likelihood likelihood, List<FreeParameter> dials) {
    return new CostSurface(
        values -> -likelihood.at(values), dials, likelihood.hasRegimes() ? BUMPY : SMOOTH);
  }

  Point at(double[] positions) {
    double[] held =
        IntStream.range(0, size()).mapToDouble(i -> dials.get(i).clamp(positions[i])).toArray();
    return new Point(held, cost.applyAsDouble(values(held)));
  }

  /** Returns a point with one dial turned to another position. */
  Point turned(Point from, int dial, double position) {
    double[] positions = from.positions().clone();
    positions[dial] = position;
    return at(positions);
  }

  Map<String, Double> values(double[] positions) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < size(); i++) {
      values.put(dials.get(i).name(), dials.get(i).value(positions[i]));
    }
    return values;
  }

  double[] positions(Map<String, Double> values) {
    return dials.stream()
        .mapToDouble(dial -> dial.position(values.getOrDefault(dial.name(), dial.value(0))))
        .toArray();
  }
}
