package dev.steadygain.filter;

import dev.steadygain.codegen.Program;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.State;

/** Keeps one state within its range, or within its turn if it is periodic. */
record StateLimits(Interval range, double period, double wrapsAt) {
  static StateLimits of(State state) {
    return new StateLimits(state.limits(), state.period(), state.wrapsAt());
  }

  boolean isAtEnd(double value) {
    return value <= range.low() || value >= range.high();
  }

  double wrap(double value) {
    if (period == 0 || (value >= wrapsAt && value < wrapsAt + period)) {
      return value;
    }
    double wrapped = value - period * Math.floor((value - wrapsAt) / period);
    return wrapped >= wrapsAt + period || wrapped < wrapsAt ? wrapsAt : wrapped;
  }

  /** Makes a program give up on a value that would be wrapped or clamped. */
  void requireUnchanged(Program program, int value) {
    if (period > 0) {
      program.requireWithin(value, wrapsAt, Math.nextDown(wrapsAt + period));
    } else {
      requireInRange(program, value);
    }
  }

  void requireInRange(Program program, int value) {
    if (Double.isFinite(range.low()) || Double.isFinite(range.high())) {
      program.requireWithin(value, range.low(), range.high());
    }
  }
}
