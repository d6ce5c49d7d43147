package dev.steadygain.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArctangentTest {
  @Test
  void isOddAndWithinTwoPlacesInsideAndAtTheEdgeOfEveryCell() {
    SplittableRandom random = new SplittableRandom(1);
    double worst = 0;
    for (int exponent = -40; exponent <= 60; exponent++) {
      for (int part = 0; part < 32; part++) {
        double edge = Math.scalb(1 + part / 32.0, exponent);
        double inside = edge * (1 + random.nextDouble() / 32);
        for (double x : new double[] {Math.nextDown(edge), edge, inside}) {
          double wanted = StrictMath.atan(x);
          worst = Math.max(worst, Math.abs(Elementary.atan(x) - wanted) / Math.ulp(wanted));
          assertThat(Elementary.atan(-x)).isEqualTo(-Elementary.atan(x));
        }
      }
    }
    assertThat(worst).isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      doubles = {
        0,
        -0.0,
        Double.MIN_VALUE,
        Double.MAX_VALUE,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.NaN
      })
  void isExactAtTheExtremes(double x) {
    assertThat(Double.doubleToLongBits(Elementary.atan(x)))
        .isEqualTo(Double.doubleToLongBits(StrictMath.atan(x)));
  }
}
