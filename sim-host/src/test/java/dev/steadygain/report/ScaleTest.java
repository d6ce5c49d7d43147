package dev.steadygain.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.report.Scale.AxisTick;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScaleTest {
  private static final Axis LINEAR = Axis.linear("");
  private static final Axis LOG = Axis.log("");

  @ParameterizedTest
  @CsvSource({
    "false, 0, 9.999, 0 2 4 6 8 10",
    "false, -0.1, 0.3, −0.1 0 0.1 0.2 0.3",
    "false, 0, 4e-9, 0 1×10⁻⁹ 2×10⁻⁹ 3×10⁻⁹ 4×10⁻⁹",
    "false, 1013.0001, 1013.0005, 1013.0001 1013.0002 1013.0003 1013.0004 1013.0005",
    "false, 100, 100, 99.0 99.5 100.0 100.5 101.0",
    "false, 0, 0, −1.0 −0.5 0 0.5 1.0",
    "true, 0.001, 10, 0.001 0.01 0.1 1 10",
    "true, 1e-12, 1, 10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰",
    "true, 1, 20, 1 2 5 10 20",
    "true, 2.9, 4.1, 3.0 3.2 3.4 3.6 3.8 4.0"
  })
  void choosesRoundTicks(boolean log, double from, double to, String expected) {
    Scale scale = new Scale(log ? LOG : LINEAR, DoubleStream.of(from, to), 0);
    assertThat(scale.ticks(5)).extracting(AxisTick::label).containsExactly(expected.split(" ", -1));
  }

  @Test
  void anyRangeGetsAFewDistinctTicksOnTheAxis() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      double from = Double.longBitsToDouble(random.nextLong());
      double to =
          i % 3 == 0
              ? Double.longBitsToDouble(random.nextLong())
              : from * (1 + Math.pow(10, random.nextDouble(-17, 3)));
      List<AxisTick> ticks =
          new Scale(i % 2 == 0 ? LINEAR : LOG, DoubleStream.of(from, to), 0.06).ticks(6);
      assertThat(ticks).as("%s to %s", from, to).hasSizeBetween(2, 11);
      assertThat(ticks).extracting(AxisTick::label).doesNotHaveDuplicates();
      assertThat(ticks).allSatisfy(tick -> assertThat(tick.position()).isBetween(-0.01, 1.01));
    }
  }

  @Test
  void fitsOnlyWhatItCanShow() {
    Scale scale = new Scale(LOG, DoubleStream.of(Double.NaN, 1, 0, -5, 100, 1 / 0.0), 0);
    assertThat(scale.position(10)).isEqualTo(0.5);
  }

  @Test
  void oneEndMayBeFixed() {
    Scale scale = new Scale(LINEAR.range(0, Double.NaN), DoubleStream.of(-50, 8), 0.25);
    assertThat(scale.position(0)).isZero();
    assertThat(scale.position(10)).isOne();
  }
}
