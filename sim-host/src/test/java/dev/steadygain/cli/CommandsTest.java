package dev.steadygain.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.replay.Invocation;
import dev.steadygain.theory.Experiment;
import dev.steadygain.theory.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "level, sskf",
    "load-cell, sskf",
    "low-noise, cgbof",
    "pendulum, krener",
    "thermistor, cgbof",
    "weakly-nonlinear, krener"
  })
  void autoSaysWhatItChoseAndWhy(String example, String kind) {
    assertThat(Experiment.example(example).prose("design"))
        .startsWith("Filter: " + kind)
        .contains(kind + " is the cheapest", "proven as long as");
  }

  @Test
  void theCertificateIsInTheUsersUnitsAndRoundedToTheSafeSide() {
    Experiment model = Experiment.example("thermistor");
    Matcher row = Pattern.compile("temperature (\\S+) °C (\\S+) °C").matcher(model.prose("design"));
    assertThat(row.find()).isTrue();
    Figures exact = model.design("auto");
    assertThat(Double.parseDouble(row.group(1)) / Math.sqrt(exact.upper(0))).isBetween(1.0, 1.001);
    assertThat(Double.parseDouble(row.group(2)) / Math.sqrt(exact.lower(0))).isBetween(0.999, 1.0);
  }

  @Test
  void aFailedDesignLeavesTheOldGainsAndNoCommandOverwritesItsModel() throws IOException {
    Path gains = Files.writeString(folder.resolve("old.gains"), "old");
    Experiment.example("pendulum")
        .run("design", "--filter", "cgbof", "-o", gains)
        .assertRefused("cgbof");
    assertThat(gains).hasContent("old");

    String text = Files.readString(Experiment.example("level").file());
    Experiment model = Experiment.of(text);
    model.run("design", "-o", model.file()).assertRefused(model.file().toString());
    model.run("simulate", "--report", model.file()).assertRefused(model.file().toString());
    Invocation.of("init", "-o", model.file()).assertRefused("exists already");
    assertThat(model.file()).hasContent(text);
  }

  @Test
  void helpShowsAnyCommandOfEitherProgram() {
    assertThat(Invocation.succeeding("help", "fit").out())
        .isEqualTo(Invocation.succeeding("fit", "--help").out());
    assertThat(Invocation.succeeding("device", "help", "probe").out()).contains("--chip");
    Invocation.of("help", "desing").assertRefused("Did you mean design?");
  }

  @Test
  void aValueThatSpoilsTheModelIsBlamedOnItsFlag() {
    Experiment.example("level").with("rate", -1).run("design").assertRefused("--set rate");
  }

  @Test
  void initKnowsEveryExampleInTheFolder() throws IOException {
    try (Stream<Path> files = Files.list(Experiment.example("level").file().getParent())) {
      assertThat(new Examples())
          .containsExactlyInAnyOrderElementsOf(
              files.map(file -> file.getFileName().toString().replace(".toml", "")).toList());
    }
    Invocation.of("init", "thermister").assertRefused("thermistor");
    Invocation.of("init", "--chip", "mcp3009").assertRefused("mcp3008");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mcp3004", "mcp3008", "mcp3204", "mcp3208", "ads1015", "ads1115", "iio"})
  void initWritesAModelThatTheChipCanRun(String chip) {
    for (String example : List.of("level", "load-cell", "low-noise", "feedback")) {
      String text = Invocation.succeeding("init", example, "--chip", chip).out();
      assertThat(text).startsWith("#").contains("chip = \"" + chip + "\"");
      assertThat(Experiment.of(text).output("design")).startsWith("Filter: ");
    }
  }
}
