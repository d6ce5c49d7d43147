package dev.steadygain.hal.chip.mcp4725;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.hal.Dac;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.bus.ScriptedBus;
import dev.steadygain.hal.chip.Chips;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class Mcp4725Test {
  private final ScriptedBus bus = new ScriptedBus();

  @AfterEach
  void everyTransferWasMade() {
    bus.assertFinished();
  }

  @Test
  void noCodeBecomesTheMcp4725sEepromCommand() {
    bus.expect("> C0", "08 00", "0F FF", "00 01 > throws");
    Dac dac = Mcp4725.open(bus.i2c(), (Mcp4725Settings) Chips.dac("mcp4725"));

    assertThat(dac.write(0, 2048)).isTrue();
    assertThat(dac.write(0, 0x6000)).isTrue();
    assertThat(dac.write(0, 1)).isFalse();
  }

  @Test
  void anAbsentMcp4725IsRefused() {
    assertThatThrownBy(
            () -> Mcp4725.open(bus.expect("> fails").i2c(), (Mcp4725Settings) Chips.dac("mcp4725")))
        .isInstanceOf(HardwareException.class)
        .hasMessageContaining("no mcp4725 answers at address 0x60");
  }
}
