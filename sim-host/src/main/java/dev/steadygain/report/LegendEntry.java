package dev.steadygain.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;

/** A name in a legend, with the series that go by it. */
record LegendEntry(String name, List<Series> series) {
  static final int SWATCH_WIDTH = 24;
  static final int SWATCH_HEIGHT = 12;

  static List<LegendEntry> of(Chart chart) {
    return chart.series.stream()
        .filter(series -> !series.name.isEmpty())
        .filter(
            series ->
                !(series.shape instanceof SeriesGeometry.Marks marks && marks.x().length == 0))
        .collect(groupingBy(series -> series.name, LinkedHashMap::new, toList()))
        .entrySet()
        .stream()
        .map(entry -> new LegendEntry(entry.getKey(), entry.getValue()))
        .toList();
  }

  /** Draws a small sample of each series, one over the other, at the origin. */
  void drawSwatch(Markup out, Palette palette) {
    for (Series one : series) {
      out.open("g", "class", palette.classes(one));
      if (one.shape instanceof SeriesGeometry.Band) {
        out.empty("path", "class", "band", "d", "M0 0H24V12H0");
      } else if (one.shape instanceof SeriesGeometry.Stems) {
        out.empty("path", "class", "stems", "d", "M6 12V1M12 12V5M18 12V8");
      } else if (one.shape instanceof SeriesGeometry.Marks) {
        out.empty("path", "class", "flags", "d", "M18 1V11");
      } else if (!(one.shape instanceof SeriesGeometry.Points)) {
        out.empty("path", "class", "line", "d", "M1 6H23");
      }
      if (one.shape instanceof SeriesGeometry.Points || one.has(Series.Style.MARKERS)) {
        out.empty("path", "class", "dots", "d", "M12 6h.01");
      }
      out.close("g");
    }
  }
}
