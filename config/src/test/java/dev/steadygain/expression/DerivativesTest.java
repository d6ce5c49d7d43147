package dev.steadygain.expression;

import static dev.steadygain.expression.ExpressionParser.parse;
import static dev.steadygain.expression.RandomExpressions.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DerivativesTest {
  private static final double STEP = 1e-5;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(x*y)",
        "cos(2*x)",
        "tan(x/2)",
        "atan(3*x)",
        "tanh(x - y)",
        "exp(-x^2)",
        "log(1 + x^2)",
        "sqrt(3 + x)",
        "abs(x)",
        "x^3",
        "2^x",
        "(3 + x)^x",
        "y/x",
        "x/y",
        "min(x, y*x^2)",
        "max(x, -x, 1)",
        "x*abs(x)",
        "-0.3*x*abs(x)",
        "-x*abs(x)",
        "abs(x - y)*(x - y)",
        "y*x*abs(x)",
        "3/(2 + exp(y*x))",
        "y/(exp(x) + 1)",
        "x/(1 + exp(x))",
        "asin(x/3)",
        "acos(x*y/3)",
        "atan2(x, y)",
        "atan2(y*x^2, x)",
        "hypot(x, y)",
        "hypot(x, y, x^2)",
        "x*hypot(x, 2*x)",
        "mod(3*x, y)",
        "mod(y, x + 2)",
        "x*floor(x) + sign(x)",
        "clamp(x^2, 0.1, 3)",
        "if(x > 0 and y > 0, log(x), x^3)"
      })
  void firstAndSecondDerivativesMatchFiniteDifferences(String text) {
    Expression function = parse(text);
    for (Expression order : List.of(function, function.derivative("x"))) {
      for (double x : new double[] {-1.7, -0.4, 0.3, 2.1}) {
        assertThat(at(order.derivative("x"), x, 0.8))
            .as("%s at %s", order.text(), x)
            .isCloseTo(difference(order, x, 0.8, STEP), within(1e-6));
      }
    }
  }

  @Test
  void derivativesOfRandomFormulasMatchFiniteDifferences() {
    RandomExpressions random = new RandomExpressions(2);
    Interval range = new Interval(-3, 3);
    int compared = 0;
    for (int i = 0; i < 3000; i++) {
      Expression function = random.next(4);
      double x = random.within(range);
      double y = random.within(range);
      double fine = difference(function, x, y, STEP);
      double tolerance = 1e-6 * (1 + Math.abs(fine) + Math.abs(at(function, x, y)));
      Function<String, Interval> near =
          name -> name.equals("x") ? new Interval(x - 2 * STEP, x + 2 * STEP) : Interval.point(y);
      Expression slope = function.derivative("x");
      // Beside a corner or a pole the differences themselves say nothing.
      boolean smooth =
          RandomExpressions.isPlainlyDefined(function, near)
              && Enclosure.of(slope.derivative("x"), near).magnitude() < 1e3;
      if (smooth && Math.abs(difference(function, x, y, 2 * STEP) - fine) < tolerance) {
        assertThat(at(slope, x, y))
            .as("%s at %s, %s", function.text(), x, y)
            .isCloseTo(fine, within(tolerance));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(1500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x*hypot(x, y)",
        "x*sqrt(x^2 + y^2)",
        "sqrt(max(x - 1, 0))",
        "max(x - 1, 0)^0.5",
        "acos(clamp(x + 2, -1, 1))",
        "atan2(x, y)",
        "if(x > 0, log(x), 1)"
      })
  void aSlopeAtRestIsZeroRatherThanNaN(String text) {
    assertThat(at(parse(text).derivative("x"), 0, 0)).isZero();
  }

  @Test
  void partsThatAreSharedAreWorkedOnOnce() {
    // As a tree this has 2^40 leaves. Each step is the identity, and so is the whole.
    Expression doubled = Expression.named("x");
    for (int i = 0; i < 40; i++) {
      doubled = doubled.plus(doubled).times(Expression.of(0.5));
    }
    Expression slope = doubled.apply(MathFunction.SIN).derivative("x");
    assertThat(at(slope.substitute(Map.of("x", parse("2*y"))), 0, 0.25))
        .isEqualTo(Elementary.cos(0.5));
    assertThat(Enclosure.of(slope, name -> Interval.point(0))).isEqualTo(Interval.point(1));
    assertThat(slope.text()).hasSizeLessThan(2000);
    assertThat(at(parse(slope.text(), ExpressionParser.Syntax.GENERATED), 0.5, 0))
        .isEqualTo(Elementary.cos(0.5));
  }

  @Test
  void splitsASumIntoSlopesCurveAndOffset() {
    List<String> states = List.of("x", "y");
    Expression sum = parse("-(2*x - y/4) + 3*(sin(x) + t) - x*0.5");
    LinearSplit split = LinearSplit.of(sum, states);
    assertThat(split.slopes()).containsExactly(-2.5, 0.25);
    assertThat(split.curved().text()).isEqualTo("3*sin(x)");
    assertThat(split.offset().text()).isEqualTo("3*t");
    assertThat(at(split.joined(states), 0.7, 1.9)).isCloseTo(at(sum, 0.7, 1.9), within(1e-14));
    assertThat(LinearSplit.of(parse("x*y"), states).isLinear()).isFalse();
    assertThat(LinearSplit.of(parse("x - y + sin(t)"), states).isLinear()).isTrue();
  }

  @Test
  void invertsRisingAndFallingFunctions() {
    assertThat(Inverse.of(x -> x * x * x, 8, -10, 10)).isCloseTo(2, within(1e-14));
    assertThat(Inverse.of(x -> Math.exp(-x), 0.5, -10, 10)).isCloseTo(Math.log(2), within(1e-14));
    assertThat(Inverse.of(Math::log, 0, -1, 10)).isCloseTo(1, within(1e-14));
    assertThat(Inverse.of(Math::tanh, 2, -1, 1)).isCloseTo(1, within(1e-14));
  }

  private static double difference(Expression function, double x, double y, double step) {
    return (at(function, x + step, y) - at(function, x - step, y)) / (2 * step);
  }
}
