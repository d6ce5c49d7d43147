package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.ValueBounds;
import dev.steadygain.model.Model;
import java.util.IdentityHashMap;

/** A stretch of time, with sound bounds on any expression over it and over the model's ranges. */
public final class TimeInterval {
  /** Thirty thousand years, in seconds: it stands for t → ∞. */
  public static final double FAR_FUTURE = 1e12;

  private final Intervals source;
  private final Interval time;
  private final boolean thorough;
  private final IdentityHashMap<Expression, Interval> known = new IdentityHashMap<>();

  private TimeInterval(Intervals source, Interval time, boolean thorough) {
    this.source = source;
    this.time = time;
    this.thorough = thorough;
  }

  public Interval time() {
    return time;
  }

  public Interval of(Expression expression) {
    Interval bounds = known.get(expression);
    if (bounds == null) {
      TimeInterval limit = source.limit;
      bounds =
          this != limit && !expression.uses(Model.TIME)
              ? limit.of(expression)
              : source
                  .searches
                  .computeIfAbsent(expression, ValueBounds::new)
                  .over(
                      name -> name.equals(Model.TIME) ? time : source.model.rangeOf(name),
                      thorough);
      known.put(expression, bounds);
    }
    return bounds;
  }

  /** Makes periods that share the work on whatever does not depend on time. */
  public static final class Intervals {
    private final Model model;
    private final IdentityHashMap<Expression, ValueBounds> searches = new IdentityHashMap<>();
    private final TimeInterval limit;

    Intervals(Model model) {
      this.model = model;
      limit = new TimeInterval(this, new Interval(FAR_FUTURE, 2 * FAR_FUTURE), true);
    }

    public TimeInterval limit() {
      return limit;
    }

    /** Returns a period whose bounds are found quickly, and so may be looser. */
    public TimeInterval between(double start, double end) {
      return new TimeInterval(this, new Interval(start, end), false);
    }

    /** Returns all time from a moment on. */
    public TimeInterval from(double start) {
      return new TimeInterval(this, new Interval(start, 2 * FAR_FUTURE), true);
    }
  }
}
