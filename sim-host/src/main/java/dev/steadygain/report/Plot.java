package dev.steadygain.report;

import dev.steadygain.report.Scale.AxisTick;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A chart's grid, ticks and data, drawn to fill whatever SVG viewport it is put in.
 *
 * <p>Labels are placed by percentages and only the data is stretched, so text keeps its size from a
 * phone to a wide screen. Labels hang outside the viewport, to the left and below.
 */
final class Plot {
  static final int CHARACTER_PIXELS = 7;
  private static final int PHONE_PIXELS = 250;
  private static final int HALF_PAGE_PIXELS = 380;

  private final Chart chart;
  private final Scale x;
  private final Scale y;
  private final List<AxisTick> xTicks;
  private final List<AxisTick> yTicks;

  Plot(Chart chart) {
    this.chart = chart;
    x = new Scale(chart.x, xValues(), chart.series.stream().anyMatch(Plot::hasDots) ? 0.02 : 0);
    double from = start();
    boolean anyLeft = yValues(from).anyMatch(chart.y::canShow);
    y = new Scale(chart.y, yValues(anyLeft ? from : Double.NEGATIVE_INFINITY), 0.06);
    List<AxisTick> usual = x.ticks(7);
    xTicks = labelPixels(usual) * usual.size() > 2 * PHONE_PIXELS ? x.ticks(3) : usual;
    yTicks = y.ticks(6);
  }

  /** Returns the pixels that the y labels need. Most charts get the same, so they line up. */
  int leftMargin() {
    return Math.max(56, labelPixels(yTicks) * 8 / CHARACTER_PIXELS);
  }

  void draw(Markup out, Palette palette) {
    boolean hasData =
        yValues(Double.NEGATIVE_INFINITY).anyMatch(chart.y::canShow)
            || chart.series.stream().anyMatch(Plot::hasMarks);
    if (hasData) {
      drawTicks(out);
    } else {
      out.element("text", "no data", "class", "x", "x", "50%", "y", "50%");
    }
    out.empty("line", "class", "axis", "x2", "100%", "y1", "100%", "y2", "100%");
    out.open("svg", "viewBox", SvgPaths.VIEW_BOX, "preserveAspectRatio", "none");
    SvgPaths pen = new SvgPaths(x, y, out);
    for (Series series : chart.series) {
      out.open("g", "class", palette.classes(series)).element("title", series.name);
      pen.draw(series);
      out.close("g");
    }
    out.close("svg");
  }

  private void drawTicks(Markup out) {
    // The stylesheet hides every second label where the chart is too narrow for them all.
    int needed = labelPixels(xTicks) * xTicks.size();
    String second =
        needed > HALF_PAGE_PIXELS ? "x spare long" : needed > PHONE_PIXELS ? "x spare" : "x";
    for (int i = 0; i < xTicks.size(); i++) {
      AxisTick tick = xTicks.get(i);
      String at = percent(tick.position());
      String classes = i % 2 == 1 ? second : "x";
      if (tick.position() > 0.97 && tick.label().length() > 4) {
        classes += " last";
      }
      out.empty("line", "class", "grid", "x1", at, "x2", at, "y2", "100%");
      out.element("text", tick.label(), "class", classes, "x", at, "y", "100%", "dy", 17);
    }
    for (AxisTick tick : yTicks) {
      String at = percent(1 - tick.position());
      out.empty("line", "class", "grid", "x2", "100%", "y1", at, "y2", at);
      out.element("text", tick.label(), "class", "y", "x", -7, "y", at, "dy", 4);
    }
  }

  /** Returns the first x whose data counts towards the y range. */
  private double start() {
    double start = Double.isNaN(chart.x.min) ? Double.NEGATIVE_INFINITY : chart.x.min;
    if (chart.ignoredStart <= 0) {
      return start;
    }
    DoubleSummaryStatistics later =
        xValues().filter(value -> x.position(value) >= chart.ignoredStart).summaryStatistics();
    return Math.max(start, later.getMin());
  }

  private DoubleStream xValues() {
    return chart.series.stream().flatMapToDouble(series -> series.shape.xValues());
  }

  private DoubleStream yValues(double from) {
    double to = Double.isNaN(chart.x.max) ? Double.POSITIVE_INFINITY : chart.x.max;
    return chart.series.stream().flatMapToDouble(series -> series.shape.yValues(from, to));
  }

  private static boolean hasDots(Series series) {
    return series.has(Series.Style.MARKERS)
        || series.shape instanceof SeriesGeometry.Stems
        || (series.shape instanceof SeriesGeometry.Points points
            && points.curve().size() <= SvgPaths.SPARSE);
  }

  private static boolean hasMarks(Series series) {
    return series.shape instanceof SeriesGeometry.Marks marks && marks.x().length > 0;
  }

  private static int labelPixels(List<AxisTick> ticks) {
    return 10 + CHARACTER_PIXELS * Numerals.longest(ticks.stream().map(AxisTick::label).toList());
  }

  static String percent(double fraction) {
    return Math.round(fraction * 10_000) / 100.0 + "%";
  }
}
