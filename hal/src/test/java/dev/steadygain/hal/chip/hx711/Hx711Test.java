package dev.steadygain.hal.chip.hx711;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.bus.ScriptedBus;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.clock.ManualClock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Hx711Test {
  private static final String READY = "00 > 00";
  private static final String BUSY = "00 > FF";
  private static final String PULSES = "00 AA AA AA AA AA AA ";
  private static final String ZERO = " > 00 00 00 00 00 00 00 7F";

  private final ScriptedBus bus = new ScriptedBus();
  private final ManualClock clock = new ManualClock(0);
  private final double[] counts = new double[1];
  private Source cell;

  @AfterEach
  void everyTransferWasMade() {
    bus.assertFinished();
  }

  /** The bits in the high halves of the pulses are set against the result's. */
  @ParameterizedTest
  @CsvSource({
    "128, 80, 00 AA AA AA AA AA A9 7F, OK, 1",
    "32, A0, 00 55 55 55 55 55 55 7F, OK, -1",
    "64, A8, 00 01 04 05 10 11 14 7F, OK, 1193046",
    "128, 80, 00 15 55 55 55 55 55 7F, RAIL, 8388607",
    "128, 80, 00 40 00 00 00 00 00 7F, RAIL, -8388608",
    "128, 80, 00 00 00 00 00 00 00 00, MISO_STUCK_LOW, NaN",
    "128, 80, FF FF FF FF FF FF FF FF, NOT_FRESH, NaN",
    "128, 80, short, BUS_ERROR, NaN"
  })
  void frames(int gain, String selection, String reply, ReadStatus outcome, double expected) {
    open(gain, selection);

    assertThat(read(READY, PULSES + selection + " > " + reply)).isEqualTo(outcome);
    assertThat(counts).containsExactly(expected);
  }

  @Test
  void aChipThatWasSilentForLongMaySettleAgain() {
    open(64, "A8");

    assertThat(read(BUSY)).isEqualTo(ReadStatus.NOT_FRESH);
    clock.advanceMillis(400);
    assertThat(read(BUSY)).isEqualTo(ReadStatus.MISO_STUCK_HIGH);
    for (int result = 0; result < 5; result++) {
      assertThat(read(READY, PULSES + "A8" + ZERO)).isEqualTo(ReadStatus.NOT_FRESH);
    }
    assertThat(read(READY, PULSES + "A8" + ZERO)).isEqualTo(ReadStatus.OK);
  }

  private void open(int gain, String selection) {
    List<String> wire = new ArrayList<>();
    for (int unsettled = 0; unsettled < 5; unsettled++) {
      wire.addAll(List.of(READY, PULSES + selection + ZERO));
    }
    wire.addAll(List.of(BUSY, READY));
    bus.expect(wire.toArray(String[]::new));
    cell =
        Hx711.open(
            bus.spi(), (Hx711Settings) Chips.source(Map.of("chip", "hx711", "gain", gain)), clock);
  }

  private ReadStatus read(String... wire) {
    ReadStatus[] outcomes = new ReadStatus[1];
    bus.expect(wire);
    cell.read(counts, outcomes);
    return outcomes[0];
  }
}
