package dev.steadygain.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.RoundingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberTextTest {
  @ParameterizedTest
  @CsvSource({
    "0.25,0.25",
    "1234.56,1235",
    "-0.00012344,-0.0001234",
    "1.5e-5,1.5e-5",
    "2e9,2e9",
    "-0.0,0",
    "NaN,nan"
  })
  void showsFourDigitsToPeople(double value, String text) {
    assertThat(NumberText.brief(value)).isEqualTo(text);
  }

  @Test
  void roundsABoundToItsSafeSideButNotForRoundingNoise() {
    assertThat(NumberText.rounded(0.25001, 4, RoundingMode.CEILING)).isEqualTo("0.2501");
    assertThat(NumberText.rounded(0.24999, 4, RoundingMode.FLOOR)).isEqualTo("0.2499");
    assertThat(NumberText.rounded(Math.nextUp(0.25), 4, RoundingMode.CEILING)).isEqualTo("0.25");
  }
}
