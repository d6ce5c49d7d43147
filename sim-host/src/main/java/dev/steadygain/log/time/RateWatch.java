package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.LogText;

/** Refuses a log whose rate changes on the way, as opposed to one that jitters or loses rows. */
final class RateWatch {
  private static final int REGULAR_RUN = 20;
  private static final double CHANGE = 0.07;

  private final Timebase timebase;
  private final int window;
  private int run;
  private double runStep;
  private long runLine;
  private int count;
  private int usual;
  private double usualSum;
  private double sum;
  private double least = Double.POSITIVE_INFINITY;
  private double most;
  private long windowLine;
  private long suspectLine;

  RateWatch(Timebase timebase) {
    this.timebase = timebase;
    window = (int) Math.min(1e6, 50 * (1 + timebase.slack()));
  }

  /** Takes the step to a row, in ticks. */
  void see(double step, long line) {
    if (Math.abs(step - 1) <= CHANGE) {
      run = 0;
    } else if (run > 0 && Math.abs(step / runStep - 1) <= CHANGE) {
      if (++run == REGULAR_RUN && Math.abs(step - 1) > timebase.slack()) {
        throw changed(runLine, step);
      }
    } else {
      run = 1;
      runStep = step;
      runLine = line;
    }
    windowLine = count++ == 0 ? line : windowLine;
    sum += step;
    least = step < least ? step : least;
    most = step > most ? step : most;
    if (step < 1.75 + timebase.slack()) {
      usual++;
      usualSum += step;
    }
    if (count == window) {
      judgeWindow();
    }
  }

  /** Jitter hides a regular run, but not a mean that is off in two windows running. */
  private void judgeWindow() {
    boolean mostlyUsual = usual > window / 2;
    double mean = mostlyUsual ? usualSum / usual : sum / count;
    boolean off =
        Math.abs(mean - 1) > CHANGE && (mostlyUsual || (most < 2.5 * least && least > 1.2));
    if (off && suspectLine > 0) {
      throw changed(suspectLine, mean);
    }
    suspectLine = off ? windowLine : 0;
    count = 0;
    usual = 0;
    usualSum = 0;
    sum = 0;
    least = Double.POSITIVE_INFINITY;
    most = 0;
  }

  private InputException changed(long line, double step) {
    double period = 1 / timebase.rate();
    return new InputException(
        "near line "
            + line
            + " the period is "
            + LogText.pace(step * period)
            + ", not "
            + LogText.pace(period)
            + ". Give --timing stamps to take each row at its own time, or split the log where its"
            + " rate changes");
  }
}
