package dev.steadygain.design.field;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.ValueBounds;
import dev.steadygain.model.Boundary;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The slopes of the fields' drifts, and the linear drift that the gain is designed for: for a lone
 * field the middle of its slopes, and otherwise the tangent at the start.
 */
final class FieldSlopes {
  /** The most values for which a matrix with no structure is solved. */
  static final int MAX_DENSE = 1000;

  private final Model model;
  private final int count;

  /** The slope of each field's drift in each field, at each node or at all alike. */
  private final double[][][] jacobian;

  /** All values that those slopes can take. */
  private final Interval[][] enclosures;

  private boolean exact = true;

  FieldSlopes(Model model) {
    this.model = model;
    count = model.fields().size();
    jacobian = new double[count][count][];
    enclosures = new Interval[count][count];
    for (int f = 0; f < count; f++) {
      Field field = model.fields().get(f);
      for (int g = 0; g < count; g++) {
        Expression slope = field.drift().derivative(model.fieldNames().get(g));
        enclosures[f][g] = ValueBounds.of(slope, this::rangeOf);
        boolean constant =
            model.grid().coordinates().containsAll(slope.variables())
                && slope.equals(slope.withoutImpulses());
        boolean fits = count * model.grid().nodes() <= MAX_DENSE;
        if (count == 1 && enclosures[f][g].isFinite() && !(constant && fits)) {
          jacobian[f][g] = new double[] {enclosures[f][g].middle()};
        } else {
          double[] tangent = atStart(field, slope.withoutImpulses());
          jacobian[f][g] = fits && (constant || count > 1) ? tangent : new double[] {mean(tangent)};
        }
        exact &= constant && (fits || slope.variables().isEmpty());
      }
    }
  }

  private Interval rangeOf(String name) {
    int axis = model.grid().coordinates().indexOf(name);
    int field = model.fieldNames().indexOf(name);
    if (axis >= 0) {
      return new Interval(0, model.grid().size(axis));
    }
    return field >= 0 ? model.fields().get(field).range() : model.rangeOf(name);
  }

  private double[] atStart(Field field, Expression slope) {
    Map<String, Expression> starts = new HashMap<>();
    model.fields().forEach(each -> starts.put(each.name(), each.start()));
    Expression tangent = slope.substitute(starts);
    FieldGrid grid = model.grid();
    double[] slopes = new double[tangent.usesAny(grid.coordinates()) ? grid.nodes() : 1];
    Arrays.setAll(
        slopes,
        node ->
            tangent.evaluate(
                name -> {
                  int axis = grid.coordinates().indexOf(name);
                  Interval range = rangeOf(name);
                  return axis >= 0
                      ? grid.coordinate(node, axis)
                      : range.isFinite() ? range.middle() : range.clamp(0);
                }));
    if (!Arrays.stream(slopes).allMatch(Double::isFinite)) {
      throw model.error(
          field, "drift", "has no slope where the fields start. Set initial to a usual value.");
    }
    return slopes;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  /** Tells whether the drift is just the linear one. */
  boolean isExact() {
    return exact;
  }

  double at(int field, int other, int node) {
    double[] slopes = jacobian[field][other];
    return slopes[slopes.length == 1 ? 0 : node];
  }

  /** Returns each field's slope in itself, over all nodes. */
  double[] own() {
    return IntStream.range(0, count).mapToDouble(f -> mean(jacobian[f][f])).toArray();
  }

  Interval enclosure(int field) {
    return enclosures[field][field];
  }

  /** Returns how steeply a field's drift can fall; with no limit known, twice as at the start. */
  double steepestFall(int field) {
    double low = enclosure(field).low();
    return Math.max(
        0,
        Double.isFinite(low) ? -low : -2 * Arrays.stream(jacobian[field][field]).min().orElse(0));
  }

  /** Returns the largest rate by which the drift departs from each field's {@link #own} slope. */
  double departure() {
    double largest = 0;
    double[] own = own();
    for (int f = 0; f < count; f++) {
      Interval off = enclosure(f).minus(Interval.point(own[f]));
      largest = Math.max(largest, off.isFinite() ? off.magnitude() : Math.abs(own[f]));
      for (int g = 0; g < f; g++) {
        // The product of the two couplings does not depend on the fields' units.
        largest = Math.max(largest, Math.sqrt(magnitude(f, g) * magnitude(g, f)));
        if (magnitude(f, g) + magnitude(g, f) > 0) {
          largest = Math.max(largest, Math.max(Math.abs(own[f]), Math.abs(own[g])));
        }
      }
    }
    return largest;
  }

  private double magnitude(int field, int other) {
    return LargeMatrices.largest(new double[][] {jacobian[field][other]});
  }

  /** Returns the width of the blocks in which the modes move, or 0 if all move together. */
  int blockWidth() {
    boolean coupled = false;
    for (int f = 0; f < count; f++) {
      for (int g = 0; g < count; g++) {
        if (jacobian[f][g].length > 1) {
          return 0;
        }
        coupled |= f != g && jacobian[f][g][0] != 0;
      }
    }
    boolean shareModes =
        model.fields().stream().map(FieldSlopes::edgeLengths).distinct().count() == 1;
    return !coupled ? 1 : shareModes ? count : 0;
  }

  private static List<Double> edgeLengths(Field field) {
    return field.edges().stream().map(Boundary::length).toList();
  }
}
