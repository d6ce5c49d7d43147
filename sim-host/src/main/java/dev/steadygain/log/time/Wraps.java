package dev.steadygain.log.time;

import dev.steadygain.log.text.TimestampParser;

/** Measures time across midnight or a counter's overflow. */
final class Wraps {
  private static final double[] COUNTER = {
    0x1p16, 0x1p24, 0x1p30, 0x1p31, 0x1p32, TimestampParser.DAY
  };
  private static final double[] CLOCK = {TimestampParser.DAY, TimestampParser.DAY / 2};
  private static final double[] SHORT_CLOCK = {3600, 1440};

  private final double[] wraps;
  private final boolean passesMidnight;
  private final double step;
  private final double furthest;

  /** A recording's time never wraps: where it falls, a run starts. */
  Wraps(Timebase timebase, TimestampParser.StampForm form, boolean recording) {
    step = timebase.step();
    furthest = TickGrid.FAR + timebase.slack();
    passesMidnight = form == TimestampParser.StampForm.CLOCK;
    wraps =
        recording
            ? new double[0]
            : switch (form) {
              case NONE -> COUNTER;
              case SHORT_CLOCK -> SHORT_CLOCK;
              default -> CLOCK;
            };
  }

  /** What must be added to a time that has fallen for it to run on from the last; else 0. */
  double between(double last, double time) {
    if (!(time < last)) {
      return 0;
    }
    if (passesMidnight && last - time > TimestampParser.DAY / 2) {
      return TimestampParser.DAY;
    }
    for (double wrap : wraps) {
      double across = time + wrap - last;
      if (across > 0 && across < furthest * step && across < (last - time) / 8) {
        return wrap;
      }
    }
    return 0;
  }

  /** The ticks from one time to the next. */
  double ticks(double last, double time) {
    return (time + between(last, time) - last) / step;
  }
}
