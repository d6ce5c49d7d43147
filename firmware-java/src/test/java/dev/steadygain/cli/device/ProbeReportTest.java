package dev.steadygain.cli.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.SimulatedSource;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.model.Channel;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class ProbeReportTest {
  /** A code is 4 mV. */
  private static final SourceSettings ADC = Chips.source(Map.of("chip", "mcp3008", "vref", 4.096));

  private static final int READINGS = 2000;

  private int reading;

  private ProbedPin probe(int pin, Channel channel, IntToDoubleFunction volts) {
    reading = 0;
    Source adc =
        new SimulatedSource(
            List.of(ADC.scale("0")),
            unused -> volts.applyAsDouble(reading++),
            ReadStatus.BUS_ERROR);
    return new ProbedPin(
        Integer.toString(pin),
        channel,
        ADC,
        ChannelStatistics.of(adc, 1, new VirtualClock(), 1000, READINGS).get(0));
  }

  @Test
  void theTableShowsVoltagesAndWhatLooksWrong() {
    ProbeReport report =
        new ProbeReport(
            "adc",
            ADC,
            List.of(
                probe(0, null, n -> 1),
                probe(1, null, n -> 5),
                probe(2, null, n -> n % 20 < 10 ? 1 : 2),
                probe(3, null, n -> Double.NaN)));

    assertThat(String.join("\n", report.lines()))
        .isEqualTo(
            """
            mcp3008, 2,000 readings of each channel
            channel     volts    lowest   highest  noise (V)  status
                  0    1.0000    1.0000    1.0000   0.000000  ok
                  1    4.0920    4.0920    4.0920   0.000000  rail
                  2    1.5000    1.0000    2.0000   0.223103  floating
                  3         -         -         -          -  bus-error

            rail: the voltage was at an end of the ADC's range.
            floating: the voltage swung widely, as an unconnected input's does, or else the signal moved.
            bus-error: the transfer failed.
            channel 0: noise_sd = 0.0012\
            """);
    assertThat(report.hasDeadChannel()).isTrue();
    assertThat(ProbeReport.json(List.of(report)))
        .contains(
            "{\"channel\":3,\"name\":null,\"volts\":null,\"lowest\":null,\"highest\":null,"
                + "\"noise_volts\":null,\"value\":null,\"noise_sd\":null,\"status\":[\"bus-error\"],");
  }

  @Test
  void noiseSdIsInTheSensorsUnitAndIgnoresDrift() {
    Channel grams = Walks.one(100, "convert = \"2000*(volts - 0.5)\"").model().sensors().get(0);
    SplittableRandom random = new SplittableRandom(1);

    ProbedPin pin = probe(0, grams, n -> 1.4 + 0.2 * n / READINGS + 0.01 * random.nextGaussian());

    double expected = 2000 * Math.sqrt(0.01 * 0.01 + 0.004 * 0.004 / 12);
    double standardError = expected * Math.sqrt(0.75 / READINGS);
    assertThat(pin.noiseSd()).isCloseTo(expected, within(4 * standardError));
    assertThat(pin.value()).isCloseTo(2000, within(4 * expected / Math.sqrt(READINGS)));
    assertThat(pin.findings()).isEmpty();
  }

  @Test
  void nothingButZerosSuggestsThatMisoIsStuckLow() {
    ProbeReport report = new ProbeReport("adc", ADC, List.of(probe(0, null, n -> 0)));

    assertThat(report.lines()).last().asString().contains("MISO stuck low");
    assertThat(report.hasDeadChannel()).isFalse();
  }
}
