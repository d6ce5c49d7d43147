package dev.steadygain.cli.options;

import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A model file named on the command line, and the parameters set beside it. */
public final class ModelSource {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "The model file; for run, replay and hil, a gains file will do too.")
  private Path path;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a parameter, or the rate. May be repeated.")
  private List<String> settings = List.of();

  private @Nullable String text;

  public Path path() {
    return path;
  }

  /** Reads the file only once, since it may be a pipe. */
  String text() {
    if (text == null) {
      text = TextFile.read(path, GainsFile.MAX_BYTES);
    }
    return text;
  }

  public ModelFile file() {
    if (GainsFile.isGains(text())) {
      throw new InputException(
          path + " is a gains file. Give the model file that it was designed from.");
    }
    return ModelFile.parse(path.toString(), text());
  }

  public Map<String, Double> overrides() {
    return Assignments.parse("--set", settings);
  }

  public Model model() {
    return Assignments.apply("--set", overrides(), file(), Map.of());
  }
}
