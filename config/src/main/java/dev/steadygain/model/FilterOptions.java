package dev.steadygain.model;

/**
 * The [filter] table. The gate itself is held by each sensor.
 *
 * @param gatePatience which outlier in a row is believed
 * @param residuals how many earlier residuals {@code smmsf} weighs
 */
public record FilterOptions(FilterKind kind, Kappa kappa, int gatePatience, int residuals) {
  public FilterOptions withKind(FilterKind other) {
    return new FilterOptions(other, kappa, gatePatience, residuals);
  }
}
