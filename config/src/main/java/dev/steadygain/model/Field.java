package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A quantity spread over a grid, which all of a model's fields share.
 *
 * @param drift the rate of change apart from diffusion, in the fields at the same node, the
 *     coordinates, the inputs and the time
 * @param edges in the order of {@link #EDGES}
 * @param noise how far each point wanders in one second
 * @param initial in the coordinates and the inputs' first samples, or null to start from the probes
 * @param initialSd how far the field as a whole may start from that
 */
public record Field(
    String name,
    FieldGrid grid,
    double diffusion,
    Expression drift,
    List<Boundary> edges,
    double noise,
    double correlationLength,
    @Nullable Expression initial,
    double initialSd,
    Interval range,
    String unit,
    String deviceClass)
    implements Quantity {
  /** The low and the high end of x, then those of y. */
  public static final List<String> EDGES = List.of("left", "right", "bottom", "top");

  /** The endings of the outputs that every field has. */
  public static final List<String> SUMMARIES = List.of("_mean", "_min", "_max");

  public static final int MAX_FIELDS = 8;
  public static final int MAX_PROBES = 64;
  public static final int MAX_NODES_ALONG = 501;

  /** The most nodes of all fields together. */
  public static final int MAX_VALUES = 50_000;

  /** The most values times probes, which is the size of the gain. */
  public static final int MAX_GAINS = 500_000;

  @Override
  public double period() {
    return 0;
  }

  /** Returns the condition at the low (0) or high (1) end of an axis. */
  public Boundary edge(int axis, int end) {
    return edges.get(2 * axis + end);
  }

  /** Returns the first place along an axis that is not fixed. */
  public int firstFree(int axis) {
    return edge(axis, 0).isFixed() ? 1 : 0;
  }

  public int freeCount(int axis) {
    return grid.count(axis) - firstFree(axis) - (edge(axis, 1).isFixed() ? 1 : 0);
  }

  public int freeNodes() {
    return freeCount(0) * freeCount(1);
  }

  public boolean isFree(int node) {
    for (int axis = 0; axis < 2; axis++) {
      int place = grid.place(node, axis) - firstFree(axis);
      if (place < 0 || place >= freeCount(axis)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the initial value or, for want of one, a neutral stand-in. */
  public Expression start() {
    if (initial != null) {
      return initial;
    }
    return Expression.of(range.isFinite() ? range.middle() : range.clamp(0));
  }

  /** Returns the names of the mean, the least and the greatest of the nodes. */
  public List<String> summaries() {
    return SUMMARIES.stream().map(ending -> name + ending).toList();
  }
}
