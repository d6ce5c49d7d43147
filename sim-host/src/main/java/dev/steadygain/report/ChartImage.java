package dev.steadygain.report;

/** Lays a chart out as an SVG file of fixed size, on a card that reads on any background. */
final class ChartImage {
  private static final int WIDTH = 880;
  private static final int PLOT_HEIGHT = 300;
  private static final int PADDING = 20;
  private static final int ROW = 20;

  private ChartImage() {}

  static String render(Chart chart) {
    Palette palette = new Palette();
    Markup body = new Markup();
    body.element("text", chart.title, "class", "heading", "x", PADDING, "y", 30);
    int top = drawLegend(chart, body, palette) + ROW + 6;
    int height = top + PLOT_HEIGHT + 52;

    Plot plot = new Plot(chart);
    int left = PADDING + 14 + plot.leftMargin();
    int width = WIDTH - left - PADDING - 4;
    body.open("svg", "class", "plot", "x", left, "y", top, "width", width, "height", PLOT_HEIGHT);
    plot.draw(body, palette);
    body.close("svg");
    body.element("text", chart.x.label, "class", "x", "x", left + width / 2, "y", height - 14);
    String upright = translate(PADDING + 10, top + PLOT_HEIGHT / 2) + " rotate(-90)";
    body.element("text", chart.y.label, "class", "x", "transform", upright);
    return onCard(chart.title, body, height);
  }

  /** Returns the top of the legend's last row. */
  private static int drawLegend(Chart chart, Markup out, Palette palette) {
    int x = PADDING;
    int y = 42;
    for (LegendEntry entry : LegendEntry.of(chart)) {
      int textStart = LegendEntry.SWATCH_WIDTH + 6;
      int width = textStart + Plot.CHARACTER_PIXELS * entry.name().length() + 16;
      if (x > PADDING && x + width > WIDTH) {
        x = PADDING;
        y += ROW;
      }
      out.open("g", "transform", translate(x, y));
      entry.drawSwatch(out, palette);
      out.element("text", entry.name(), "x", textStart, "y", 10).close("g");
      x += width;
    }
    return y;
  }

  private static String onCard(String title, Markup body, int height) {
    return new Markup()
        .trusted("<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\"")
        .trusted(" width=\"" + WIDTH + "\" height=\"" + height + "\"")
        .trusted(" viewBox=\"0 0 " + WIDTH + " " + height + "\">")
        .element("title", title)
        .element("style", ReportFiles.stylesheet("chart.css"))
        .empty(
            "rect",
            "class",
            "card",
            "x",
            0.5,
            "y",
            0.5,
            "width",
            WIDTH - 1,
            "height",
            height - 1,
            "rx",
            8)
        .trusted(body.toString())
        .trusted("</svg>\n")
        .toString();
  }

  private static String translate(int x, int y) {
    return "translate(" + x + " " + y + ")";
  }
}
