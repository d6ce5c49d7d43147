package dev.steadygain.hil.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import org.junit.jupiter.api.Test;

class LoopbackWireTest {
  /** With a reference of 4.096 V, a code is a millivolt. */
  private static LoopbackWire lead(String sensorKeys) {
    String model =
        """
        rate = 10
        state.x = {noise = 1}
        sensor.z = {reads = "x", noise_sd = 0.1, %s}
        adc = {chip = "mcp3208", vref = 5}
        dac = {chip = "mcp4922", vref = 4.096}
        """
            .formatted(sensorKeys);
    return LoopbackWire.of(ModelFile.parse("model.toml", model).model()).get(0);
  }

  @Test
  void aValueIsPlayedAsTheNearestCodeAndHeldWithinTheRange() {
    LoopbackWire lead = lead("convert = '100 * (volts - 1)', channel = 5");

    assertThat(lead.pin()).isEqualTo("5");
    assertThat(lead.code(50.04)).isEqualTo(1500);
    assertThat(lead.code(50.06)).isEqualTo(1501);
    assertThat(lead.volts(50.06)).isCloseTo(1.5006, within(1e-9));
    assertThat(lead.slope(1500)).isCloseTo(100, within(1e-6));
    assertThat(lead.code(-101)).isZero();
    assertThat(lead.code(1e9)).isEqualTo(4095);
    assertThat(lead.reaches(-99)).isTrue();
    assertThat(lead.reaches(-101)).isFalse();
  }

  @Test
  void aFallingCurveIsUndoneWhereItIsDefined() {
    LoopbackWire lead = lead("convert = '-log(volts)'");

    assertThat(lead.code(-Math.log(2))).isEqualTo(2000);
    assertThat(lead.code(1e9)).isEqualTo(1);
  }

  @Test
  void aPeriodicSensorWrapsIntoTheRange() {
    assertThat(lead("convert = '100 * volts', period = 360").code(-10)).isEqualTo(3500);
  }

  @Test
  void aCurveThatTurnsIsRefused() {
    assertThatThrownBy(() -> lead("convert = '(volts - 2)^2'"))
        .hasMessageContainingAll("convert", "only rise or only fall");
  }

  @Test
  void ofSeveralSourcesOnlyTheAdcIsLooped() {
    Model model =
        Walks.of(
                """
                rate = 100
                state.x = {noise = 1, initial = 0, initial_sd = 1}
                state.y = {noise = 1, initial = 0, initial_sd = 1}
                sensor.a = {reads = "x", noise_sd = 1, from = "imu.accel_x"}
                sensor.b = {reads = "y", noise_sd = 1, from = "knobs.3"}
                source.imu = {chip = "mpu6050"}
                source.knobs = {chip = "mcp3008"}
                dac = {chip = "mcp4922"}
                """)
            .model();

    assertThat(LoopbackWire.of(model))
        .singleElement()
        .extracting(LoopbackWire::place, LoopbackWire::pin)
        .containsExactly(1, "3");
  }
}
