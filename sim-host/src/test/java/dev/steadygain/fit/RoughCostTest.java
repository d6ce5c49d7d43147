package dev.steadygain.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.fit.CostSurface.Point;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The search on made-up costs, whose bottom and curvature are known. */
class RoughCostTest {
  /** A bowl about a = 1 and b = 2, with standard errors of 0.01 and 0.02, and bumps along a. */
  private static CostSurface bowl(DoubleUnaryOperator bumps) {
    return new CostSurface(
        values -> {
          double a = (values.get("a") - 1) / 0.01;
          double b = (values.get("b") - 2) / 0.02;
          return (a * a + b * b) / 2 + bumps.applyAsDouble(a);
        },
        List.of(FreeParameter.positive("a", 1), FreeParameter.positive("b", 1)),
        CostSurface.SMOOTH);
  }

  @Test
  void bumpsChangeNeitherTheValuesNorTheirErrors() {
    CostSurface rough = bowl(a -> -2 * Math.cos(7 * a));
    Point dip = new Minimiser(rough, new double[] {0.027, Math.log(2)}).descend().best();
    assertThat(rough.values(dip.positions()).get("a")).isGreaterThan(1.005);

    List<ParameterEstimate> found =
        ResponseSurface.estimates(rough, dip, ResponseSurface.bumps(rough, dip));
    assertThat(found.get(0).value()).isCloseTo(1, within(0.001));
    assertThat(found.get(0).standardError()).isCloseTo(0.01, withinPercentage(15));
    assertThat(found.get(1).standardError()).isCloseTo(0.02, withinPercentage(15));
  }

  @Test
  void aSmoothCostHasNoBumps() {
    CostSurface smooth = bowl(a -> 1e-3 * a * a * a * a);
    assertThat(ResponseSurface.bumps(smooth, smooth.at(new double[] {0, Math.log(2)}))).isZero();
  }

  @Test
  void aDialThatStartsAtItsLimitLeavesIt() {
    FreeParameter dial = FreeParameter.between("a", 1, 100);
    CostSurface surface =
        new CostSurface(
            values -> Math.pow(Math.log(values.get("a") / 10), 2),
            List.of(dial),
            CostSurface.SMOOTH);
    Point best = new Minimiser(surface, new double[] {dial.high()}).descend().best();
    assertThat(surface.values(best.positions()).get("a")).isCloseTo(10, withinPercentage(1));
  }

  @Test
  void progressRisesButNeverEndsHoweverLongTheSearch() {
    assertThat(SearchProgress.share(0.5)).isEqualTo(0.5);
    assertThat(SearchProgress.share(1)).isStrictlyBetween(0.8, SearchProgress.share(50));
    assertThat(SearchProgress.share(50)).isLessThan(1);
  }
}
