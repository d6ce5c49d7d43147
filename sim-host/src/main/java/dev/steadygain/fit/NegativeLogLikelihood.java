package dev.steadygain.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The cost −ℓ over the positions of the dials. */
record NegativeLogLikelihood(Likelihood likelihood, List<FreeParameter> dials) {
  /** Positions, within their limits, and their cost. */
  record Point(double[] positions, double cost) {
    Point orBetter(Point other) {
      return other.cost < cost ? other : this;
    }
  }

  int size() {
    return dials.size();
  }

  NegativeLogLikelihood with(Likelihood other) {
    return new NegativeLogLikelihood(other, dials);
  }

  Point at(double[] positions) {
    double[] held =
        IntStream.range(0, size()).mapToDouble(i -> dials.get(i).clamp(positions[i])).toArray();
    return new Point(held, -likelihood.at(values(held)));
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
