package dev.steadygain.report;

import dev.steadygain.model.FieldGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Values over a rectangular grid as bands of colour, with named points marked on it.
 *
 * @param label what the colours stand for
 * @param values at each node, along x first
 * @param span values that the colours must cover as well, so that maps can share a scale
 */
public record HeatMap(
    String title,
    String label,
    FieldGrid grid,
    double[] values,
    double[] span,
    ColourRamp ramp,
    List<Marker> markers) {
  /**
   * The cells along the longer side. Between nodes the values are interpolated, as a probe's are.
   */
  private static final int CELLS = 140;

  /** More names than this would hide the map. */
  private static final int MAX_NAMED = 9;

  /** A named point. */
  public record Marker(String name, List<Double> at) {}

  /** Returns the width over the height as drawn. A thin strip is widened so that it can be seen. */
  public static double aspect(FieldGrid grid) {
    return Math.max(0.4, Math.min(4, grid.width() / grid.height()));
  }

  void render(Markup out) {
    Scale colours =
        new Scale(
            Axis.linear(label), DoubleStream.concat(Arrays.stream(values), Arrays.stream(span)), 0);
    out.open("figure", "class", "chart").element("figcaption", title);
    out.open("div", "class", "heat", "style", "--aspect:" + aspect(grid));
    out.open("svg", "class", "map", "role", "img", "aria-label", title);
    drawBands(out, colours);
    for (int axis = 0; axis < 2; axis++) {
      Scale along = new Scale(Axis.linear(""), DoubleStream.of(0, grid.size(axis)), 0);
      for (Scale.AxisTick tick : along.ticks(axis == 0 ? 4 : 3)) {
        if (axis == 0) {
          out.element(
              "text",
              tick.label(),
              "class",
              "x",
              "x",
              Plot.percent(tick.position()),
              "y",
              "100%",
              "dy",
              17);
        } else {
          out.element(
              "text",
              tick.label(),
              "class",
              "y",
              "x",
              -7,
              "y",
              Plot.percent(1 - tick.position()),
              "dy",
              4);
        }
      }
    }
    markers.forEach(marker -> draw(marker, out));
    out.close("svg");
    drawKey(out, colours);
    out.close("div")
        .element("div", label + ", over x and y. Dots mark the probes.", "class", "heat-label");
    out.close("figure").trusted("\n");
  }

  private void draw(Marker marker, Markup out) {
    double across = marker.at().get(0) / grid.width();
    double up = marker.at().get(1) / grid.height();
    String x = Plot.percent(across);
    String y = Plot.percent(1 - up);
    out.open("circle", "class", "probe", "cx", x, "cy", y, "r", 4)
        .element("title", marker.name())
        .close("circle");
    if (markers.size() <= MAX_NAMED) {
      boolean left = across > 0.8;
      out.element(
          "text",
          marker.name(),
          "class",
          left ? "probe last" : "probe",
          "x",
          x,
          "y",
          y,
          "dx",
          left ? -8 : 8,
          "dy",
          up > 0.9 ? 14 : -5);
    }
  }

  /** Each colour is one path, of a stroke for each run of cells. */
  private void drawBands(Markup out, Scale colours) {
    int columns = (int) Math.round(CELLS * Math.min(1, aspect(grid)));
    int rows = (int) Math.round(CELLS / Math.max(1, aspect(grid)));
    StringBuilder[] runs = new StringBuilder[ColourRamp.LEVELS];
    Arrays.setAll(runs, unused -> new StringBuilder());
    int[] levels = new int[columns];
    for (int row = 0; row < rows; row++) {
      double y = grid.height() * (1 - (row + 0.5) / rows);
      Arrays.setAll(levels, column -> level(colours, grid.width() * (column + 0.5) / columns, y));
      for (int start = 0, end = 1; start < columns; end++) {
        if (end == columns || levels[end] != levels[start]) {
          runs[levels[start]]
              .append('M')
              .append(start)
              .append(' ')
              .append(row)
              .append('h')
              .append(end - start);
          start = end;
        }
      }
    }
    out.open(
        "svg",
        "class",
        "bands",
        "viewBox",
        "0 -0.5 " + columns + " " + rows,
        "preserveAspectRatio",
        "none");
    List<String> palette = ramp.colours();
    for (int level = 0; level < runs.length; level++) {
      out.empty("path", "color", palette.get(level), "d", runs[level]);
    }
    out.close("svg");
  }

  private int level(Scale colours, double x, double y) {
    FieldGrid.Interpolation round = grid.interpolation(List.of(x, y));
    double value = 0;
    for (int k = 0; k < round.nodes().length; k++) {
      value += round.weights()[k] * values[round.nodes()[k]];
    }
    return Math.max(
        0, Math.min(ColourRamp.LEVELS - 1, (int) (colours.position(value) * ColourRamp.LEVELS)));
  }

  private void drawKey(Markup out, Scale colours) {
    out.open("svg", "class", "key");
    out.open(
        "svg",
        "class",
        "bands",
        "viewBox",
        "0 -0.5 1 " + ColourRamp.LEVELS,
        "preserveAspectRatio",
        "none");
    List<String> palette = ramp.colours();
    for (int level = 0; level < palette.size(); level++) {
      out.empty(
          "path", "color", palette.get(level), "d", "M0 " + (palette.size() - 1 - level) + "h1");
    }
    out.close("svg");
    for (Scale.AxisTick tick : colours.ticks(aspect(grid) > 2 ? 3 : 5)) {
      out.element(
          "text",
          tick.label(),
          "x",
          "100%",
          "dx",
          6,
          "y",
          Plot.percent(1 - tick.position()),
          "dy",
          4);
    }
    out.close("svg");
  }
}
