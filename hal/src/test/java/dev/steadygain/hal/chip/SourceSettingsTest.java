package dev.steadygain.hal.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.steadygain.hal.RateLimit;
import dev.steadygain.hal.SettingsException;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.SimulatedSource;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceSettingsTest {
  @ParameterizedTest
  @CsvSource({
    "mcp3004, 4, 0.00322265625, 0, 3.29677734375",
    "mcp3208, 8, 0.0008056640625, 0, 3.2991943359375",
    "ads1015, 4, 0.002, -0.3, 3.3",
    "ads1115, 4, 0.000125, -0.3, 3.3"
  })
  void knowsEachChipsStepsAndRails(
      String chip, int channels, double step, double lowest, double highest) {
    SourceSettings settings = Chips.source(chip);

    assertThat(settings.channels()).hasSize(channels);
    ChannelScale scale = settings.scale("0");
    assertThat(new double[] {scale.step(), scale.lowest(), scale.highest()})
        .containsExactly(new double[] {step, lowest, highest}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "mcp3008, vref, -1, from 0.25 to 5.5",
    "mcp3008, vref, NaN, from 0.25 to 5.5",
    "mcp3008, clock_hz, 3600000, 'to 1940000, the limits of mcp3008 at 3.3 V'",
    "mcp3008, clock_hz, 1e12, a whole number",
    "mcp3008, bus, 0.5, a whole number",
    "mcp3008, bus, 7, from 0 to 6",
    "mcp3008, chip_select, 3, from 0 to 2",
    "mcp3008, address, 72, does not apply to mcp3008",
    "mcp3008, provider, 1, '\"steadygain\" or \"linuxfs\"'",
    "ads1115, address, 48, from 0x48 to 0x4B",
    "ads1115, full_scale, 5, '6.144, 4.096, 2.048'",
    "ads1015, data_rate, 860, '920, 1600, 2400 or 3300'",
    "hx711, gain, 100, '128, 64 or 32'",
    "mpu6050, accel_range, 3, '2, 4, 8 or 16'",
    "mpu6050, address, 72, from 0x68 to 0x69",
    "iio, device, 0, text in quotes"
  })
  void namesTheWrongKeyAndWhatToWrite(String chip, String key, double value, String cure) {
    SettingsException error =
        assertThrows(SettingsException.class, () -> Chips.source(Map.of("chip", chip, key, value)));

    assertThat(error.key()).isEqualTo(key);
    assertThat(error).hasMessageContaining(cure);
  }

  @Test
  void listsTheChipsForAnUnknownOrMissingOne() {
    assertThatThrownBy(() -> Chips.source("mcp3009"))
        .hasMessageContainingAll("\"mcp3009\"", "\"mcp3008\"", "or \"iio\"");
    assertThatThrownBy(() -> Chips.source(Map.of())).hasMessageStartingWith("chip is missing");
  }

  @Test
  void nullMeansTheDefault() {
    Map<String, Object> table = new HashMap<>(Map.of("chip", "MCP3008"));
    table.put("vref", null);
    table.put("address", null);

    assertThat(Chips.source(table)).isEqualTo(Chips.source("mcp3008"));
  }

  @Test
  void behindADacAnAdsPaysForEachConversionInTheTick() {
    SourceSettings ads = Chips.source("ads1115");

    // 38 + 3·48 clocks at 100 kHz, a conversion at 774 a second, and 125 µs of waking.
    assertThat(RateLimit.of(timing(ads, 1, true))).isEqualTo(308.9);
    assertThat(RateLimit.of(timing(ads, 1, false))).isEqualTo(527.1);
    assertThat(RateLimit.of(timing(Chips.source("mcp3008"), 1, true))).isEqualTo(56_250);
  }

  @Test
  void oneMcp3008ChannelAtFiveVoltsAllowsAHundredThousandASecond() {
    SourceSettings settings =
        Chips.source(Map.of("chip", "mcp3008", "vref", 5, "clock_hz", 3_600_000));

    assertThat(RateLimit.of(timing(settings, 1, false))).isEqualTo(150_000);
    RateLimit.check(100_000, timing(settings, 1, false));
    assertThatThrownBy(() -> RateLimit.check(100_000, timing(settings, 2, false)))
        .hasMessageContainingAll("2 channels", "at most 75000 samples a second");
  }

  @ParameterizedTest
  @CsvSource({
    "mcp3008, 1, 56250",
    "mcp3208, 8, 5208",
    "ads1115, 1, 527.1",
    "ads1115, 4, 77.23",
    "ads1015, 1, 1041"
  })
  void acceptsTheRateThatARefusalNames(String chip, int channels, String highest) {
    SourceSettings settings = Chips.source(chip);

    assertThatThrownBy(
            () ->
                RateLimit.check(
                    Double.parseDouble(highest) * 1.001, timing(settings, channels, false)))
        .hasMessageContaining("at most " + highest + " ");
    RateLimit.check(Double.parseDouble(highest), timing(settings, channels, false));
  }

  @Test
  void simulationRoundsToNearestClipsAndFlags() {
    double step = 3.3 / 1024;
    double[] pins = {100.49 * step, 100.51 * step, -1, 9, Double.NaN};
    double[] volts = new double[5];
    ReadStatus[] outcomes = new ReadStatus[5];

    new SimulatedSource(
            Collections.nCopies(5, Chips.source("mcp3008").scale("0")),
            i -> pins[i],
            ReadStatus.BUS_ERROR)
        .read(volts, outcomes);

    assertThat(volts).containsExactly(100 * step, 101 * step, 0, 1023 * step, Double.NaN);
    assertThat(outcomes)
        .containsExactly(
            ReadStatus.OK, ReadStatus.OK, ReadStatus.RAIL, ReadStatus.RAIL, ReadStatus.BUS_ERROR);
  }

  @Test
  void refusesAChannelThatTheChipLacks() {
    assertThatThrownBy(() -> Chips.source("mcp3004").scale("4"))
        .hasMessage("mcp3004 has no channel 4: write one from 0 to 3");
  }

  private static List<Timing> timing(SourceSettings settings, int channels, boolean behindDac) {
    return List.of(
        settings.timing(
            new SourceRequest(settings.channels().subList(0, channels), 100, behindDac)));
  }
}
