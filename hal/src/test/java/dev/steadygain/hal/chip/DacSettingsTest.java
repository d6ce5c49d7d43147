package dev.steadygain.hal.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.RateLimit;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DacSettingsTest {
  @Test
  void codesAndVoltsGoBothWaysAndClip() {
    DacSettings settings = Chips.dac("mcp4725");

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
    assertThat(Chips.dac("mcp4822").volts(4096)).isEqualTo(2.048);
    assertThatThrownBy(() -> Chips.dac(Map.of("chip", "mcp4822", "vref", 3.3)))
        .hasMessageContaining("2.048 or 4.096");
  }

  @Test
  void besideAnAdcItNeedsItsOwnChipSelectAndTimeForBoth() {
    SourceSettings adc = Chips.source("mcp3008");
    DacSettings clashing = Chips.dac(Map.of("chip", "mcp4922", "chip_select", 0));

    assertThatThrownBy(() -> clashing.claim().checkBeside(adc.claim(), "the ADC"))
        .hasMessage("chip_select is 0, which the ADC has: write 1");
    Timing reading = adc.timing(new SourceRequest(List.of("0"), 3300, false));
    Timing writing = Chips.dac("mcp4725").timing(1);
    // 24 clocks at 1.35 MHz and 29 at 100 kHz.
    assertThatThrownBy(() -> RateLimit.check(3300, List.of(reading, writing)))
        .hasMessageContaining("at most 3249 ");
    RateLimit.check(3300, List.of(writing));
  }
}
