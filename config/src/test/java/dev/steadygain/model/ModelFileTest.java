package dev.steadygain.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.document.PlainDocument;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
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

  /** Every key that says how samples come, and what is made of them. */
  private static final String SAMPLED =
      """
      rate = 30
      parameters = { full = 4, middle = "curve(0.5)" }
      define = { rest = "curve(soc) - sag", sag = "load/rate", ohms = "1000*value" }
      table.curve = { x = [0, 0.5, 1], y = [3, 3.75, "full"] }
      source.monitor = { chip = "hwmon", device = "ina219", bus = "full/2", mode = "fast" }

      [input.load]
      from = "monitor.curr1"
      convert = "ohms - 1"
      covers = "before"
      missing = 0

      [state.soc]
      noise = "0.1*abs(load)"
      initial = "load/full"
      bursts = { noise = 10, interval = 60, lasts = 2 }
      device_class = "battery"

      [sensor.cell]
      reads = "rest"
      noise_sd = "0.1*soc"
      every = "0.1*rate"
      valid = "middle < value and cell < 5"
      missing = [0, -127]
      stuck = 5
      glitches = { share = 0.05, size = 5 }

      [sensor.counter]
      reads = "soc"
      resolution = 3

      [sensor.half]
      reads = "soc"
      constant = 0.5
      noise_sd = 9
      valid = "load"

      [output.cell]
      value = "rest"
      unit = "V"
      device_class = "voltage"

      [output.turn]
      value = "100*cell"
      period = 360

      [dac]
      chip = "mcp4725"
      writes = "turn/100"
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
        .isEqualTo(new FilterOptions(FilterKind.CGBOF, new Kappa.Adaptive(0.5, 0.9), 9, 2, 0));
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

  @Test
  void definitionsAndTablesAreWrittenOutWhereTheyAreUsed() {
    Model model = ModelFile.parse("m", SAMPLED).model(Map.of("full", 4.25));
    Expression reads = model.sensors().get(0).reads();
    assertThat(reads.text()).isEqualTo("curve(soc) - load/30");
    assertThat(reads.evaluate(name -> name.equals("soc") ? 0.75 : 30)).isEqualTo(3);
    assertThat(model.inputs().get(0).convert().text()).isEqualTo("1000*volts - 1");
    assertThat(model.outputs())
        .extracting(output -> output.value().text())
        .containsExactly("curve(soc) - load/30", "100*(curve(soc) - load/30)");
    assertThat(model.dac().writes()).extracting(Expression::text).containsExactly("turn/100");
    assertThat(model.channels())
        .extracting(model::columnOf)
        .containsExactly("load", "cell_raw", "counter");
  }

  @Test
  void readsHowSamplesComeAndWhatTheyAreWorth() {
    Model model = ModelFile.parse("m", SAMPLED).model();
    Sensor cell = model.sensors().get(0);
    Expression valid =
        ExpressionParser.parse("3.75 < $value and $value < 5", ExpressionParser.Syntax.GENERATED);
    assertThat(cell.sampling()).isEqualTo(new Sampling(3, valid, List.of(0.0, -127.0), 5));
    assertThat(cell.noise().glitches()).isEqualTo(new Glitches(0.05, 5));
    assertThat(model.sensors().get(1).noiseSd()).isEqualTo(Expression.of(Math.sqrt(0.75)));
    assertThat(model.beliefs()).extracting(Sensor::constant).containsExactly(0.5);
    assertThat(model.states().get(0).bursts()).isEqualTo(new Bursts(10, 60, 2));
    assertThat(model.states().get(0).initial()).hasToString("load/4");
    assertThat(model.inputs().get(0).coversBefore()).isTrue();
    assertThat(model.inputs().get(0).wiring().from())
        .isEqualTo(new ChannelWiring.SourceChannel("monitor", "curr1"));
    assertThat(model.sources())
        .containsExactly(
            new SourceSection(
                "monitor",
                Map.of("chip", "hwmon", "device", "ina219", "bus", 2.0, "mode", "fast")));
  }

  @Test
  void theSampleIsNotMistakenForAStateOfItsName() {
    String model =
        """
        rate = 1
        state.NAME = {}
        sensor.z = { reads = "NAME", noise_sd = 1, valid = "z > NAME" }
        """;
    for (String name : List.of("value", "volts")) {
      Model read = ModelFile.parse("m", model.replace("NAME", name)).model();
      assertThat(read.sensors().get(0).sampling().valid()).hasToString("$value > " + name);
      assertThat(meaning(throughAGainsFile(read))).isEqualTo(meaning(read));
    }
  }

  private static Model throughAGainsFile(Model model) {
    DocumentWriter out = new DocumentWriter();
    ModelWriter.write(model, out);
    SectionReader fields =
        new SectionReader(
            PlainDocument.parse("g", out.text()), Map.of(), ExpressionParser.Syntax.GENERATED);
    return ModelReader.read(fields, fields.number("rate"));
  }

  static Stream<String> models() throws IOException {
    List<String> texts =
        new ArrayList<>(
            List.of(
                FULL, SAMPLED, DISCRETE + "filter.kappa = 0.9", DISCRETE + "filter.decay = 0.1"));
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
    assertThat(meaning(throughAGainsFile(model))).isEqualTo(meaning(model));
  }

  private static List<@Nullable Object> meaning(Model model) {
    return Arrays.<@Nullable Object>asList(
        model.rate(),
        model.discrete(),
        model.states(),
        model.channels(),
        model.beliefs(),
        model.outputs(),
        model.sources(),
        model.filter(),
        model.adc(),
        model.dac());
  }
}
