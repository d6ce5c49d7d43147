package dev.steadygain.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A shape as it is put together: how the level moves, and what is added to that.
 *
 * @param motion one of level, trend, decay and oscillator
 * @param hum what lies over the level, if anything
 * @param smoothed whether the sensor's noise is carried over from one sample to the next
 */
record ShapeStructure(
    ModelShape motion, @Nullable MainsHum hum, boolean bursts, boolean glitches, boolean smoothed) {
  static ShapeStructure plain(ModelShape motion) {
    return new ShapeStructure(motion, null, false, false, false);
  }

  static ShapeStructure under(MainsHum hum) {
    return new ShapeStructure(ModelShape.LEVEL, hum, false, false, false);
  }

  ShapeStructure withSteps(boolean andGlitches) {
    return new ShapeStructure(motion, hum, true, andGlitches, smoothed);
  }

  /** A decay or an oscillation may have been no more than the smoothing, so it gives way. */
  ShapeStructure withSmoothing() {
    return new ShapeStructure(
        motion.hasMean() ? ModelShape.LEVEL : motion, hum, bursts, glitches, true);
  }

  List<MainsHum.Harmonic> harmonics() {
    return hum == null ? List.of() : hum.harmonics();
  }

  int states() {
    return (motion.hasSpeed() ? 2 : 1) + 2 * harmonics().size() + (smoothed ? 1 : 0);
  }

  /** Returns the shape that this is, or is nearest to. */
  ModelShape shape() {
    if (hum != null) {
      return ModelShape.HUM;
    }
    return bursts && !motion.hasMean() ? ModelShape.STEPS : motion;
  }

  /** Returns the shape's word, and after it those of what is added, as in steps+trend. */
  String label() {
    ModelShape shape = shape();
    return shape.word()
        + (shape == ModelShape.STEPS && motion == ModelShape.TREND ? "+trend" : "")
        + (shape != ModelShape.STEPS && bursts ? "+steps" : "")
        + (smoothed ? "+smoothed" : "");
  }

  String description() {
    boolean steps = shape() == ModelShape.STEPS && motion == ModelShape.LEVEL;
    return (hum != null || steps ? shape() : motion).description
        + (bursts && !steps ? ", with sudden steps" : "")
        + (smoothed ? ", read by a sensor that smooths" : "");
  }
}
