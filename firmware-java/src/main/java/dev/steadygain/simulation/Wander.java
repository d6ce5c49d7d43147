package dev.steadygain.simulation;

import dev.steadygain.expression.Interval;
import java.util.SplittableRandom;

/** A smooth random signal that glides from one level to the next, all over a span. */
final class Wander {
  private static final int MIN_TICKS = 20;
  private static final int MAX_TICKS = 400;

  private Interval span;
  private double from;
  private double to;
  private double phase;
  private double pace;

  Wander(Interval span) {
    this.span = span;
  }

  void confine(Interval other) {
    span = other;
  }

  double first(SplittableRandom random) {
    to = level(random);
    turn(random);
    return from;
  }

  double next(SplittableRandom random) {
    phase += pace;
    if (phase >= 1) {
      turn(random);
    }
    return from + (to - from) * phase * phase * (3 - 2 * phase);
  }

  private void turn(SplittableRandom random) {
    from = to;
    to = level(random);
    phase = 0;
    double length = random.nextDouble();
    pace = 1 / (MIN_TICKS + (MAX_TICKS - MIN_TICKS) * length * length);
  }

  private double level(SplittableRandom random) {
    return span.low() + span.width() * random.nextDouble();
  }
}
