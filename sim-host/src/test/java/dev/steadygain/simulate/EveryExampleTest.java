package dev.steadygain.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.Output;
import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each example simulates and passes the bench with no recording, and reports all its outputs. */
@Tag("slow")
class EveryExampleTest {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("steadygain.root"), "config/examples");
  private static final int TICKS = 300;

  static List<String> examples() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void simulatesAndPassesTheBench(String name, @TempDir Path folder) throws IOException {
    Path file = EXAMPLES.resolve(name);
    Model model = ModelFile.read(file).model();
    String duration = "--duration=" + TICKS / model.rate();
    Path page = folder.resolve("bench.html");
    List<String> outputs = model.outputs().stream().map(Output::name).toList();

    JsonObject simulated =
        Invocation.succeeding("simulate", file, "--filter=auto", "--paths=4", duration, "--json")
            .json();
    JsonObject bench =
        Invocation.succeeding("hil", file, duration, "--json", "--report", page).json();

    JsonObject scores = simulated.getAsJsonObject("filters").getAsJsonObject("auto");
    assertThat(list(scores, "mse")).isNotEmpty().noneMatch(JsonElement::isJsonNull);
    assertThat(bench.get("samples").getAsLong()).isEqualTo(TICKS);
    assertThat(bench.get("mismatches").getAsLong()).isZero();
    for (JsonObject result : List.of(simulated, bench)) {
      assertThat(list(result, "outputs")).map(JsonElement::getAsString).isEqualTo(outputs);
    }
    for (JsonObject result : List.of(scores, bench)) {
      assertThat(list(result, "output_mse"))
          .hasSameSizeAs(outputs)
          .noneMatch(JsonElement::isJsonNull);
    }
    String html = Files.readString(page);
    assertThat(outputs).allMatch(output -> html.contains(output + ": device less truth"));
  }

  private static List<JsonElement> list(JsonObject object, String key) {
    JsonElement value = object.get(key);
    return value.isJsonArray() ? value.getAsJsonArray().asList() : List.of(value);
  }
}
