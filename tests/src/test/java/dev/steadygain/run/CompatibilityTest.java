package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.command.Launcher;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/**
 * Files that a release wrote or accepted, which every later one must still understand. Each case
 * has a model, its gains, a recording that is also its own expected output and, unless the gains
 * were learnt at random, the JSON of its design. New columns and keys are no break.
 */
class CompatibilityTest {
  @TempDir Path folder;

  static List<String> cases() throws IOException {
    Path root = Path.of(System.getProperty("steadygain.root"), "tests/src/test/resources");
    try (Stream<Path> files = Files.walk(root.resolve("compatibility"))) {
      return files
          .map(Path::toString)
          .filter(name -> name.endsWith(".toml"))
          .map(name -> name.substring(0, name.length() - ".toml".length()))
          .sorted()
          .toList();
    }
  }

  private static String steadygain(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    CommandLine command =
        HostMain.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    assertThat(Launcher.execute(command, arguments)).as(err.toString()).isZero();
    return out.toString();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void storedGainsReplayAStoredRecordingToTheBit(String stem) throws IOException {
    Path output = folder.resolve("replayed.csv");
    steadygain("replay", stem + ".gains", stem + ".csv", "-o", output.toString());
    Csv stored = Csv.read(Path.of(stem + ".csv"));
    Csv replayed = Csv.read(output);
    assertThat(stored.rows()).isPositive();
    for (String column : stored.lines().get(0).split(",", -1)) {
      assertThat(replayed.column(column)).as(column).isEqualTo(stored.column(column));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aStoredModelKeepsItsMeaning(String stem) throws IOException {
    JsonElement design = JsonParser.parseString(steadygain("design", stem + ".toml", "--json"));
    Path expected = Path.of(stem + ".json");
    if (Files.exists(expected)) {
      assertHolds(design, JsonParser.parseString(Files.readString(expected)));
    }
  }

  private static void assertHolds(JsonElement actual, JsonElement expected) {
    if (expected instanceof JsonObject object) {
      assertThat(actual.getAsJsonObject().keySet()).containsAll(object.keySet());
      // A later release may prove other bounds, and explain them in other words.
      object.keySet().removeAll(List.of("lower", "upper", "notes"));
      object.asMap().forEach((key, value) -> assertHolds(actual.getAsJsonObject().get(key), value));
    } else if (expected instanceof JsonArray array) {
      assertThat(actual.getAsJsonArray()).hasSameSizeAs(array);
      for (int i = 0; i < array.size(); i++) {
        assertHolds(actual.getAsJsonArray().get(i), array.get(i));
      }
    } else if (expected.isJsonPrimitive() && expected.getAsJsonPrimitive().isNumber()) {
      assertThat(actual.getAsDouble()).isCloseTo(expected.getAsDouble(), withinPercentage(1e-4));
    } else {
      assertThat(actual).isEqualTo(expected);
    }
  }
}
