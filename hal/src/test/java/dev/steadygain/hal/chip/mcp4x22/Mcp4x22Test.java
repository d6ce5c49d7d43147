package dev.steadygain.hal.chip.mcp4x22;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.Dac;
import dev.steadygain.hal.bus.ScriptedBus;
import dev.steadygain.hal.chip.Chips;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Mcp4x22Test {
  private final ScriptedBus bus = new ScriptedBus();

  @AfterEach
  void everyTransferWasMade() {
    bus.assertFinished();
  }

  @ParameterizedTest
  @CsvSource({
    "mcp4922, 3.3, 0, 2048, 38 00",
    "mcp4922, 3.3, 1, 70000, BF FF",
    "mcp4822, 4.096, 0, 2048, 18 00",
    "mcp4822, 2.048, 1, -5, B0 00"
  })
  void spiDacWords(String chip, double vref, int channel, int code, String wire) {
    Dac dac =
        new Mcp4x22(
            bus.expect(wire).spi(),
            (Mcp4x22Settings) Chips.dac(Map.of("chip", chip, "vref", vref)));

    assertThat(dac.write(channel, code)).isTrue();
  }
}
