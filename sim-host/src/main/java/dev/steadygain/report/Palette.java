package dev.steadygain.report;

import dev.steadygain.report.Series.Style;
import java.util.HashMap;
import java.util.Map;

/** Hands out the colours of chart.css to names, in the order that they first appear. */
final class Palette {
  private static final int COLOURS = 10;

  private final Map<String, Integer> assigned = new HashMap<>();

  /** Returns the CSS classes that give the series its colour and dashes. */
  String classes(Series series) {
    return colour(series) + (series.has(Style.DASHED) ? " dashed" : "");
  }

  private String colour(Series series) {
    if (series.has(Style.MUTED)) {
      return "muted";
    }
    if (series.has(Style.INK)) {
      return "ink";
    }
    return "c" + assigned.computeIfAbsent(series.colourName, name -> assigned.size() % COLOURS);
  }
}
