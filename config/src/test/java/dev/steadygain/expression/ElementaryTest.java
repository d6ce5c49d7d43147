package dev.steadygain.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ElementaryTest {
  private static final int SAMPLES = 40_000;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * A function, its yardstick, the largest argument tried, and the ulps by which they may differ.
   */
  record Case(
      String name,
      DoubleUnaryOperator ours,
      DoubleUnaryOperator strict,
      double reach,
      double ulps) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Case> cases() {
    return List.of(
        new Case("sin", Elementary::sin, StrictMath::sin, 1e8, 2),
        new Case("cos", Elementary::cos, StrictMath::cos, 1e8, 2),
        new Case("tan", Elementary::tan, StrictMath::tan, 1e8, 4),
        new Case("atan", Elementary::atan, StrictMath::atan, 1e20, 2),
        new Case("asin", Elementary::asin, StrictMath::asin, 1, 4),
        new Case("acos", Elementary::acos, StrictMath::acos, 1, 4),
        new Case(
            "atan2 ahead", y -> Elementary.atan2(y, 0.7), y -> StrictMath.atan2(y, 0.7), 1e20, 3),
        new Case(
            "atan2 behind",
            y -> Elementary.atan2(y, -3),
            y -> StrictMath.atan2(y + 0.0, -3),
            1e20,
            3),
        new Case(
            "atan2 across", x -> Elementary.atan2(-2, x), x -> StrictMath.atan2(-2, x), 1e20, 3),
        new Case(
            "hypot", x -> Elementary.hypot(x, x / 3), x -> StrictMath.hypot(x, x / 3), 1e300, 2),
        new Case("tanh", Elementary::tanh, StrictMath::tanh, 100, 4),
        new Case("exp", Elementary::exp, StrictMath::exp, 800, 2),
        new Case("expm1", Elementary::expm1, StrictMath::expm1, 800, 2),
        new Case("log", Elementary::log, StrictMath::log, 1e300, 2));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void agreesWithStrictMathToAFewUlps(Case function) {
    Random random = new Random(1);
    double worst = 0;
    for (int i = 0; i < SAMPLES; i++) {
      double size =
          switch (i % 3) {
            case 0 -> 4;
            case 1 -> function.reach();
            default -> Math.pow(function.reach(), random.nextDouble(-1, 1));
          };
      double x = size * random.nextDouble(-1, 1);
      worst =
          Math.max(
              worst, ulps(function.ours().applyAsDouble(x), function.strict().applyAsDouble(x)));
    }
    assertThat(worst).isLessThanOrEqualTo(function.ulps());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void agreesAtTheEdgesOfTheDoubles(Case function) {
    double[] edges = {
      0, Double.MIN_VALUE, Double.MIN_NORMAL, 1, 709.78, 709.79, 745, 746, INFINITY, Double.NaN
    };
    for (double edge : edges) {
      for (double x : new double[] {edge, -edge}) {
        assertThat(ulps(function.ours().applyAsDouble(x), function.strict().applyAsDouble(x)))
            .as("at %s", x)
            .isLessThanOrEqualTo(function.ulps());
      }
    }
  }

  @Test
  void aRemainderIsNeverAWholeTurn() {
    assertThat(Elementary.mod(-1e-20, 360)).isZero();
    assertThat(Elementary.mod(-720, 360)).isEqualTo(0.0);
    assertThat(Elementary.mod(0x1p60 + 1024, 360)).isEqualTo(((1L << 60) + 1024) % 360);
  }

  @Test
  void keepsItsPrecisionNearTheZerosOfSineAndCosine() {
    for (int k = 1; k <= 1000; k++) {
      // The reduction knows π/2 to 105 bits.
      double x = k * Math.PI;
      assertThat(Elementary.sin(x)).isCloseTo(StrictMath.sin(x), within(1e-31 * x));
      x -= Math.PI / 2;
      assertThat(Elementary.cos(x)).isCloseTo(StrictMath.cos(x), within(1e-31 * x));
    }
  }

  @Test
  void isOutByLessThanTheSpacingOfAHugeAngle() {
    for (double x = 1e8; x < 1e300; x *= 1.7) {
      assertThat(Math.abs(Elementary.sin(x) - StrictMath.sin(x))).isLessThan(Math.ulp(x));
      assertThat(Elementary.sin(x)).isBetween(-1.0, 1.0);
    }
  }

  @Test
  void raisesToPowersWithAnErrorThatGrowsWithTheExponent() {
    Random random = new Random(2);
    for (int i = 0; i < SAMPLES; i++) {
      double x = Math.exp(random.nextDouble(-5, 5));
      double y = random.nextDouble(-20, 20);
      assertThat(ulps(Elementary.pow(x, y), StrictMath.pow(x, y)))
          .isLessThanOrEqualTo(2 + 4 * Math.abs(y * Math.log(x)));
      double whole = Math.rint(5 * y);
      double allowed =
          Math.abs(whole) <= 64 ? Math.abs(whole) + 1 : 2 + 4 * Math.abs(whole * Math.log(x));
      assertThat(ulps(Elementary.pow(-x, whole), StrictMath.pow(-x, whole)))
          .isLessThanOrEqualTo(allowed);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0,0,1",
    "0,0.5,0",
    "0,-1,Infinity",
    "0,-0.5,Infinity",
    "-8,0.5,NaN",
    "-1,101,-1",
    "-2,3,-8",
    "NaN,2,NaN"
  })
  void raisesAwkwardBases(double x, double y, Double power) {
    assertThat((Double) Elementary.pow(x, y)).isEqualTo(power);
  }

  private static double ulps(double ours, double strict) {
    return ours == strict || (Double.isNaN(ours) && Double.isNaN(strict))
        ? 0
        : Math.abs(ours - strict) / Math.ulp(strict);
  }
}
