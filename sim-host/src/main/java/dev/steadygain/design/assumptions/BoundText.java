package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Quantity;
import java.math.RoundingMode;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Figures as a certificate's sentences give them. */
public final class BoundText {
  private BoundText() {}

  /** Returns a mean square's root with its unit; a bound is rounded to its safe side. */
  public static String rms(double meanSquare, int digits, RoundingMode mode, Quantity quantity) {
    return (NumberText.rounded(Math.sqrt(meanSquare), digits, mode) + " " + quantity.unit())
        .strip();
  }

  /**
   * Returns the roots of bounds on a block's mean square errors, by name where there are several.
   */
  static String errors(Block block, double[] squares) {
    return IntStream.range(0, squares.length)
        .filter(i -> Double.isFinite(squares[i]))
        .mapToObj(
            i ->
                rms(squares[i], 3, RoundingMode.CEILING, block.states().get(i))
                    + (squares.length > 1 ? " in " + block.names().get(i) : ""))
        .collect(Collectors.joining(", "));
  }

  public static String staysWithin(String name, Interval range) {
    return name
        + " stays between "
        + NumberText.brief(range.low())
        + " and "
        + NumberText.brief(range.high());
  }

  /** Returns an interval with its ends rounded to a twentieth of its width or less, in or out. */
  static Interval rounded(Interval span, boolean outwards) {
    double size =
        span.isFinite() ? span.width() : Math.min(Math.abs(span.low()), Math.abs(span.high()));
    if (!(size > 0 && Double.isFinite(size))) {
      return span;
    }
    double unit = Math.pow(10, Math.floor(Math.log10(size / 20)));
    return outwards
        ? new Interval(unit * Math.floor(span.low() / unit), unit * Math.ceil(span.high() / unit))
        : new Interval(unit * Math.ceil(span.low() / unit), unit * Math.floor(span.high() / unit));
  }
}
