package dev.steadygain.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An axis fitted to its data: where a value falls, and which ticks to draw. */
final class Scale {
  /** A tick, at a fraction of the axis's length. */
  record AxisTick(double position, String label) {}

  // Keeps the span, and its padding, clear of overflow and of underflow.
  private static final double LARGEST = 1e307;
  private static final double SMALLEST = 1e-300;
  // A range narrower than this, relative to its values, is only rounding noise.
  private static final double RESOLUTION = 1e-13;

  private final boolean logarithmic;
  // On a logarithmic axis these are exponents of ten.
  private final double low;
  private final double high;

  /** Fits the axis's free ends to the values, leaving a margin that is a fraction of their span. */
  Scale(Axis axis, DoubleStream values, double margin) {
    logarithmic = axis.logarithmic;
    boolean fixedLow = axis.canShow(axis.min);
    boolean fixedHigh = axis.canShow(axis.max);
    DoubleSummaryStatistics data =
        DoubleStream.concat(values, DoubleStream.of(axis.min, axis.max))
            .filter(axis::canShow)
            .map(this::transform)
            .summaryStatistics();
    double from = data.getCount() == 0 ? 0 : data.getMin();
    double to = data.getCount() == 0 ? 1 : data.getMax();
    from = Math.max(-LARGEST, Math.min(LARGEST, fixedLow ? transform(axis.min) : from));
    to = Math.max(from, Math.min(LARGEST, fixedHigh ? transform(axis.max) : to));
    double size = Math.max(Math.abs(from), logarithmic ? 1 : 0);
    if (to - from <= Math.max(size * RESOLUTION, SMALLEST)) {
      double half = logarithmic || size < SMALLEST ? 1 : size / 100;
      low = fixedLow && !fixedHigh ? from : from - half;
      high = to + half;
    } else {
      low = fixedLow ? from : from - margin * (to - from);
      high = fixedHigh ? to : to + margin * (to - from);
    }
  }

  /** Returns 0 at the low end and 1 at the high end; not finite where the value has no place. */
  double position(double value) {
    return (transform(value) - low) / (high - low);
  }

  /** Returns round values along the axis, about as many as wanted. */
  List<AxisTick> ticks(int wanted) {
    // Data that ends at 9.999 still gets its tick at 10.
    double slack = (high - low) / 1000;
    List<BigDecimal> values =
        logarithmic ? logarithmicTicks(wanted) : evenTicks(low - slack, high + slack, wanted);
    List<String> labels = Numerals.labels(values);
    return IntStream.range(0, values.size())
        .mapToObj(i -> new AxisTick(position(values.get(i).doubleValue()), labels.get(i)))
        .toList();
  }

  private double transform(double value) {
    return logarithmic ? Math.log10(Math.max(value, 0)) : value;
  }

  private List<BigDecimal> logarithmicTicks(int wanted) {
    double decades = high - low;
    int stride = (int) Math.ceil(decades / (wanted + 1));
    int[] multiples = decades * 3 <= wanted ? new int[] {1, 2, 5} : new int[] {1};
    List<BigDecimal> ticks = new ArrayList<>();
    for (int exponent = (int) Math.floor(low); exponent <= high; exponent++) {
      for (int multiple : multiples) {
        BigDecimal tick = BigDecimal.valueOf(multiple, -exponent);
        double position = position(tick.doubleValue());
        if (exponent % stride == 0 && position > -1e-9 && position < 1 + 1e-9) {
          ticks.add(tick);
        }
      }
    }
    return ticks.size() >= 3 || decades > 2
        ? ticks
        : evenTicks(
            Math.max(Double.MIN_VALUE, Math.pow(10, low)),
            Math.min(Double.MAX_VALUE, Math.pow(10, high)),
            wanted);
  }

  /** Works in decimals, so that a label is never 0.30000000000000004. */
  private static List<BigDecimal> evenTicks(double low, double high, int wanted) {
    BigDecimal from = BigDecimal.valueOf(low);
    BigDecimal to = BigDecimal.valueOf(high);
    BigDecimal step =
        roundStep(to.subtract(from).divide(BigDecimal.valueOf(wanted), MathContext.DECIMAL32));
    List<BigDecimal> ticks = new ArrayList<>();
    BigDecimal tick = from.divide(step, 0, RoundingMode.CEILING).multiply(step);
    for (; tick.compareTo(to) <= 0; tick = tick.add(step)) {
      ticks.add(tick);
    }
    return ticks;
  }

  private static BigDecimal roundStep(BigDecimal rough) {
    int exponent = rough.precision() - rough.scale() - 1;
    double mantissa = rough.scaleByPowerOfTen(-exponent).doubleValue();
    if (mantissa > 7) {
      return BigDecimal.valueOf(1, -exponent - 1);
    }
    return BigDecimal.valueOf(mantissa > 3 ? 5 : mantissa > 1.4 ? 2 : 1, -exponent);
  }
}
