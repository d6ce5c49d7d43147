package dev.steadygain.cli.options;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.design.Design;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import dev.steadygain.wiring.WiredDesigner;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The MODEL that most commands take, with the options that alter it. */
public final class ModelArgument {
  @Mixin private ModelSource source;

  @Option(
      names = "--filter",
      paramLabel = "KIND",
      completionCandidates = KindNames.class,
      description = "Use this filter in place of the model's: ${COMPLETION-CANDIDATES}.")
  private @Nullable String filter;

  /** The filters that run on a board. */
  static final class KindNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(FilterKind.values())
          .filter(kind -> !kind.isReference())
          .map(FilterKind::word)
          .iterator();
    }
  }

  public Path path() {
    return source.path();
  }

  /** Reads a model file; a gains file is refused. */
  public Model model() {
    Model model = source.model();
    return filter == null ? model : model.withFilter(FilterKind.parse(filter));
  }

  /** Reads a gains file, or designs a model and says what came of that. */
  public Gains gains(PrintWriter err) {
    if (GainsFile.isGains(source.text())) {
      if (filter != null || !source.overrides().isEmpty()) {
        throw new InputException(
            path()
                + " is a gains file, whose filter is fixed. Give the model file to use --set or"
                + " --filter.");
      }
      return GainsFile.parse(path().toString(), source.text());
    }
    Design design;
    try (Progress progress = Progress.on(err)) {
      progress.stage("Designing the filter");
      design = WiredDesigner.of(model()).design(progress);
    }
    design.choices().forEach(choice -> err.println("auto: " + choice));
    design.caveats().forEach(caveat -> err.println("note: " + caveat));
    Wiring.of(design.gains().model())
        .warnings()
        .forEach(warning -> err.println("warning: " + warning));
    err.flush();
    return design.gains();
  }
}
