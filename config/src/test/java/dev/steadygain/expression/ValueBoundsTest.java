package dev.steadygain.expression;

import static dev.steadygain.expression.ExpressionParser.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueBoundsTest {
  private static final List<String> VARIABLES = List.of("x", "y");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x + 0.2*tanh(x)       | -Infinity | Infinity | -1        | -0.8
          -x + 3*tanh(x)         | -Infinity | Infinity | -1        | 2
          atan(x)                | -Infinity | Infinity | 0         | 1
          tanh(x)                | -Infinity | Infinity | 0         | 1
          x + x^3/3              | -Infinity | Infinity | 1         | Infinity
          x + x^3/3              | -1        | 2        | 1         | 5
          -9.81*sin(x) - 0.2*y   | -Infinity | Infinity | -9.81     | 9.81
          -x + exp(-y)*sin(x)    | -Infinity | Infinity | -2        | 0
          x - x^3                | -Infinity | Infinity | -Infinity | 1
          -0.5*x*abs(x)          | -Infinity | Infinity | -Infinity | 0
          -x*abs(x)              | -3        | 2        | -6        | 0
          abs(x)*x               | -3        | 2        | 0         | 6
          min(max(2*x, -1), 1)   | -Infinity | Infinity | 0         | 2
          x/(1 + x^2)            | -5        | 5        | -0.125    | 1
          x*exp(-x)              | 0         | 10       | -0.1353352832366127 | 1
          1/(1 + exp(-x))        | -Infinity | Infinity | 0         | 0.25
          sqrt(x)                | 0         | 4        | 0.25      | Infinity
          asin(x)                | -0.6      | 0        | 1         | 1.25
          hypot(x, y)            | -1        | 1        | -1        | 1
          mod(2*x, 5)            | 0         | 2        | 2         | 2
          x + floor(x)           | 1         | 1.9      | 1         | 1
          if(x > 0, 3*x, x)      | 1         | 2        | 3         | 3
          if(y > 1, 3*x, x)      | -1        | 2        | 1         | 3
          """)
  void slopeBoundsAreExactForTheUsualForms(
      String text, double from, double to, double low, double high) {
    Interval slope =
        ValueBounds.of(
            parse(text).derivative("x"),
            name ->
                name.equals("x")
                    ? new Interval(from, to)
                    : new Interval(0, Double.POSITIVE_INFINITY));
    assertThat(slope.low()).isLessThanOrEqualTo(low).isCloseTo(low, within(1e-9));
    assertThat(slope.high()).isGreaterThanOrEqualTo(high).isCloseTo(high, within(1e-9));
  }

  @Test
  void boundsHoldTheSampledValuesSlopesAndCurvaturesOfRandomFormulas() {
    RandomExpressions random = new RandomExpressions(3);
    int finite = 0;
    for (int i = 0; i < 400; i++) {
      Expression function = random.next(3);
      Interval xs = random.range();
      Interval ys = random.range();
      Function<String, Interval> ranges = name -> name.equals("x") ? xs : ys;
      if (!RandomExpressions.isPlainlyDefined(function, ranges)) {
        continue;
      }
      Expression slope = function.derivative("x");
      for (Expression part : List.of(function, slope, slope.derivative("x"))) {
        Interval bounds = new ValueBounds(part).over(ranges, false);
        finite += bounds.isFinite() ? 1 : 0;
        for (int k = 0; k < 20; k++) {
          assertHolds(bounds, part, random.within(xs), random.within(ys));
        }
      }
    }
    assertThat(finite).as("bounds that could have failed").isGreaterThan(400);
  }

  /**
   * The true value lies in its own tight enclosure, which rounding may widen, so the two must meet.
   */
  private static void assertHolds(Interval bounds, Expression part, double x, double y) {
    Interval exact = Enclosure.of(part, name -> Interval.point(name.equals("x") ? x : y));
    double value = RandomExpressions.at(part, x, y);
    double rounding = exact.width() + 1e-9 * (1 + Math.abs(value));
    if (Double.isFinite(value)
        && (value < bounds.low() - rounding || value > bounds.high() + rounding)) {
      throw new AssertionError(
          "%s is %s at %s, %s, outside %s".formatted(part.text(), value, x, y, bounds));
    }
  }

  @Test
  void aFactorThatUnderflowsIsNotTakenForZero() {
    Interval far = new Interval(800, 900);
    for (String one : List.of("exp(-x)*exp(x)", "x^(-200)*x^200", "(1/x)^200*x^200")) {
      assertThat(new ValueBounds(parse(one)).over(name -> far, false).contains(1)).as(one).isTrue();
    }
  }

  @Test
  void aNarrowSpikeIsNotMissed() {
    Expression spike = parse("x/1000 + exp(-(1e6*(x - 0.3))^2)");
    assertThat(ValueBounds.of(spike, name -> new Interval(-1, 1)).high())
        .isCloseTo(1.0003, within(1e-9));
  }

  @Test
  void aCornerHasNoBoundOnItsCurvature() {
    Expression curvature = parse("abs(x)").derivative("x").derivative("x");
    assertThat(ValueBounds.of(curvature, name -> new Interval(-1, 1)).isFinite()).isFalse();
    assertThat(ValueBounds.of(curvature, name -> new Interval(1, 2))).isEqualTo(Interval.point(0));
  }

  /** A proof rests on this: no two values differ by more than the bound on the slope allows. */
  @Test
  void aBoundOnTheSlopeHoldsBetweenAnyTwoPointsThoughTheFormulaMayJump() {
    RandomExpressions random = new RandomExpressions(5);
    int compared = 0;
    for (int i = 0; i < 4000; i++) {
      Expression function = random.next(3);
      Interval xs = random.range();
      double y = random.within(new Interval(-2, 2));
      Function<String, Interval> ranges = name -> name.equals("x") ? xs : Interval.point(y);
      Interval slope = Enclosure.of(function.derivative("x"), ranges);
      if (slope.isFinite() && RandomExpressions.isPlainlyDefined(function, ranges)) {
        Interval a = Interval.point(random.within(xs));
        Interval b = Interval.point(random.within(xs));
        Interval rise =
            Enclosure.of(function, name -> name.equals("x") ? b : Interval.point(y))
                .minus(Enclosure.of(function, name -> name.equals("x") ? a : Interval.point(y)));
        Interval excess = rise.minus(slope.times(b.minus(a)));
        assertThat(excess.abs().low())
            .as("%s from %s to %s at y = %s", function, a, b, y)
            .isLessThan(1e-12 * (1 + rise.abs().low()));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(2000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sign(x)",
        "floor(x)",
        "mod(x, 7)",
        "x > 0",
        "if(x < 0, x, x + 1)",
        "atan2(x, -1)",
        "x < 0 or x > 9"
      })
  void aJumpHasNoBoundOnItsSlope(String text) {
    Expression slope = parse(text).derivative("x");
    assertThat(ValueBounds.of(slope, name -> new Interval(-0.5, 0.5))).isEqualTo(Interval.WHOLE);
    assertThat(ValueBounds.of(slope, name -> new Interval(0.1, 0.5)).isFinite()).isTrue();
  }

  @Test
  void arithmeticEnclosesTheExactResult() {
    Random random = new Random(4);
    for (int i = 0; i < 2000; i++) {
      double a = random.nextGaussian();
      double b = Math.exp(10 * random.nextGaussian());
      BigDecimal exactA = new BigDecimal(a);
      BigDecimal exactB = new BigDecimal(b);
      assertEncloses(Interval.point(a).plus(Interval.point(b)), exactA.add(exactB));
      assertEncloses(Interval.point(a).times(Interval.point(b)), exactA.multiply(exactB));
      assertEncloses(
          Interval.point(a).reciprocal(), BigDecimal.ONE.divide(exactA, new MathContext(80)));
    }
    assertThat(new Interval(1, 2).times(new Interval(-3, 0.5))).isEqualTo(new Interval(-6, 1));
  }

  private static void assertEncloses(Interval bounds, BigDecimal exact) {
    assertThat(exact).isBetween(new BigDecimal(bounds.low()), new BigDecimal(bounds.high()));
    assertThat(bounds.high()).isLessThanOrEqualTo(Math.nextUp(bounds.low()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x + 1/x            | -1 | 1 | 1/x
          x + 1/x            | 1  | 2 |
          2*log(x)           | 0  | 1 | log(x)
          sqrt(x)            | 0  | 1 |
          sqrt(x - 1)        | 0  | 2 | sqrt(x - 1)
          tan(x)             | 1  | 2 | tan(x)
          tan(x)             | -1 | 1 |
          x^1.5              | -1 | 1 | x^1.5
          x^(-2)             | -1 | 1 | x^(-2)
          1/(x^2 - x + 1)    | -9 | 9 |
          x/exp(x)           | -Infinity | Infinity |
          asin(x)            | -1 | 1 |
          acos(2*x)          | 0  | 1 | acos(2*x)
          mod(1, x)          | -1 | 1 | mod(1, x)
          if(x > 0, log(x), 0) | -1 | 1 |
          if(y > 0, log(x), 0) | -1 | 1 | log(x)
          if(x < 2, log(x), 0) | -1 | 1 | log(x)
          """)
  void findsThePartThatIsUndefinedOverARange(
      String text, double from, double to, @Nullable String part) {
    assertThat(
            DomainCheck.undefinedPart(parse(text), VARIABLES, name -> new Interval(from, to))
                .map(Expression::text))
        .isEqualTo(Optional.ofNullable(part));
  }
}
