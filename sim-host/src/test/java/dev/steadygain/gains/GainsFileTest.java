package dev.steadygain.gains;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.design.Designer;
import dev.steadygain.document.TomlDocument;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.filter.Filter;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.ModelFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the gains file from this module, where there is a designer to fill one. */
class GainsFileTest {
  private static final String SCALAR =
      """
      rate = 20
      [state.x]
      drift = "%s"
      noise = 1
      initial = 0
      unit = "°C #2"
      [sensor.z]
      reads = "%s"
      noise_sd = 0.5
      [filter]
      """;
  private static final String PENDULUM =
      """
      rate = 50
      state.angle = { drift = "speed", initial = 1, initial_sd = 0.1 }
      state.speed = { drift = "-sin(angle) - speed + push", noise = 1, initial = 0 }
      state.apart = { noise = 0.1 }
      input.push = { signal = "sin(t)" }
      sensor.pot = { reads = "angle", noise_sd = 0.1, gate = 4 }
      sensor.other = { reads = "apart", noise_sd = 0.1 }
      [filter]
      """;
  private static final String TEXT = GainsFile.format(design(SCALAR.formatted("-x", "x"), "sskf"));

  private static final String BARE = TEXT.replaceAll("(?m)^#.*\n", "");

  private static Gains design(String model, String kind) {
    return Designer.design(ModelFile.parse("m", model + "kind = \"" + kind + "\"").model()).gains();
  }

  static Stream<String> kinds() {
    return Arrays.stream(FilterKind.values())
        .filter(kind -> !kind.isReference() && kind != FilterKind.REDUCED)
        .map(FilterKind::word);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void everyKindReadsBackToTheBit(String kind) {
    String model =
        switch (kind) {
          case "auto", "krener" -> PENDULUM;
          case "benes", "benes-stationary" -> SCALAR.formatted("tanh(x)", "x");
          case "feedback" -> SCALAR.formatted("-x", "tanh(x)");
          case "smmsf" -> SCALAR.formatted("-4*x", "x") + "residuals = 1\n";
          default -> SCALAR.formatted("-x + tanh(x)/7", "x + atan(x)/3");
        };
    assertReadsBack(design(model, kind));
  }

  @ParameterizedTest
  @ValueSource(strings = {"kappa = \"adaptive\"\n", "kappa = 0.9\n", "decay = 0.05\n"})
  void aScaledGainReadsBackToTheBit(String option) {
    assertReadsBack(design(SCALAR.formatted("-x", "x") + option, "kf"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "noise = '0.1 + 0.01*x'",
        "noise = '0.1 + abs(u)'",
        "noise = '1 + 0.5*sin(t)'",
        "noise = { a = 'u/9', b = 'x/99' }",
        "noise = 0.1\ninitial = 'u'\ninitial_sd = 1",
        "noise = 0.1\nbursts = { noise = 1, interval = 9, lasts = 1 }"
      })
  void whatAStateMayUseReadsBackToTheBit(String keys) {
    String model =
        """
        rate = 10
        input.u = { range = [1, 2] }
        sensor.z = { reads = "x", noise_sd = "u + x/99" }
        [state.x]
        range = [0, 30]
        %s
        [filter]
        """;
    assertReadsBack(design(model.formatted(keys), "auto"));
  }

  private static void assertReadsBack(Gains designed) {
    String text = GainsFile.format(designed);
    Gains read = GainsFile.parse("g", text);
    assertThat(read)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .withEqualsForType(Expression::equals, Expression.class)
        .ignoringFields("model.origin")
        .isEqualTo(designed);
    assertThat(TomlDocument.parse("g", text).section("end").text("checksum")).startsWith("crc32:");
    assertThat(estimates(read)).isEqualTo(estimates(designed));
  }

  private static List<Double> estimates(Gains gains) {
    Filter filter = Filter.of(gains);
    Random random = new Random(1);
    List<Double> estimates = new ArrayList<>();
    for (int k = 0; k < 50; k++) {
      filter.step(random.doubles(gains.model().channels().size()).toArray());
      estimates.add(filter.estimate(0));
    }
    return estimates;
  }

  @Test
  void survivesBeingPastedOrMailed() {
    String mangled = "\ufeff\r\n" + TEXT.replace("\n", " \t\r\n\r\n  ");
    assertThat(GainsFile.format(GainsFile.parse("g", mangled))).isEqualTo(TEXT);
  }

  @Test
  void takesCommentsAnywhere() {
    String annotated = "# Gewächshaus\n" + TEXT.replace("\n", " # \"checked\n") + "# end";
    assertThat(GainsFile.format(GainsFile.parse("g", annotated))).isEqualTo(TEXT);
  }

  @Test
  void noticesAnyChangedCharacterAndAnyCut() {
    for (int at = 0; at < BARE.strip().length(); at++) {
      assertRefused(BARE.substring(0, at), "steadygain design");
      assertRefused(new StringBuilder(BARE).replace(at, at + 1, "~").toString(), "damaged");
    }
    assertRefused("```\n" + TEXT + "```\n", "damaged");
  }

  /** The first release would pass over some of these, and so has to be made to refuse them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x + tanh(x)/7       | cgbof | [adc]; chip = 'mcp3008'       | 1
          -x                   | kf    | gate = 4                      | 1
          -x                   | sskf  | [output.twice]; value = '2*x' | 2
          -x                   | sskf  | [source.s]; chip = 'iio'      | 2
          -x + floor(t)        | sskf  |                               | 2
          -x + (t > 1)         | sskf  |                               | 2
          -x                   | ekf   |                               | 2
          """)
  void bearsTheEarliestFormatThatHoldsIt(
      String drift, String kind, @Nullable String more, int version) {
    String model =
        SCALAR.formatted(drift, "x")
            + "kind = '"
            + kind
            + "'\n"
            + (more == null ? "" : more.replace("; ", "\n"));
    String text = GainsFile.format(Designer.design(ModelFile.parse("m", model).model()).gains());
    assertThat(text).startsWith("steadygain_gains = " + version + "\n");
    assertThat(GainsFile.format(GainsFile.parse("g", text))).isEqualTo(text);
  }

  @Test
  void saysThatANewerFormatNeedsANewerProgram() {
    assertRefused(
        TEXT.replace("steadygain_gains = 1", "steadygain_gains = 3"), "version 3", "Upgrade");
    assertRefused(SCALAR, "not a gains file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transition = \\[      | transition = [1, 0| block.1.errors.transition
          states = \\["x"]      | states = ["y"]      | block.1.states
          (?m)^0 =              | 1 =                 | block.1.schedule.1
          (?m)^0 = \\[[^,]*     | 0 = [nan            | block.1.schedule.0
          substeps = 1          | substeps = 0        | block.1.substeps
          reads = \\["x"]       | reads = ["y"]       | block.1.reads
          (?s)\\[block.*(?=\\[plant) | [x]\\n         | block
          lower = \\[           | lower = [[          | cannot read
          """)
  void refusesAFileThatAnotherProgramSealedWrongly(String pattern, String replacement, String key) {
    String body =
        BARE.substring(0, BARE.indexOf("checksum = "))
            .replaceFirst(pattern, replacement.replace("\\n", "\n"));
    CRC32 crc = new CRC32();
    body.lines()
        .filter(line -> !line.isBlank())
        .forEach(line -> crc.update((line.strip() + "\n").getBytes(UTF_8)));
    assertRefused(body + "checksum = \"crc32:%08x\"".formatted(crc.getValue()), "g:", key);
  }

  private static void assertRefused(String text, String... phrases) {
    assertThatThrownBy(() -> GainsFile.parse("g", text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(phrases);
  }
}
