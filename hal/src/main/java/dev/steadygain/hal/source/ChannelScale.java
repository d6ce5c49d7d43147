package dev.steadygain.hal.source;

/**
 * The readings that a channel can give.
 *
 * @param step the size of a code, or 0 where the settings do not tell
 * @param lowest the lower rail, or −∞
 * @param highest the upper rail, or ∞
 */
public record ChannelScale(String unit, double step, double lowest, double highest) {
  public static final String VOLTS = "V";

  public static ChannelScale ofCodes(String unit, double step, long lowestCode, long highestCode) {
    return new ChannelScale(unit, step, lowestCode * step, highestCode * step);
  }

  /** Returns a scale with no known steps or rails. */
  public static ChannelScale ideal(String unit) {
    return new ChannelScale(unit, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public boolean isIdeal() {
    return step == 0;
  }

  public boolean isVoltage() {
    return unit.equals(VOLTS);
  }

  /** Returns what the driver would report for a value. NaN stays NaN. */
  public double quantise(double value) {
    return isIdeal() || Double.isNaN(value)
        ? value
        : Math.max(lowest, Math.min(highest, Math.round(value / step) * step));
  }

  /** Returns RAIL for a reading at or beyond a rail, and otherwise OK. */
  public ReadStatus status(double reading) {
    return reading <= lowest || reading >= highest ? ReadStatus.RAIL : ReadStatus.OK;
  }
}
