package dev.steadygain.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A speed that decays at the rate a, and the position that it moves. */
class LinearStepTest {
  private static final double STEP = 0.01;
  private static final double INTENSITY = 3;

  private static LinearStep of(double a) {
    return LinearStep.of(
        Matrices.of(2, 2, new double[] {0, 1, 0, -a}), SimpleMatrix.diag(0, INTENSITY), STEP);
  }

  private static void assertNoise(LinearStep result, double first, double mixed, double second) {
    double[] expected = {first, mixed, mixed, second};
    for (int i = 0; i < expected.length; i++) {
      assertThat(result.noise().get(i)).isCloseTo(INTENSITY * expected[i], withinPercentage(1e-8));
    }
  }

  @Test
  void constantVelocity() {
    assertNoise(of(0), STEP * STEP * STEP / 3, STEP * STEP / 2, STEP);
    assertThat(Matrices.flat(of(0).transition()))
        .containsExactly(new double[] {1, STEP, 0, 1}, within(1e-16));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 10, 100, 1000})
  void stiffDecay(double timeConstants) {
    double a = timeConstants / STEP;
    double once = -Math.expm1(-timeConstants) / a;
    double twice = -Math.expm1(-2 * timeConstants) / (2 * a);
    LinearStep result = of(a);
    assertNoise(result, (STEP - 2 * once + twice) / (a * a), (once - twice) / a, twice);
    assertThat(result.transition().get(0, 1)).isCloseTo(once, withinPercentage(1e-8));
    assertThat(result.transition().get(1, 1)).isCloseTo(Math.exp(-timeConstants), within(1e-13));
  }
}
