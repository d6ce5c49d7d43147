package dev.steadygain.output.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.output.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublishedValuesTest {
  @ParameterizedTest
  @CsvSource({
    "1497.2345, 0.314, 1497.2, 0.31",
    "1497.2345, 123, 1500, 120",
    "-0.00004, 0.001, 0, 0.001",
    "21.23456789, NaN, 21.2346, NaN"
  })
  void aValueIsRoundedAtTheFirstDigitOfItsError(
      double value, double sd, double shown, double shownSd) {
    Gains gains = Walks.one(1, "");
    Filter filter = Filter.of(gains);
    filter.step(1);
    Row row = new Row(gains.model());
    row.fill(new double[] {1}, new int[1], filter);
    row.setEstimate(0, value, sd);

    new PublishedValues(gains, true).apply(row);

    assertThat(new double[] {row.estimate(0), row.sd(0)}).containsExactly(shown, shownSd);
  }
}
