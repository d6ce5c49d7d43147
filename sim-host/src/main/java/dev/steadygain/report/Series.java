package dev.steadygain.report;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One named thing on a chart. Immutable: data is copied, and each style returns a new series.
 *
 * <p>The name picks the colour, the same all over a page. Series of one chart that share a name
 * share an entry in the legend, and an empty name has none. NaN leaves a gap. Long lines and bands
 * are decimated.
 */
public final class Series {
  enum Style {
    DASHED,
    MARKERS,
    MUTED,
    INK
  }

  final String name;
  final String colourName;
  final SeriesGeometry shape;
  private final Set<Style> styles;

  private Series(String name, String colourName, SeriesGeometry shape, Set<Style> styles) {
    this.name = name;
    this.colourName = colourName;
    this.shape = shape;
    this.styles = styles;
  }

  private static Series of(String name, SeriesGeometry shape) {
    return new Series(name, name, shape, Set.of());
  }

  /** Returns a line through the points. */
  public static Series line(String name, double[] x, double[] y) {
    Curve curve = new Curve(x, y);
    return curve.needsDecimating()
        ? line(name, curve.decimated())
        : of(name, new SeriesGeometry.Polyline(curve));
  }

  /** Returns a line through the rows added so far. */
  public static Series line(String name, Decimator rows) {
    return of(name, new SeriesGeometry.Polyline(rows.curve()));
  }

  /** Returns a dot for each point, or a line where there are too many to tell apart. */
  public static Series points(String name, double[] x, double[] y) {
    Curve curve = new Curve(x, y);
    return curve.needsDecimating()
        ? line(name, curve.decimated())
        : of(name, new SeriesGeometry.Points(curve));
  }

  /** Returns a dot for each row, or a line where there are too many to tell apart. */
  public static Series points(String name, Decimator rows) {
    return rows.exact() ? of(name, new SeriesGeometry.Points(rows.curve())) : line(name, rows);
  }

  /** Returns the area between two curves. An infinite edge runs off the chart. */
  public static Series band(String name, double[] x, double[] lower, double[] upper) {
    Curve below = new Curve(x, lower);
    Curve above = new Curve(x, upper);
    return below.needsDecimating()
        ? band(name, below.decimated(), above.decimated())
        : of(name, new SeriesGeometry.Band(below, above));
  }

  /** Returns the area between two curves, whose decimators were given the same rows. */
  public static Series band(String name, Decimator lower, Decimator upper) {
    return of(name, new SeriesGeometry.Band(lower.lowerEnvelope(), upper.upperEnvelope()));
  }

  /** Returns a thin bar from zero to each point, as for an autocorrelation. */
  public static Series stems(String name, double[] x, double[] y) {
    return of(name, new SeriesGeometry.Stems(new Curve(x, y)));
  }

  /** Returns horizontal reference lines across the chart. */
  public static Series levels(String name, double... y) {
    return of(name, new SeriesGeometry.Levels(y.clone()));
  }

  /** Returns marks at x positions, such as the times of faults. */
  public static Series marks(String name, double... x) {
    return of(name, new SeriesGeometry.Marks(x.clone()));
  }

  /** Returns marks at the rows whose y is above zero. Add every row: 1 if marked, else 0. */
  public static Series marks(String name, Decimator rows) {
    Curve flags = rows.curve();
    return marks(
        name,
        IntStream.range(0, flags.size())
            .filter(i -> flags.y()[i] > 0)
            .mapToDouble(i -> flags.x()[i])
            .toArray());
  }

  /** Draws a line or levels dashed. */
  public Series dashed() {
    return with(Style.DASHED);
  }

  /** Draws a dot at each point of a line. */
  public Series withMarkers() {
    return with(Style.MARKERS);
  }

  /** Draws in grey, for background such as a raw signal. */
  public Series muted() {
    return with(Style.MUTED);
  }

  /** Draws in the colour of text, for a reference such as the truth. */
  public Series inked() {
    return with(Style.INK);
  }

  /** Takes the colour of another name, as a filter's bound takes the filter's. */
  public Series colouredAs(String otherName) {
    return new Series(name, otherName, shape, styles);
  }

  boolean has(Style style) {
    return styles.contains(style);
  }

  private Series with(Style style) {
    Set<Style> more = EnumSet.of(style);
    more.addAll(styles);
    return new Series(name, colourName, shape, more);
  }
}
