package dev.steadygain.report;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The geometry of a series, in the data's own units. */
sealed interface SeriesGeometry {
  /** Returns the x values that the chart should make room for. */
  DoubleStream xValues();

  /** Returns the y values that the chart should make room for, between two x values. */
  DoubleStream yValues(double from, double to);

  /** A shape drawn from one curve. */
  sealed interface OfCurve extends SeriesGeometry {
    Curve curve();

    @Override
    default DoubleStream xValues() {
      return Arrays.stream(curve().x());
    }

    @Override
    default DoubleStream yValues(double from, double to) {
      return curve().within(from, to);
    }
  }

  record Polyline(Curve curve) implements OfCurve {}

  record Points(Curve curve) implements OfCurve {}

  record Stems(Curve curve) implements OfCurve {
    @Override
    public DoubleStream yValues(double from, double to) {
      return DoubleStream.concat(DoubleStream.of(0), curve.within(from, to));
    }
  }

  record Band(Curve lower, Curve upper) implements SeriesGeometry {
    public Band {
      if (lower.size() != upper.size()) {
        throw new IllegalArgumentException("the edges of a band must have the same rows");
      }
    }

    @Override
    public DoubleStream xValues() {
      return Arrays.stream(lower.x());
    }

    @Override
    public DoubleStream yValues(double from, double to) {
      return DoubleStream.concat(lower.within(from, to), upper.within(from, to));
    }
  }

  record Levels(double[] y) implements SeriesGeometry {
    @Override
    public DoubleStream xValues() {
      return DoubleStream.empty();
    }

    @Override
    public DoubleStream yValues(double from, double to) {
      return Arrays.stream(y);
    }
  }

  record Marks(double[] x) implements SeriesGeometry {
    @Override
    public DoubleStream xValues() {
      return Arrays.stream(x);
    }

    @Override
    public DoubleStream yValues(double from, double to) {
      return DoubleStream.empty();
    }
  }
}
