package dev.steadygain.report;

import java.util.Arrays;

/** Turns series into SVG paths, on a grid of whole numbers that is finer than any screen. */
final class SvgPaths {
  /** Up to this many points, dots are drawn large. */
  static final int SPARSE = 150;

  private static final int WIDTH = 8000;
  private static final int HEIGHT = 3000;
  static final String VIEW_BOX = "0 0 " + WIDTH + " " + HEIGHT;

  // Browsers drop paths that reach very far, so what is clipped anyway is pulled in to here.
  private static final double REACH = 50;
  // A line this many chart heights long is noise, and reads better thin.
  private static final double BUSY = 60;

  private final Scale x;
  private final Scale y;
  private final Markup out;
  private final StringBuilder path = new StringBuilder();

  SvgPaths(Scale x, Scale y, Markup out) {
    this.x = x;
    this.y = y;
    this.out = out;
  }

  void draw(Series series) {
    if (series.shape instanceof SeriesGeometry.Polyline line) {
      line(line.curve());
      if (series.has(Series.Style.MARKERS)) {
        dots(line.curve());
      }
    } else if (series.shape instanceof SeriesGeometry.Points points) {
      dots(points.curve());
    } else if (series.shape instanceof SeriesGeometry.Stems stems) {
      stems(stems.curve());
    } else if (series.shape instanceof SeriesGeometry.Band band) {
      band(band.lower(), band.upper());
    } else if (series.shape instanceof SeriesGeometry.Levels levels) {
      levels(levels.y());
    } else if (series.shape instanceof SeriesGeometry.Marks marks) {
      marks(marks.x());
    }
  }

  private void line(Curve curve) {
    double travel = 0;
    for (int i = 0; i < curve.size(); i++) {
      if (!placed(curve, i)) {
        continue;
      }
      boolean joined = placed(curve, i - 1);
      to(joined ? 'L' : 'M', curve, i);
      if (joined) {
        travel += Math.min(1, Math.abs(y.position(curve.y()[i]) - y.position(curve.y()[i - 1])));
      }
    }
    finish(travel > BUSY ? "line busy" : "line");
    // A point between two gaps has no line to show it.
    for (int i = 0; i < curve.size(); i++) {
      if (placed(curve, i) && !placed(curve, i - 1) && !placed(curve, i + 1)) {
        dot(curve, i);
      }
    }
    finish("dots fine");
  }

  private void dots(Curve curve) {
    for (int i = 0; i < curve.size(); i++) {
      if (placed(curve, i)) {
        dot(curve, i);
      }
    }
    finish(curve.size() > SPARSE ? "dots fine" : "dots");
  }

  /** A stroke of no length with round caps stays round however the chart is stretched. */
  private void dot(Curve curve, int i) {
    to('M', curve, i);
    path.append("h.1");
  }

  private void stems(Curve curve) {
    for (int i = 0; i < curve.size(); i++) {
      if (placed(curve, i)) {
        to('M', curve, i);
        path.append('V').append(down(0));
      }
    }
    finish(curve.size() > SPARSE / 2 ? "line" : "stems");
  }

  private void band(Curve lower, Curve upper) {
    int start = 0;
    for (int end = 0; end <= lower.size(); end++) {
      if (end < lower.size()
          && Double.isFinite(x.position(lower.x()[end]))
          && !Double.isNaN(lower.y()[end])
          && !Double.isNaN(upper.y()[end])) {
        continue;
      }
      for (int i = start; i < end; i++) {
        to(i == start ? 'M' : 'L', upper, i);
      }
      for (int i = end - 1; i >= start; i--) {
        to('L', lower, i);
      }
      start = end + 1;
    }
    finish("band");
  }

  private void levels(double[] values) {
    for (double value : values) {
      if (Double.isFinite(y.position(value))) {
        path.append("M0 ").append(down(value)).append('H').append(WIDTH);
      }
    }
    finish("line level");
  }

  private void marks(double[] values) {
    long[] columns =
        Arrays.stream(values)
            .filter(value -> Double.isFinite(x.position(value)))
            .mapToLong(this::across)
            .distinct()
            .toArray();
    // Many full-height rules would hide the data, so those keep only their flags.
    if (columns.length <= SPARSE) {
      verticals(columns, HEIGHT, "rules");
    }
    verticals(columns, HEIGHT / 30, "flags");
  }

  private void verticals(long[] columns, int length, String classes) {
    for (long column : columns) {
      path.append('M').append(column).append(" 0V").append(length);
    }
    finish(classes);
  }

  private boolean placed(Curve curve, int i) {
    return i >= 0
        && i < curve.size()
        && Double.isFinite(x.position(curve.x()[i]))
        && Double.isFinite(y.position(curve.y()[i]));
  }

  private void to(char command, Curve curve, int i) {
    path.append(command).append(across(curve.x()[i])).append(' ').append(down(curve.y()[i]));
  }

  private long across(double value) {
    return Math.round(WIDTH * withinReach(x.position(value)));
  }

  private long down(double value) {
    return Math.round(HEIGHT * withinReach(1 - y.position(value)));
  }

  private static double withinReach(double position) {
    return Math.max(-REACH, Math.min(REACH, position));
  }

  private void finish(String classes) {
    if (!path.isEmpty()) {
      out.empty("path", "class", classes, "d", path);
      path.setLength(0);
    }
  }
}
