package dev.steadygain.report;

import java.util.ArrayList;
import java.util.List;

/** A titled pair of axes with series on them, for a {@link Page}. */
public final class Chart {
  final String title;
  final Axis x;
  final Axis y;
  final List<Series> series = new ArrayList<>();
  double ignoredStart;

  /** Creates an empty chart with linear axes. */
  public Chart(String title, String xLabel, String yLabel) {
    this(title, Axis.linear(xLabel), Axis.linear(yLabel));
  }

  /** Creates an empty chart. */
  public Chart(String title, Axis x, Axis y) {
    this.title = title;
    this.x = x;
    this.y = y;
  }

  /** Adds series. Later ones are drawn on top. */
  public Chart add(Series... more) {
    series.addAll(List.of(more));
    return this;
  }

  /**
   * Fits the y range without the first part of the x range, so that a start-up spike is clipped and
   * does not flatten the rest.
   *
   * @param fraction how much of the x range to leave out, such as 0.05
   */
  public Chart ignoreStart(double fraction) {
    ignoredStart = fraction;
    return this;
  }
}
