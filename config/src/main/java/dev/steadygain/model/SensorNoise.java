package dev.steadygain.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The character of a sensor's noise, apart from its size.
 *
 * @param degreesOfFreedom of Student's t, for heavy-tailed noise
 * @param correlation from one sample to the next
 * @param resolution the step in which readings come, or 0
 */
public record SensorNoise(
    Distribution shape,
    double degreesOfFreedom,
    double correlation,
    double resolution,
    @Nullable Glitches glitches) {
  /** The distribution of the noise. */
  public enum Distribution {
    GAUSSIAN,
    UNIFORM,
    HEAVY_TAILED;

    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public boolean isWhite() {
    return correlation == 0;
  }

  public boolean isGaussian() {
    return shape == Distribution.GAUSSIAN;
  }
}
