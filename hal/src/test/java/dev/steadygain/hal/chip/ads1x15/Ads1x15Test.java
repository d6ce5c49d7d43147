package dev.steadygain.hal.chip.ads1x15;

import static dev.steadygain.hal.source.ReadStatus.BUS_ERROR;
import static dev.steadygain.hal.source.ReadStatus.CHIP_RESET;
import static dev.steadygain.hal.source.ReadStatus.NOT_FRESH;
import static dev.steadygain.hal.source.ReadStatus.OK;
import static dev.steadygain.hal.source.ReadStatus.RAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.bus.ScriptedBus;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ads1x15Test {
  private static final long SLOWEST_CONVERSION = (long) (1e9 / (860 * 0.9));

  private final ScriptedBus bus = new ScriptedBus();
  private final double[] volts = new double[2];
  private long now;
  private Source adc;

  private final Clock clock =
      new Clock() {
        @Override
        public long nanos() {
          return now;
        }

        @Override
        public void waitUntil(long deadline) {
          now = Thread.currentThread().isInterrupted() ? now : Math.max(now, deadline);
        }
      };

  @ParameterizedTest
  @CsvSource({
    "40 00, OK, 2.048",
    "FF FF, OK, -0.000125",
    "7F FF, RAIL, 4.095875",
    "80 00, RAIL, -4.096"
  })
  void decodesTwosComplement(String result, ReadStatus outcome, double expected) {
    openOneChannel();

    assertThat(read("00 > " + result, "01 > 42 E3")).startsWith(outcome);
    assertThat(volts[0]).isEqualTo(expected);
  }

  @Test
  void theAds1015sResultIsShifted() {
    bus.expect("01 43 C3", "01 > C3 C3", "01 62 C3");
    adc = open("ads1015", false, "2");

    assertThat(read("00 > FF F0", "01 > 62 C3")).startsWith(OK);
    assertThat(volts[0]).isEqualTo(-0.002);
  }

  @Test
  void waitsOutAConversionThatAnotherProgramLeftRunning() {
    bus.expect("01 43 E3", "01 > 43 E3", "01 43 E3", "01 > C3 E3", "01 42 E3");

    open("ads1115", false, "0");

    bus.assertFinished();
    assertThat(now).isGreaterThan(SLOWEST_CONVERSION);
  }

  @Test
  void neverReadsAgainBeforeTheSlowestOscillatorHasConverted() {
    openOneChannel();
    read("00 > 40 00", "01 > 42 E3");
    long first = now;

    now = first + SLOWEST_CONVERSION / 2;
    assertThat(read()).startsWith(NOT_FRESH);
    assertThat(volts[0]).isNaN();

    now = first + 1_000_000_000 / 860;
    assertThat(read("00 > 40 01", "01 > 42 E3")).startsWith(OK);
    assertThat(now - first).isGreaterThan(SLOWEST_CONVERSION);
  }

  @Test
  void aResetChipIsReportedAndSetUpAgain() {
    openOneChannel();

    assertThat(read("00 > 00 00", "01 > 85 83", "01 43 E3", "01 > C3 E3", "01 42 E3"))
        .startsWith(CHIP_RESET);
    assertThat(volts[0]).isNaN();
    assertThat(read()).startsWith(NOT_FRESH);
    now += 2 * SLOWEST_CONVERSION;
    assertThat(read("00 > 40 00", "01 > 42 E3")).startsWith(OK);
  }

  @Test
  void aSetUpThatFailsIsTriedAgain() {
    openOneChannel();

    assertThat(read("00 > 00 00", "01 > 85 83", "01 43 E3", "01 > C3 E3", "01 42 E3 > fails"))
        .startsWith(CHIP_RESET);
    now += 2 * SLOWEST_CONVERSION;
    assertThat(read("01 43 E3", "01 > C3 E3", "01 42 E3")).startsWith(NOT_FRESH);
  }

  @Test
  void behindADacALoneChannelIsConvertedInTheReadWhichAnInterruptDoesNotCutShort() {
    bus.expect("01 43 E3", "01 > C3 E3");
    adc = open("ads1115", true, "0");
    long start = now;

    Thread.currentThread().interrupt();
    ReadStatus[] outcomes = read("01 C3 E3", "01 > C3 E3", "00 > 40 00");

    assertThat(Thread.interrupted()).isTrue();
    assertThat(outcomes).startsWith(OK);
    assertThat(now - start).isGreaterThan(SLOWEST_CONVERSION);
  }

  @Test
  void aSwitchedChannelIsReadOnlyOnceItsConversionIsDone() {
    openTwoChannels();

    ReadStatus[] outcomes =
        read(
            "01 C3 E3",
            "01 > C3 E3",
            "00 > 40 00",
            "01 F3 E3",
            "01 > 73 E3",
            "01 > F3 E3",
            "00 > 7F FF");

    assertThat(outcomes).containsExactly(OK, RAIL);
    assertThat(volts).containsExactly(2.048, 4.095875);
  }

  @Test
  void afterALostPollTheChipMustBeIdleBeforeTheNextStart() {
    openTwoChannels();

    assertThat(read("01 C3 E3", "01 > short", "01 43 E3", "01 > 43 E3"))
        .containsExactly(BUS_ERROR, NOT_FRESH);
    assertThat(volts).containsExactly(Double.NaN, Double.NaN);
  }

  @Test
  void aZeroLeftByAResetIsToldFromATrueZero() {
    openTwoChannels();

    ReadStatus[] outcomes =
        read(
            "01 C3 E3",
            "01 > C3 E3",
            "00 > 00 00",
            "01 > 85 83",
            "01 F3 E3",
            "01 > F3 E3",
            "00 > 00 00",
            "01 > F3 E3");

    assertThat(outcomes).containsExactly(CHIP_RESET, OK);
    assertThat(volts).containsExactly(Double.NaN, 0);
  }

  @Test
  void closingPowersTheChipDown() {
    openOneChannel();
    bus.expect("01 43 E3");

    adc.close();

    bus.assertFinished();
  }

  @ParameterizedTest
  @CsvSource({"0-1, 02", "0-3, 12", "1-3, 22", "2-3, 32"})
  void aPairIsSelectedAndReadsFarBelowZero(String pair, String high) {
    bus.expect("01 43 E3", "01 > C3 E3", "01 " + high + " E3");
    adc = open("ads1115", false, pair);

    assertThat(read("00 > C0 00", "01 > " + high + " E3")).startsWith(OK);
    assertThat(volts[0]).isEqualTo(-2.048);
  }

  private Source open(String chip, boolean behindDac, String... channels) {
    return Ads1x15.open(
        bus.i2c(),
        (Ads1x15Settings) Chips.source(chip),
        new SourceRequest(List.of(channels), 100, behindDac),
        clock);
  }

  private void openOneChannel() {
    bus.expect("01 43 E3", "01 > C3 E3", "01 42 E3");
    adc = open("ads1115", false, "0");
  }

  private void openTwoChannels() {
    bus.expect("01 43 E3", "01 > C3 E3");
    adc = open("ads1115", false, "0", "3");
  }

  private ReadStatus[] read(String... wire) {
    ReadStatus[] outcomes = new ReadStatus[2];
    bus.expect(wire);
    adc.read(volts, outcomes);
    bus.assertFinished();
    return outcomes;
  }
}
