package dev.steadygain.simulate;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.options.Assignments;
import dev.steadygain.cli.options.ModelSource;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.error.InputException;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.progress.Progress;
import dev.steadygain.report.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code steadygain simulate}. */
@Command(
    name = "simulate",
    description = "Compare filters on the same random paths, beside their proven bounds.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain simulate scale.toml --report scale.html",
      "  steadygain simulate scale.toml --filter sskf,kf --paths 2000 --json",
      "  steadygain simulate pendulum.toml --truth damping=0.5"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final int MAX_PATHS = 100_000_000;
  private static final double MAX_TICKS = 1e9;

  @Spec private CommandSpec spec;
  @Mixin private ModelSource source;

  @Option(
      names = "--filter",
      paramLabel = "KIND",
      split = ",",
      completionCandidates = ComparedKinds.class,
      description =
          "The filters to compare (default: the model's, or for auto all that suit it):"
              + " ${COMPLETION-CANDIDATES}.")
  private List<String> filters = List.of();

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "The number of paths (default: up to 1000).")
  private @Nullable Integer paths;

  @Option(
      names = "--duration",
      paramLabel = "S",
      description = "The seconds in a path (default: long enough to settle).")
  private @Nullable Double duration;

  @Option(names = "--seed", paramLabel = "N", description = "Chooses the paths (default: 1).")
  private long seed = 1;

  @Option(
      names = "--truth",
      paramLabel = "NAME=VALUE",
      description = "Change a parameter in the simulated truth alone: what if the model is wrong?")
  private List<String> truth = List.of();

  @Option(
      names = "--sweep",
      paramLabel = "NAME=A,B,C",
      description = "Repeat the comparison at these values of a parameter.")
  private @Nullable String sweep;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write one path as a log that replays.")
  private @Nullable Path trace;

  @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML page with plots.")
  private @Nullable Path report;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the result here.")
  private @Nullable Path output;

  @Option(names = "--json", description = "Print one JSON object in place of the table.")
  private boolean json;

  static final class ComparedKinds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return FilterKind.words().iterator();
    }
  }

  @Override
  public Integer call() throws IOException {
    OutputTargets outputs =
        new OutputTargets(spec.commandLine(), source.path())
            .reserveForJson(json && output == null)
            .claim("-o", output, FileKind.OTHER)
            .claim("--report", report, FileKind.OTHER)
            .claim("--trace", trace, FileKind.OTHER);
    ModelFile file = source.file();
    Scenario scenario = scenario(file, Map.of());
    Sweep.Request request = sweep == null ? null : Sweep.Request.parse(sweep);
    if (request != null) {
      Arrays.stream(request.values())
          .forEach(value -> scenario(file, Map.of(request.name(), value)));
    }
    Comparison comparison;
    Sweep swept = null;
    try (Progress progress = Progress.on(spec.commandLine().getErr())) {
      comparison = Comparison.run(scenario, progress);
      if (request != null) {
        swept =
            Sweep.of(
                comparison,
                request,
                value -> scenario(file, Map.of(request.name(), value)),
                progress);
      }
      if (report != null) {
        Sweep drawn = swept != null ? swept : Sweep.ofSensorNoise(comparison, progress);
        String title = String.valueOf(source.path().getFileName());
        outputs.write(
            report, new SimulationPage(comparison, drawn, title, file.text()).page().html());
      }
    }
    print(outputs, new ComparisonSummary(comparison), swept);
    if (trace != null) {
      outputs.stream(trace, new SamplePath(comparison)::writeLog);
    }
    return 0;
  }

  private Scenario scenario(ModelFile file, Map<String, Double> swept) {
    Map<String, Double> overrides = new LinkedHashMap<>(source.overrides());
    Model model =
        swept.isEmpty()
            ? Assignments.apply("--set", overrides, file, Map.of())
            : Assignments.apply("--sweep", swept, file, overrides);
    overrides.putAll(swept);
    Model followed =
        truth.isEmpty()
            ? model
            : Assignments.apply("--truth", Assignments.parse("--truth", truth), file, overrides);
    if (followed.rate() != model.rate()) {
      throw new InputException("--truth cannot change the rate, which the filter sets. Use --set.");
    }
    if (paths != null && (paths < 2 || paths > MAX_PATHS)) {
      throw new InputException("--paths must be from 2, to give a standard error, to 100000000.");
    }
    if (duration != null && !(duration > 0 && duration * model.rate() <= MAX_TICKS)) {
      throw new InputException("--duration must be above 0, and hold at most a billion samples.");
    }
    return new Scenario(
        model, followed, filters.stream().map(FilterKind::parse).toList(), paths, duration, seed);
  }

  private void print(OutputTargets outputs, ComparisonSummary summary, @Nullable Sweep swept) {
    Map<String, Object> object = summary.json();
    if (swept != null) {
      object.put("sweep", swept.json());
    }
    String text =
        json ? Json.text(object) : summary.text() + (swept == null ? "" : "\n\n" + swept.text());
    if (output == null) {
      outputs.print(text);
    } else {
      outputs.write(output, text + "\n");
    }
    if (json) {
      summary.notes().forEach(spec.commandLine().getErr()::println);
    }
  }
}
