package dev.steadygain.hal.chip.mcp3x0x;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.bus.ScriptedBus;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.ReadStatus;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Mcp3x0xTest {
  private final ScriptedBus bus = new ScriptedBus();

  @AfterEach
  void everyTransferWasMade() {
    bus.assertFinished();
  }

  @ParameterizedTest
  @CsvSource({
    "mcp3008, 5, 01 D0 00 > FF FA 00, OK, 512",
    "mcp3004, 0, 01 80 00 > 00 00 01, OK, 1",
    "mcp3208, 5, 07 40 00 > FF EA BC, OK, 2748",
    "mcp3204, 3, 06 C0 00 > 00 0F FE, OK, 4094",
    "mcp3008, 0-1, 01 00 00 > 00 01 00, OK, 256",
    "mcp3008, 3-2, 01 30 00 > 00 01 00, OK, 256",
    "mcp3208, 6-7, 05 80 00 > 00 01 00, OK, 256",
    "mcp3008, 7, 01 F0 00 > 00 03 FF, RAIL, 1023",
    "mcp3208, 4, 07 00 00 > FF E0 00, RAIL, 0",
    "mcp3008, 0, 01 80 00 > FF FF FF, MISO_STUCK_HIGH, NaN",
    "mcp3208, 0, 06 00 00 > FF FF FF, MISO_STUCK_HIGH, NaN",
    "mcp3008, 0, 01 80 00 > fails, BUS_ERROR, NaN",
    "mcp3008, 0, 01 80 00 > short, BUS_ERROR, NaN",
    "mcp3008, 0, 01 80 00 > throws, BUS_ERROR, NaN"
  })
  void adcFrames(String chip, String channel, String wire, ReadStatus outcome, double code) {
    Mcp3x0xSettings settings = (Mcp3x0xSettings) Chips.source(chip);
    double[] volts = new double[1];
    ReadStatus[] outcomes = new ReadStatus[1];

    new Mcp3x0x(bus.expect(wire).spi(), settings, List.of(channel)).read(volts, outcomes);

    assertThat(outcomes).containsExactly(outcome);
    assertThat(volts).containsExactly(code * settings.scale(channel).step());
  }

  @Test
  void oneFailedChannelSparesTheOthers() {
    bus.expect("01 80 00 > fails", "01 90 00 > 00 02 00");
    double[] volts = new double[2];

    new Mcp3x0x(bus.spi(), (Mcp3x0xSettings) Chips.source("mcp3008"), List.of("0", "1"))
        .read(volts, new ReadStatus[2]);

    assertThat(volts).containsExactly(Double.NaN, 1.65);
  }
}
