package dev.steadygain.report;

/** One axis of a chart: its label, its scale and, if wanted, a fixed range. Immutable. */
public final class Axis {
  final String label;
  final boolean logarithmic;
  final double min;
  final double max;

  private Axis(String label, boolean logarithmic, double min, double max) {
    this.label = label;
    this.logarithmic = logarithmic;
    this.min = min;
    this.max = max;
  }

  /** Returns a linear axis that fits the data. */
  public static Axis linear(String label) {
    return new Axis(label, false, Double.NaN, Double.NaN);
  }

  /** Returns a logarithmic axis that fits the data. Values of zero or less leave a gap. */
  public static Axis log(String label) {
    return new Axis(label, true, Double.NaN, Double.NaN);
  }

  /** Fixes the range, and clips what lies outside. An end given as NaN still fits the data. */
  public Axis range(double min, double max) {
    return new Axis(label, logarithmic, min, max);
  }

  boolean canShow(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }
}
