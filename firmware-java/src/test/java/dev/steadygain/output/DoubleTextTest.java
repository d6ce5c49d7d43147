package dev.steadygain.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoubleTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-0",
        "1",
        "1013",
        "-2.5",
        "0.1",
        "0.30000000000000004",
        "0.000001",
        "9.9e-7",
        "100",
        "10000000000000000",
        "1e17",
        "1e23",
        "2e23",
        "5e-324",
        "2.2250738585072014e-308",
        "-1.7976931348623157e308",
        "9007199254740992",
        "-0.0000012345678901234567"
      })
  void writesTheTextThatAPersonWould(String text) {
    assertThat(DoubleText.of(Double.parseDouble(text))).isEqualTo(text);
  }

  @Test
  void writesNothingForWhatIsNotFinite() {
    assertThat(DoubleText.of(Double.NaN) + DoubleText.of(Double.NEGATIVE_INFINITY)).isEmpty();
  }

  @Test
  void millionsOfValuesReadBackExactly() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 700_000; i++) {
      checkReadsBack(anyFinite(random));
      checkReadsBack(random.nextGaussian() * Math.pow(10, random.nextInt(-8, 19)));
      checkReadsBack(random.nextInt(100_000_000) / 1000.0);
    }
  }

  @Test
  void noTextIsShorterOrNearer() {
    for (int exponent = -1073; exponent <= 1023; exponent++) {
      double power = Math.scalb(1.0, exponent);
      checkIsBest(Math.nextDown(power));
      checkIsBest(power);
      checkIsBest(Math.nextUp(power));
    }
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 1; i < 5000; i++) {
      checkIsBest(Math.abs(anyFinite(random)));
      checkIsBest(random.nextDouble());
      checkIsBest(i * Double.MIN_VALUE);
    }
  }

  private static double anyFinite(SplittableRandom random) {
    double value = Double.longBitsToDouble(random.nextLong());
    return Double.isFinite(value) ? value : anyFinite(random);
  }

  private static void checkReadsBack(double value) {
    if (Double.compare(Double.parseDouble(DoubleText.of(value)), value) != 0) {
      fail("%s was written as %s", Double.toHexString(value), DoubleText.of(value));
    }
  }

  private static void checkIsBest(double value) {
    checkReadsBack(value);
    BigDecimal exact = new BigDecimal(value);
    BigDecimal written = new BigDecimal(DoubleText.of(value)).stripTrailingZeros();
    int digits = written.precision();
    BigDecimal nearest = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
    if (Double.parseDouble(nearest.toString()) == value) {
      assertThat(written).isEqualByComparingTo(nearest);
    }
    if (digits > 1) {
      for (RoundingMode way : new RoundingMode[] {RoundingMode.DOWN, RoundingMode.UP}) {
        BigDecimal shorter = exact.round(new MathContext(digits - 1, way));
        assertThat(Double.parseDouble(shorter.toString())).isNotEqualTo(value);
      }
    }
  }
}
