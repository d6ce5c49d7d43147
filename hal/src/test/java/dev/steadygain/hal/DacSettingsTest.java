package dev.steadygain.hal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class DacSettingsTest {
  @Test
  void codesAndVoltsGoBothWaysAndClip() {
    DacSettings settings = DacSettings.of("mcp4725");

    for (int code = 0; code <= 4095; code++) {
      assertThat(settings.code(settings.volts(code))).isEqualTo(code);
    }
    assertThat(settings.volts(2048)).isEqualTo(1.65);
    assertThat(settings.code(-1)).isZero();
    assertThat(settings.code(Double.NaN)).isZero();
    assertThat(settings.code(Double.POSITIVE_INFINITY)).isEqualTo(4095);
  }

  @Test
  void theMcp4822HasOnlyItsOwnReference() {
    assertThat(DacSettings.of("mcp4822").vref()).isEqualTo(2.048);
    assertThatThrownBy(() -> DacSettings.of(Map.of("chip", "mcp4822", "vref", 3.3)))
        .hasMessageContaining("2.048 or 4.096");
  }

  @Test
  void besideAnAdcItNeedsItsOwnChipSelectAndTimeForBoth() {
    AdcSettings adc = AdcSettings.of("mcp3008");
    DacSettings clashing = DacSettings.of(Map.of("chip", "mcp4922", "chip_select", 0));

    assertThatThrownBy(() -> clashing.checkBeside(adc, 100, 1, 1))
        .hasMessage("chip_select is 0, which the ADC has: write 1");
    // 24 clocks at 1.35 MHz and 29 at 100 kHz.
    assertThatThrownBy(() -> DacSettings.of("mcp4725").checkBeside(adc, 3300, 1, 1))
        .hasMessageContaining("at most 3249 ");
    DacSettings.of("mcp4725").checkRate(3300, 1);
  }
}
