package dev.steadygain.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.replay.Invocation;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealLogsTest {
  @ParameterizedTest
  @CsvSource({
    "nile.csv,volume,1,100,1120,740",
    "pendulum_encoder.txt,1,1000,5000,-90.36,24.82",
    "phypidaq_pi_volts.csv,2,10,444,0.00075,0.01113",
    "ppg_adc_counts.csv,hr,117,15000,515,496",
    "ppg_adc_counts.csv,hr,116.99,15000,515,496",
    "rigol_ds2072a.csv,CH2,200000,1400,0.008,0.312",
    "tclab_two_heater.txt,Temperature 1,1,599,20.83,53.48"
  })
  void readsEveryRow(String file, String column, double rate, int rows, double first, double last) {
    Path path = Invocation.realLog(file);
    Reading reading = Reading.of(LogReader.open(path, Reading.request(rate, "--column", column)));
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(rows));
    assertThat(reading.values()).startsWith(first).endsWith(last);
    Reading.assertRefused(
        () -> Reading.of(LogReader.open(path, Reading.request(2 * rate, "--column", column))),
        "Set rate");
  }
}
