package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.expression.NumberText;
import java.util.List;

/** Reads and checks the points of a [table.NAME]. */
final class TableReader {
  private static final int MAX_POINTS = 10_000;
  static final List<String> KEYS = List.of("x", "y", "file");

  record Breakpoints(double[] x, double[] y) {}

  private TableReader() {}

  static Breakpoints listed(SectionReader fields) {
    fields.section().allowOnly(KEYS);
    for (String key : List.of("x", "y")) {
      if (!fields.has(key)) {
        throw fields.error(
            key,
            "is missing. Give the points as x = [0, 0.5, 1] and y = [2.8, 3.7, 4.2], or as file ="
                + " \"points.csv\".");
      }
    }
    Breakpoints points = new Breakpoints(fields.numbers("x"), fields.numbers("y"));
    if (points.x().length != points.y().length) {
      throw fields.error(
          "y",
          "has "
              + points.y().length
              + " numbers, but x has "
              + points.x().length
              + ". Give one y for each x.");
    }
    return checked(fields.section(), "x", points);
  }

  static Breakpoints checked(Section table, String key, Breakpoints points) {
    double[] x = points.x();
    if (x.length < 2 || x.length > MAX_POINTS) {
      throw table.error(
          key,
          "has "
              + x.length
              + (x.length == 1 ? " point" : " points")
              + ". Give from 2 to "
              + MAX_POINTS
              + ".");
    }
    for (int i = 1; i < x.length; i++) {
      if (!(x[i] > x[i - 1])) {
        throw table.error(
            key,
            "is not sorted: x = "
                + NumberText.exact(x[i])
                + " follows "
                + NumberText.exact(x[i - 1])
                + ". Put the points in order of rising x, with no x twice.");
      }
      if (!(Math.abs(points.y()[i] - points.y()[i - 1]) <= 1e30 * (x[i] - x[i - 1]))) {
        throw table.error(
            key,
            "has a slope above 1e30 at x = "
                + NumberText.exact(x[i])
                + ". Move the points further apart.");
      }
    }
    return points;
  }
}
