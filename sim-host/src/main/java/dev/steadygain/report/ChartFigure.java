package dev.steadygain.report;

/** Lays a chart out as an HTML figure, whose title and legend wrap to fit the screen. */
final class ChartFigure {
  private ChartFigure() {}

  static void render(Chart chart, Markup out, Palette palette) {
    Plot plot = new Plot(chart);
    out.open("figure", "class", "chart").element("figcaption", chart.title);
    out.open("ul", "class", "legend");
    for (LegendEntry entry : LegendEntry.of(chart)) {
      out.open("li");
      out.open("svg", "width", LegendEntry.SWATCH_WIDTH, "height", LegendEntry.SWATCH_HEIGHT);
      entry.drawSwatch(out, palette);
      out.close("svg").text(entry.name()).close("li");
    }
    out.close("ul");
    out.open("div", "class", "axes", "style", "--left:" + plot.leftMargin() + "px");
    out.element("div", chart.y.label, "class", "y-label");
    out.open("svg", "class", "plot", "role", "img", "aria-label", chart.title);
    plot.draw(out, palette);
    out.close("svg").element("div", chart.x.label, "class", "x-label");
    out.close("div").close("figure").trusted("\n");
  }
}
