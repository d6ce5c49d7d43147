package dev.steadygain.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelMistakesTest {
  private static final String SOUND =
      """
      rate = 100
      [parameters]
      k = 2
      [state.x]
      noise = 1
      [sensor.z]
      reads = "x"
      noise_sd = 1
      """;

  /**
   * Each row puts its text in place of one line of the sound model; a semicolon starts a new line.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          1 |                                  | 1: rate is missing                 | rate = 100
          1 | rate = 0                         | 1: rate is 0                       | samples a second
          1 | Rate = 100                       | 1: Rate is not a known key         | Did you mean rate?
          1 | rate = "100 Hz"                  | 1: rate cannot be read             | without its unit
          1 | rate: 100                        | 1: cannot read `rate: 100`         | key = value
          3 | k = "j"; j = "2*k"               | 3: parameters.k depends on itself  | k -> j -> k
          3 | k = "log(-1)"                    | 3: parameters.k comes to nan       | finite
          3 | k = true                         | 3: parameters.k must be a number   | in quotes
          3 | t = 1                            | 3: parameters.t needs the name t   | the time
          3 | volts = 1                        | 3: parameters.volts has the name   | Choose another
          3 | x = 1                            | 4: state.x needs the name x        | parameters.x
          3 | k = 2; k = 3                     | 4: cannot read `k = 3`             | given twice
          4 | [states.x]                       | 4: states is not a known key       | Did you mean state?
          4 | [state]                          | 5: state.noise stands in a state   | [state.NAME]
          4 | [[state]]                        | 4: state must be a table           | [state.NAME]
          4 | [[state.x]]                      | 4: state.x is a list               | [state.x]
          4 | [state."water level"]            | 4: state.water level is not a valid name | letters, digits
          4 | [state.water level]              | 4: cannot read                     | no spaces
          4 | [state.θ]                        | 4: cannot read                     | in quotes
          4 | [state."a\\q"]                  | 4: a backslash in quotes           | escape
          4 | [state.time]                     | 4: state.time needs the name time  | column
          5 | nosie = 1                        | 5: state.x.nosie is not a known key | Did you mean noise?
          5 | noise = -1                       | 5: state.x.noise is negative       | 0 or more
          5 | noise = "1/t"                    | 5: state.x.noise is inf at t = 0   | finite
          5 | noise = "sqrt(t - 1)"            | 5: state.x.noise is nan at t = 0   | finite
          5 | noise = { a = "log(t)" }         | 5: state.x.noise.a is -inf at t = 0 | finite
          5 | noise = "z"                      | 5: state.x.noise uses z            | make it an [input]
          5 | noise = 0,5                      | 5: cannot read                     | with a point
          5 | noise = .5                       | 5: cannot read                     | digit on each side
          5 | noise = 1e31                     | 5: state.x.noise comes to 1e31     | 1e30
          5 | drift = -k*x                     | 5: cannot read                     | in quotes
          5 | drift = “-x”                     | 5: cannot read                     | straight quotes
          5 | drift = "-x                      | 5: cannot read                     | closing quote
          5 | drift = "-kk*x"                  | 5: state.x.drift uses kk           | Did you mean k?
          5 | drift = "2x"                     | 5: state.x.drift cannot be read    | 2*x
          5 | drift = "x/(k - 2)"              | 5: state.x.drift divides by zero   | parameters
          5 | drift = "max(0, sqrt(-k))*x"     | 5: state.x.drift comes to nan      | finite
          5 | drift = 0; next = "x"            | 5: state.x.drift does not go with next | every state
          5 | drift_linear = "x^2"             | 5: state.x.drift_linear is not linear | constant multiples
          5 | range = [1, 0]                   | 5: state.x.range must be two numbers | lower first
          5 | range = 5                        | 5: state.x.range must be a list    | brackets
          5 | range = [0, 1]; initial = 2      | 6: state.x.initial lies outside    | Change one
          5 | initial_sd = -1                  | 5: state.x.initial_sd is negative  | 0 or more
          5 | period = 0                       | 5: state.x.period is 0             | above 0
          5 | unit = 5                         | 5: state.x.unit must be text       | quotes
          6 | [sensor.x_sd]                    | 6: sensor.x_sd needs the name x_sd | Choose another
          7 |                                  | 6: sensor.z.reads is missing       | reads = "x"
          7 | reads = "k"                      | 7: sensor.z.reads uses no state    | one of: x
          8 |                                  | 6: sensor.z.noise_sd is missing    | noise_sd = 0.01
          8 | noise = 1                        | 8: sensor.z.noise is not a known key | Did you mean noise_sd?
          8 | noise_sd = -1                    | 8: sensor.z.noise_sd is negative   | positive
          8 | noise_sd = 0                     | 8: sensor.z.noise_sd is 0          | positive
          8 | noise_sd = "1/t"                 | 8: sensor.z.noise_sd is inf at t = 0 | finite
          8 | noise_sd = "1 - t"               | 8: sensor.z.noise_sd is negative at t = 1.024 | above 0
          5 | noise = "sqrt(1 - t)"            | 5: state.x.noise has no value at t = 1.024 | at all times
          9 | noise_density = 1                | 9: sensor.z.noise_density and noise_sd are both | Keep one
          9 | noise_dof = 4                    | 9: sensor.z.noise_dof has no effect | heavy-tailed
          9 | noise_shape = "normal"           | 9: sensor.z.noise_shape cannot be  | gaussian
          9 | noise_correlation = 1            | 9: sensor.z.noise_correlation must | between -1 and 1
          9 | channel = 0.5                    | 9: sensor.z.channel is 0.5         | whole number
          9 | convert = "k"                    | 9: sensor.z.convert does not use   | volts
          9 | [filter]; kind = "skf"           | 10: filter.kind cannot be "skf"    | Did you mean sskf?
          9 | [filter]; kappa = 2              | 10: filter.kappa scales            | up to 1
          9 | [filter]; kappa = 1; decay = 0.1 | 11: filter.decay chooses kappa     | Keep one
          9 | [filter]; gate = -1              | 10: filter.gate is -1              | above 0
          9 | [adc]; vref = 3.3                | 9: adc.chip is missing             | mcp3008
          3 | k = 2; [define]; a = "b"; b = "2*a" | 6: define.b depends on itself | b -> a -> b
          3 | k = 2; [define]; a = "b"; b = "xx" | 6: define.b uses xx | Did you mean x?
          3 | k = 2; [define]; k = "x" | 5: define.k needs the name k | parameters.k
          3 | k = "a"; [define]; a = "x" | 3: parameters.k uses a, which depends on x | parameters only
          3 | k = "f(1)"; [table.f]; x = [0, 1]; y = [0, "k"] | 3: parameters.k depends on itself | k -> f() -> k
          9 | [table.f]; x = [0, 2, 1]; y = [1, 2, 3] | 10: table.f.x is not sorted | rising x
          9 | [table.f]; x = [0, 0]; y = [1, 2] | 10: table.f.x is not sorted | no x twice
          9 | [table.f]; x = [0, 1]; y = [1] | 11: table.f.y has 1 numbers | one y for each x
          9 | [table.f]; x = [0]; y = [1] | 10: table.f.x has 1 point | from 2
          9 | [table.f]; x = [0, 1]; y = [1, nan] | 11: table.f.y comes to nan | finite
          9 | [table.f]; x = [0, 1]; y = [1, 1e31] | 11: table.f.y comes to 1e31 | finite
          9 | [table.f]; x = [0, 1] | 9: table.f.y is missing | file =
          9 | [table.f]; x = [0, 1]; file = "f.csv" | 11: table.f.file does not go with x | Keep
          9 | [table.sin]; x = [0, 1]; y = [0, 1] | 9: table.sin has the name of a function | Choose another
          9 | [table.f]; x = [0, 1]; y = [0, 1]; [output.o]; value = "f" | 13: output.o.value uses f | write f(x)
          9 | [output.o]; unit = "V" | 9: output.o.value is missing | value = "2*x"
          9 | [output.x]; value = "x" | 9: output.x needs the name | Choose another
          9 | [output.x_sd]; value = "x" | 9: output.x_sd needs the name | Choose another
          9 | [output.o]; value = "p"; [output.p]; value = "x" | 10: output.o.value uses p | [define]
          5 | initial = "x" | 5: state.x.initial uses x | Choose from: k
          5 | device_class = "Temperature" | 5: state.x.device_class must be | small letters
          5 | bursts = 10 | 5: state.x.bursts must be a table | interval = 60
          5 | bursts = { noise = 1, interval = 9 } | 5: state.x.bursts.lasts is missing | lasts = 2
          5 | bursts = { noise = 1, interval = 9, lasts = 0.001 } | 5: state.x.bursts.lasts is shorter than a tick | 0.01 or more
          9 | glitches = { share = 5, size = 5 } | 9: sensor.z.glitches.share is the share | between 0 and 1
          9 | glitches = { share = 0.1, size = 1 } | 9: sensor.z.glitches.size is how many | above 1
          9 | every = 2.5 | 9: sensor.z.every is 2.5 | whole number
          9 | stuck = 0 | 9: sensor.z.stuck is 0 | above 0
          9 | resolution = -1 | 9: sensor.z.resolution is -1 | above 0
          9 | missing = ["none"] | 9: sensor.z.missing uses none | Choose from
          9 | valid = true | 9: sensor.z.valid must be a condition | value > 0
          9 | valid = "x = 1" | 9: sensor.z.valid cannot be read | ==
          9 | constant = 0 | 9: sensor.z.constant leaves the model | [input]
          9 | constant = 0; channel = 1 | 10: sensor.z.channel does not go with constant | Remove one
          9 | from = "imu" | 9: sensor.z.from must name a source | imu.CHANNEL
          9 | from = "imo.x"; [source.imu]; chip = "iio" | 9: sensor.z.from names no source | Did you mean imu?
          9 | from = "adc.1"; channel = 1 | 9: sensor.z.from and channel are both | Keep one
          9 | [source.imu]; bus = 1 | 9: source.imu.chip is missing | mpu6050
          9 | [input.u]; covers = "earlier" | 10: input.u.covers cannot be | before
          """)
  void namesTheFileLineKeyAndCure(int line, @Nullable String text, String fault, String cure) {
    List<String> lines = new ArrayList<>(List.of(SOUND.split("\n", -1)));
    lines.set(line - 1, text == null ? "" : text.replace("; ", "\n"));
    assertRefused(String.join("\n", lines), "m.toml:" + fault, cure);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "state | 31 | noise = 1 | 32 states",
        "sensor | 15 | reads = \"x\", noise_sd = 1 | 16 sensors",
        "input | 16 | signal = 0 | 16 inputs"
      })
  void takesTablesUpToTheLimitAndNoMore(String kind, int room, String keys, String limit) {
    IntFunction<String> model =
        count ->
            SOUND
                + repeat(
                    count, i -> "[" + kind + ".n" + i + "]\n" + keys.replace(", ", "\n") + "\n");
    Model full = ModelFile.parse("m.toml", model.apply(room)).model();
    assertThat(full.states().size() + full.channels().size()).isEqualTo(2 + room);
    assertRefused(model.apply(room + 1), kind + ".n" + room + " is one too many", limit);
  }

  @Test
  void followsTheLongestChainOfParameters() {
    String chain =
        repeat(499, i -> "p" + i + " = \"1 + " + (i == 498 ? "k" : "p" + (i + 1)) + "\"\n");
    String longest = SOUND.replace("k = 2\n", chain + "k = 2\n");
    assertThat(ModelFile.parse("m.toml", longest).parameters(Map.of())).containsEntry("p0", 501.0);
    assertRefused(longest.replace("k = 2", "k = 2\nj = 1"), "more than 500");
  }

  @Test
  void followsTheLongestChainOfDefinitionsIntoThatOfParameters() {
    String parameters =
        repeat(499, i -> "p" + i + " = \"" + (i == 498 ? "k" : "p" + (i + 1)) + "\"\n");
    String definitions =
        repeat(500, i -> "d" + i + " = \"" + (i == 499 ? "p0*x" : "d" + (i + 1)) + "\"\n");
    String text =
        SOUND.replace("k = 2\n", parameters + "k = 2\n").replace("\"x\"", "\"d0\"")
            + "[define]\n"
            + definitions;
    assertThat(ModelFile.parse("m.toml", text).model().sensors().get(0).reads()).hasToString("2*x");
  }

  @Test
  void refusesDefinitionsThatGrowBeyondAnyUse() {
    String start = SOUND + "[define]\nd0 = \"x\"\n";
    assertRefused(
        start + repeat(400, i -> "d%d = \"d%d*d%2$d\"\n".formatted(i + 1, i)),
        "m.toml:24: define.d14 has more than 20000 terms");
    assertRefused(
        start + repeat(400, i -> "d%d = \"sin(d%d)\"\n".formatted(i + 1, i)),
        "define.d301 is nested more than 300 deep");
    assertRefused(start + repeat(500, i -> "e" + i + " = 1\n"), "define has more than 500");
  }

  @Test
  void refusesSizeAndDepthBeforeParsing() {
    assertRefused("#\n".repeat(1 << 20), "limit of 1 MB");
    assertRefused("a = 1\n".repeat(5001), "more than 5000 lines");
    assertRefused("a = \"" + "x".repeat(10_000) + "\"", "m.toml:1", "longer than 10000");
    assertRefused("a = " + "[\n".repeat(10_000), "m.toml:65", "nested");
    assertRefused("a = " + "{b=".repeat(3000), "nested");
    assertRefused("a" + ".a".repeat(4000) + " = 1", "nested");
    assertRefused("a = { b = 1, a" + ".a".repeat(4000) + " = 1 }", "nested");
    assertRefused("a = " + "['''\n]\n''',\n".repeat(10_000), "nested");
  }

  @Test
  void saysWhenTheFileIsOfAnotherKind() {
    assertRefused("steadygain_gains = 1\n", "is a gains file");
    assertRefused("time,level\n" + "0.1,3.25\n".repeat(10_000), "m.toml:1", "looks like a log");
    assertRefused("", "rate is missing");
  }

  @Test
  void noSlipOfTheKeyboardGivesAnythingButAModelOrAMessage() {
    Random random = new Random(1);
    List<String> slips =
        List.of(
            "", "\n", "\"", "'", "[", "]", "{", "}", ".", ",", "=", "-", "0", "e9", "\\", "\\u",
            "#", "é", "\t", ":", "\"\"\"", "_");
    int refused = 0;
    for (int i = 0; i < 500; i++) {
      int at = random.nextInt(ModelFileTest.FULL.length() - 3);
      String text =
          new StringBuilder(ModelFileTest.FULL)
              .replace(at, at + random.nextInt(3), slips.get(random.nextInt(slips.size())))
              .toString();
      try {
        ModelFile.parse("m.toml", text).model();
      } catch (InputException e) {
        assertThat(e.getMessage()).matches("m\\.toml:\\d+: .*");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(250);
  }

  private static String repeat(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
  }

  private static void assertRefused(String text, String... phrases) {
    assertThatThrownBy(() -> ModelFile.parse("m.toml", text).model())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(phrases);
  }
}
