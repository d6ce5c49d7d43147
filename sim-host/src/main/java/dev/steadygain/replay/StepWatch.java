package dev.steadygain.replay;

/** Finds steps in a sensor's readings: a leap from the prediction that the next samples keep to. */
final class StepWatch {
  private static final double LEAP = 8;
  private static final double CALM = 4;
  private static final int CALM_SAMPLES = 10;
  private static final int LASTING_SAMPLES = 5;

  private int calm;
  private int toLast;
  private double leap;
  private double prediction;
  private double time;
  private long count;
  private double firstTime;
  private double firstSize;

  void add(double seconds, double sample, double innovation, double score) {
    if (toLast > 0) {
      toLast = Math.abs((sample - prediction) / leap - 1) < 0.5 ? toLast - 1 : -1;
      if (toLast == 0 && count++ == 0) {
        firstTime = time;
        firstSize = leap;
      }
    } else if (calm >= CALM_SAMPLES && Math.abs(score) > LEAP) {
      toLast = LASTING_SAMPLES;
      leap = innovation;
      prediction = sample - innovation;
      time = seconds;
    }
    calm = Math.abs(score) < CALM ? Math.min(calm + 1, CALM_SAMPLES) : 0;
  }

  long count() {
    return count;
  }

  double firstTime() {
    return firstTime;
  }

  double firstSize() {
    return firstSize;
  }
}
