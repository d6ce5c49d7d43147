package dev.steadygain.expression;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupTableTest {
  private final LookupTable table =
      new LookupTable("f", new double[] {0, 1, 3, 4}, new double[] {1, 5, 4, 4.5});
  private final Expression call = Expression.named("x").apply(table);

  @ParameterizedTest
  @CsvSource({
    "-1, -3, 4",
    "0, 1, 4",
    "0.5, 3, 4",
    "1, 5, -0.5",
    "2, 4.5, -0.5",
    "4, 4.5, 0.5",
    "6, 5.5, 0.5"
  })
  void joinsThePointsWithLinesThatGoOnBeyondTheEnds(double x, double value, double slope) {
    assertThat(table.apply(x)).isEqualTo(value);
    assertThat(call.derivative("x").evaluate(name -> x)).isEqualTo(slope);
  }

  @Test
  void boundsAreThoseOfTheLinesThatARangeCovers() {
    Expression slope = call.derivative("x");
    Interval acrossAPoint = new Interval(0.5, 2);
    assertThat(ValueBounds.of(call, name -> acrossAPoint)).isEqualTo(new Interval(3, 5));
    assertThat(ValueBounds.of(slope, name -> acrossAPoint)).isEqualTo(new Interval(-0.5, 4));
    assertThat(ValueBounds.of(slope.derivative("x"), name -> acrossAPoint))
        .isEqualTo(Interval.WHOLE);
    assertThat(ValueBounds.of(slope.derivative("x"), name -> new Interval(3.5, 9)))
        .isEqualTo(Interval.point(0));
    assertThat(ValueBounds.of(call, name -> Interval.WHOLE)).isEqualTo(Interval.WHOLE);
  }
}
