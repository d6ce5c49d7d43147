package dev.steadygain.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.error.InputException;
import dev.steadygain.filter.Filter;
import org.junit.jupiter.api.Test;

class SignalModelTest {
  private static ModelBuilder level() {
    return SignalModel.atRate(100)
        .table("parameters")
        .set("wander", 0.02)
        .state("level")
        .set("noise", "wander")
        .sensor("probe")
        .set("reads", "level")
        .set("noise_sd", 0.01);
  }

  @Test
  void theBuilderMakesWhatTheSameFileWould() {
    SignalModel built =
        SignalModel.atRate(10)
            .input("power")
            .set("channel", 1)
            .state("heat")
            .set("drift", "power - heat")
            .set("noise.wind", 1e-3)
            .set("range", -5, 5)
            .set("unit", "\"°C\"")
            .sensor("probe")
            .set("reads", "heat")
            .set("noise_sd", 0.1)
            .set("channel", 0)
            .table("adc")
            .set("chip", "mcp3008")
            .build();
    SignalModel parsed =
        SignalModel.parse(
            """
            rate = 10
            input.power = {channel = 1}
            state.heat = {drift = "power - heat", noise = {wind = 0.001}, range = [-5, 5], unit = '"°C"'}
            sensor.probe = {reads = "heat", noise_sd = 0.1, channel = 0}
            adc = {chip = "mcp3008"}
            """);

    Filter filter = built.design().newFilter();

    assertThat(built.design().gains()).isEqualTo(parsed.design().gains());
    assertThat(filter.channels()).containsExactly("power", "probe");
  }

  @Test
  void overridesChangeTheDesignAndLeaveTheOriginal() {
    SignalModel model = level().build();
    FilterDesign changed = model.with("wander", 0.2).withFilter("sskf").design();

    assertThat(changed.kind()).isEqualTo("sskf");
    assertThat(changed.upper(0)).isCloseTo(steadyError(0.2), withinPercentage(0.01));
    assertThat(model.design().lower(0)).isCloseTo(steadyError(0.02), withinPercentage(0.01));
  }

  /** The root of P² + qP − qr = 0. */
  private static double steadyError(double wander) {
    double q = wander * wander / 100;
    return (Math.sqrt(q * q + 4 * q * 1e-4) - q) / 2;
  }

  @Test
  void aMistakeIsNamedByItsKeyAndNotByALine() {
    assertThatThrownBy(() -> level().set("chanel", 0).build())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("sensor.probe.chanel")
        .hasMessageContaining("channel");
  }
}
