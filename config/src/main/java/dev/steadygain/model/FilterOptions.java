package dev.steadygain.model;

/**
 * The [filter] table. The gate itself is held by each sensor.
 *
 * @param gatePatience which outlier in a row is believed
 * @param residuals how many earlier residuals {@code smmsf} weighs
 * @param modes how many of a field's modes along each axis {@code reduced} corrects, or 0
 */
public record FilterOptions(
    FilterKind kind, Kappa kappa, int gatePatience, int residuals, int modes) {
  public FilterOptions withKind(FilterKind other) {
    return new FilterOptions(other, kappa, gatePatience, residuals, modes);
  }
}
