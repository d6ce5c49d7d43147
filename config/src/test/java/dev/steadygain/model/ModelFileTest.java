package dev.steadygain.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelFileTest {
  /** Every key that a continuous model can have. */
  static final String FULL =
      """
      rate = 400

      [parameters]
      pull = "2 * half"
      half = 1.5

      [state.speed]
      drift = "-pull*speed + tanh(speed) + push"
      drift_linear = "-pull*speed + push"
      noise = { wind = "1 + exp(-t)", road = -0.5 }
      initial = 1
      initial_sd = "half / 3"
      range = [-inf, "pull"]
      unit = "°/s"

      [state."θ"]
      drift = "speed"
      noise = 0.1
      period = 360
      range = [-180, 180]

      [input.push]
      signal = "sin(t)"
      range = [-1, 1]
      channel = 2
      convert = "volts - half"
      unit = "N"

      [sensor.shaft-encoder]
      reads = "2*θ"
      noise_density = 0.01
      channel = 0

      [sensor.speed]
      reads = "atan(speed)"
      reads_linear = "speed"
      noise_sd = 0.3
      noise_shape = "heavy-tailed"
      noise_dof = 4
      noise_correlation = 0.5
      period = 7
      gate = 3

      [filter]
      kind = "CGBOF"
      kappa = "Adaptive"
      kappa_range = [0.5, 0.9]
      gate = 6
      gate_patience = 9
      residuals = 2

      [adc]
      chip = "ads1115"
      address = 0x49
      vref = "pull"

      [dac]
      chip = "mcp4922"
      writes = ["θ / 360", 1]
      """;

  private static final String DISCRETE =
      """
      rate = 1
      state.x = { next = "x/2 + sin(x)/9", next_linear = "x/2", noise = 1 }
      state.bias = {}
      sensor.z = { reads = "x + bias", noise_sd = 1, noise_shape = "uniform" }
      """;

  private final ModelFile file = ModelFile.parse("full.toml", FULL);

  @Test
  void readsStatesInTheFilesOrderWithParametersFoldedIn() {
    Model model = file.model();
    assertThat(model.variables()).containsExactly("speed", "θ", "push", "t");
    State speed = model.states().get(0);
    assertThat(speed.dynamics().text()).isEqualTo("-3*speed + tanh(speed) + push");
    assertThat(speed.noise()).containsOnlyKeys("wind", "road");
    assertThat(speed.initialSd()).isEqualTo(0.5);
    assertThat(speed.range()).isEqualTo(new Interval(Double.NEGATIVE_INFINITY, 3));
    assertThat(model.rangeOf("θ")).isEqualTo(Interval.WHOLE);
    assertThat(model.filter())
        .isEqualTo(new FilterOptions(FilterKind.CGBOF, new Kappa.Adaptive(0.5, 0.9), 9, 2));
    assertThat(model.adc())
        .isEqualTo(new AdcSection(Map.of("chip", "ads1115", "address", 73.0, "vref", 3.0)));
  }

  @Test
  void aSensorTakesItsDefaultsFromTheRateTheStateAndTheFilter() {
    Model model = file.model();
    Sensor encoder = model.sensors().get(0);
    assertThat(encoder.noiseSd()).isEqualTo(Expression.of(0.2));
    assertThat(encoder.period()).isEqualTo(720);
    assertThat(model.sensors()).extracting(Sensor::gate).containsExactly(6.0, 3.0);
    assertThat(model.channels())
        .extracting(model::columnOf)
        .containsExactly("push", "shaft-encoder", "speed_raw");
  }

  @Test
  void aDiscreteStateWithNoNextStaysAsItIs() {
    Model model = ModelFile.parse("m", DISCRETE).model();
    assertThat(model.discrete()).isTrue();
    assertThat(model.states().get(1).dynamics()).isEqualTo(Expression.named("bias"));
  }

  @Test
  void anOverrideReachesAllThatDependsOnIt() {
    assertThat(file.parameters(Map.of("half", 4.0)))
        .containsExactly(Map.entry("pull", 8.0), Map.entry("half", 4.0));
    Model faster = file.model(Map.of("rate", 10_000.0));
    assertThat(faster.rate()).isEqualTo(10_000);
    assertThat(faster.sensors().get(0).noiseSd()).isEqualTo(Expression.of(1));
    assertThatThrownBy(() -> file.model(Map.of("hlaf", 1.0)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("full.toml", "Did you mean half?");
  }

  @Test
  void expressionsMayUseTheRateUnlessItsNameIsTaken() {
    String stepping =
        DISCRETE.replace("rate = 1", "rate = 4").replace("x/2 + sin(x)/9", "x + bias/rate");
    ModelFile stepper = ModelFile.parse("m", stepping);
    assertThat(stepper.model().states().get(0).dynamics().text()).isEqualTo("x + bias/4");
    assertThat(stepper.model(Map.of("rate", 8.0)).states().get(0).dynamics().text())
        .isEqualTo("x + bias/8");
    Model gyro = ModelFile.parse("m", stepping + "state.rate = {}").model();
    assertThat(gyro.states().get(0).dynamics().text()).isEqualTo("x + bias/rate");
  }

  static Stream<String> models() throws IOException {
    List<String> texts =
        new ArrayList<>(
            List.of(FULL, DISCRETE + "filter.kappa = 0.9", DISCRETE + "filter.decay = 0.1"));
    try (DirectoryStream<Path> examples = Files.newDirectoryStream(Path.of("examples"), "*.toml")) {
      for (Path example : examples) {
        texts.add(Files.readString(example));
      }
    }
    return texts.stream();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("models")
  void aWrittenModelReadsBackTheSame(String text) {
    Model model = ModelFile.parse("m", text).model();
    DocumentWriter out = new DocumentWriter();
    ModelWriter.write(model, out);
    assertThat(meaning(ModelFile.parse("m", out.text()).model())).isEqualTo(meaning(model));
  }

  private static List<@Nullable Object> meaning(Model model) {
    return Arrays.<@Nullable Object>asList(
        model.rate(),
        model.discrete(),
        model.states(),
        model.channels(),
        model.filter(),
        model.adc(),
        model.dac());
  }
}
