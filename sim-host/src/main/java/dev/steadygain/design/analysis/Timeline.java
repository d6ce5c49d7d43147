package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * The periods over which to bound a block, tick by tick, until what varies in time has settled.
 * From then on one period covers all that remains.
 */
public final class Timeline {
  private static final double SETTLED = 1e-9;
  private static final double NEARLY_SETTLED = 1e-3;

  /** Past this tick a period spans several ticks, more as time goes on. */
  private static final int SINGLE_TICKS = 2048;

  private final Block block;
  private final List<Expression> varying;
  private final long settledAt;
  private final boolean settles;
  private final TimeInterval tail;
  private long first = -1;
  private long end = -1;
  private TimeInterval sample;
  private TimeInterval interval;

  /**
   * Follows the block's slopes and noises, and any more that a bound needs, for so many ticks at
   * most.
   */
  public Timeline(Block block, List<Expression> more, long mostTicks) {
    this.block = block;
    List<Expression> watched = coefficients(block);
    watched.addAll(more);
    varying = watched.stream().filter(expression -> expression.uses(Model.TIME)).toList();
    long tick = 0;
    while (tick < mostTicks && !hasSettled(tick, SETTLED)) {
      tick = Math.min(mostTicks, 2 * tick + 1);
    }
    settledAt = tick;
    settles = hasSettled(tick, NEARLY_SETTLED);
    tail = varying.isEmpty() ? block.limit() : block.periods().from(tick * block.model().period());
    sample = tail;
    interval = tail;
  }

  private static List<Expression> coefficients(Block block) {
    List<Expression> coefficients = new ArrayList<>(block.dynamics().entries());
    coefficients.addAll(block.reads().entries());
    coefficients.addAll(block.noiseSizes());
    return coefficients;
  }

  /** Tells whether any slope or noise of a block depends on time. */
  public static boolean varies(Block block) {
    return coefficients(block).stream().anyMatch(expression -> expression.uses(Model.TIME));
  }

  /** Tells whether any slope or noise of a block depends on an input. */
  public static boolean followsInputs(Block block) {
    return coefficients(block).stream().anyMatch(block::usesInput);
  }

  /**
   * Tells whether the slopes and noises tend to limits, rather than swinging or growing for ever.
   */
  public static boolean hasLimit(Block block) {
    return coefficients(block).stream().allMatch(expression -> hasLimit(block, expression));
  }

  /** Compares two unrelated moments in the far future with all of it. */
  public static boolean hasLimit(Block block, Expression expression) {
    if (!expression.uses(Model.TIME)) {
      return true;
    }
    Interval throughout =
        block
            .periods()
            .between(TimeInterval.FAR_FUTURE, 2 * TimeInterval.FAR_FUTURE)
            .of(expression);
    double scale = size(block.periods().between(0, 1).of(expression));
    for (double time :
        new double[] {TimeInterval.FAR_FUTURE + 0.37, Math.sqrt(2) * TimeInterval.FAR_FUTURE}) {
      if (!isNear(
          block.periods().between(time, time).of(expression), throughout, NEARLY_SETTLED, scale)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasSettled(long tick, double tolerance) {
    TimeInterval rest =
        block.periods().between(tick * block.model().period(), 2 * TimeInterval.FAR_FUTURE);
    TimeInterval limit =
        block.periods().between(TimeInterval.FAR_FUTURE, 2 * TimeInterval.FAR_FUTURE);
    TimeInterval opening = block.periods().between(0, 1);
    return varying.stream()
        .allMatch(each -> isNear(rest.of(each), limit.of(each), tolerance, size(opening.of(each))));
  }

  private static double size(Interval bounds) {
    return bounds.isFinite() ? bounds.magnitude() : 0;
  }

  private static boolean isNear(Interval a, Interval b, double tolerance, double scale) {
    double slack = tolerance * Math.max(size(b), scale);
    return (a.low() == b.low() || Math.abs(a.low() - b.low()) <= slack)
        && (a.high() == b.high() || Math.abs(a.high() - b.high()) <= slack);
  }

  /** Tells whether the block came near its limit within the ticks allowed. */
  public boolean settles() {
    return settles;
  }

  public long settledAt() {
    return settledAt;
  }

  /** Returns all time from {@link #settledAt} on. */
  public TimeInterval tail() {
    return tail;
  }

  /** Returns a period that holds a tick's sample. */
  public TimeInterval atSample(long tick) {
    moveTo(tick);
    return sample;
  }

  /** Returns a period that holds the time from a tick to the next. */
  public TimeInterval afterSample(long tick) {
    moveTo(tick);
    return block.model().discrete() ? sample : interval;
  }

  private void moveTo(long tick) {
    if (tick >= settledAt) {
      first = settledAt;
      end = settledAt;
      sample = tail;
      interval = tail;
    } else if (tick < first || tick >= end) {
      double rate = block.model().rate();
      first = tick;
      end = tick + 1 + tick / SINGLE_TICKS;
      sample = block.periods().between(first / rate, (end - 1) / rate);
      interval = block.periods().between(first / rate, end / rate);
    }
  }
}
