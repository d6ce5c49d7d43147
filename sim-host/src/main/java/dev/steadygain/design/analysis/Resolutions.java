package dev.steadygain.design.analysis;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that design needs to know of the converters: the steps in which they work.
 *
 * @param sensors each sensor's step at mid-scale, in its own unit, where that is known
 * @param dac null where the model has none
 */
public record Resolutions(Map<String, Double> sensors, @Nullable DacCodes dac) {
  /** Converters that do not round. */
  public static final Resolutions IDEAL = new Resolutions(Map.of(), null);

  /** A DAC puts out {@code lowestVolts + voltsPerCode * code}. */
  public record DacCodes(double lowestVolts, double voltsPerCode, int highestCode) {}
}
