package dev.steadygain.field;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.model.Field;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Euler's sub-steps, T ← T + h·(D·L·T + the edges' terms + drift), from one array into a second.
 * What depends on the time is taken at the middle of each.
 */
final class Stencil implements FieldFlow {
  private final FieldValues values;
  private final int substeps;
  private final double step;
  private final boolean usesTime;
  private final boolean usesFields;

  // For each field, the weights of a node itself and of its neighbours along x and y.
  private final double[] own;
  private final double[] alongX;
  private final double[] alongY;

  /** h times the drift, less the constant multiple of the node that its own weight holds. */
  private final NodeFunction rest;

  /** The cells as they were before the last sub-step. */
  final double[][] before;

  Stencil(Model model, FieldValues values, double[] slopes, double seconds, int substeps) {
    this.values = values;
    this.substeps = substeps;
    step = seconds / substeps;
    int count = model.fields().size();
    own = new double[count];
    alongX = new double[count];
    alongY = new double[count];
    List<Expression> rests = new ArrayList<>();
    boolean anyField = false;
    for (int f = 0; f < count; f++) {
      Field field = model.fields().get(f);
      alongX[f] = weight(field, 0);
      alongY[f] = field.grid().isRod() ? 0 : weight(field, 1);
      LinearSplit split = LinearSplit.of(field.drift(), List.of(field.name()));
      own[f] = 1 + step * split.slopes()[0] - 2 * (alongX[f] + alongY[f]);
      Expression curved = split.curved().plus(split.offset());
      rests.add(
          Expression.of(step).times(withinRanges(model, f, curved, slopes[f] - split.slopes()[0])));
      anyField |= curved.usesAny(model.fieldNames());
    }
    usesFields = anyField;
    usesTime = FieldDrift.usesTime(model);
    rest = new NodeFunction(model, rests, values);
    before = new double[count][values.cells[0].length];
  }

  private double weight(Field field, int axis) {
    double spacing = field.grid().spacing(axis);
    return step * field.diffusion() / (spacing * spacing);
  }

  /**
   * Beyond the ranges a curved drift goes on in a straight line, so that an estimate that strays
   * there meets no slope that the design did not allow for.
   */
  private static Expression withinRanges(Model model, int field, Expression drift, double slope) {
    if (FieldDrift.isLinear(model, drift)) {
      return drift;
    }
    Map<String, Expression> clamped = new HashMap<>();
    for (Field each : model.fields()) {
      clamped.put(each.name(), Expression.named(each.name()).clampedTo(each.range()));
    }
    Field own = model.fields().get(field);
    Expression value = Expression.named(own.name());
    Expression inside = value.clampedTo(own.range());
    return drift
        .substitute(clamped)
        .plusScaled(inside.equals(value) ? 0 : slope, value.minus(inside));
  }

  @Override
  public void advance(double[] point) {
    int time = point.length - 1;
    double start = point[time];
    for (int i = 0; i < substeps; i++) {
      point[time] = start + (i + 0.5) * step;
      if (i == 0 || usesTime) {
        values.holdEdges(point);
      }
      if (i == 0 || usesTime || usesFields) {
        rest.evaluate(point);
      }
      for (int f = 0; f < own.length; f++) {
        values.fillGhosts(f);
        double[] from = values.cells[f];
        move(f, from, before[f], rest.cells[f]);
        values.cells[f] = before[f];
        before[f] = from;
        values.fixEdges(f);
      }
    }
    point[time] = start;
  }

  private void move(int field, double[] from, double[] to, double[] source) {
    double centre = own[field];
    double sideways = alongX[field];
    double upwards = alongY[field];
    int stride = values.stride;
    int end = values.end;
    double left = from[values.first - 1];
    double here = from[values.first];
    for (int i = values.first; i < end; i++) {
      double right = from[i + 1];
      to[i] =
          (centre * here + source[i])
              + (sideways * (left + right) + upwards * (from[i - stride] + from[i + stride]));
      left = here;
      here = right;
    }
  }

  @Override
  public long cost() {
    long passes = usesTime || usesFields ? substeps : 1;
    return values.grid.nodes() * (8L * substeps * own.length + passes * rest.cost());
  }
}
