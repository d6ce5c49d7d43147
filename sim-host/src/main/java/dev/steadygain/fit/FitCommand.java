package dev.steadygain.fit;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.cli.options.ShellWord;
import dev.steadygain.document.Spelling;
import dev.steadygain.expression.NumberText;
import dev.steadygain.log.LogOptions;
import dev.steadygain.log.LogReader;
import dev.steadygain.log.LogRequest;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import dev.steadygain.replay.Clipping;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code steadygain fit}. */
@Command(
    name = "fit",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Find a model's noises and other parameters from a recording.",
      "Gives the values of greatest likelihood with their standard errors, and says whether the"
          + " model then fits the data. With --reference, gives those that come nearest to it."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain fit tank.csv --column level -o tank.toml --report tank.html",
      "  steadygain fit swing.txt --shape oscillator --rate 1000 -o swing.toml",
      "  steadygain fit scale.csv --shape steps -o scale.toml",
      "  steadygain fit track.csv --column gps --reference level=survey -o track.toml",
      "  steadygain fit oven.csv --model oven.toml --free gain,tau -o tuned.toml"
    })
public final class FitCommand implements Callable<Integer> {
  static final int ROWS_A_REPORT = 1 << 14;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "LOG", description = "The recording; - is standard input.")
  private Path logFile;

  @Mixin private FitRequest request;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      description = "Write the fitted model file here; - is standard output.")
  private @Nullable Path output;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write an HTML page with the estimates and the model's check.")
  private @Nullable Path report;

  @Option(names = "--json", description = "Print one JSON object in place of the table.")
  private boolean json;

  @Mixin private LogOptions logOptions;

  @Override
  public Integer call() {
    OutputTargets outputs =
        new OutputTargets(spec.commandLine(), logFile, request.modelPath())
            .reserveForJson(json)
            .claim("-o", output, FileKind.MODEL)
            .claim("--report", report, FileKind.OTHER);
    LogRequest wanted = request.prepare(logOptions);
    boolean piped = logFile.toString().equals("-");
    String logName =
        piped ? "standard input" : Spelling.shown(String.valueOf(logFile.getFileName()));
    boolean rereadable = !piped && Files.isRegularFile(logFile);
    Samples samples;
    Clipping clipping;
    String account;
    List<String> cautions;
    FitResult outcome;
    FitCheck review;
    try (Progress progress = Progress.on(spec.commandLine().getErr())) {
      try (LogReader log = LogReader.open(logFile, wanted)) {
        progress.aside(() -> tell(log.understood()));
        progress.stage("Reading the log");
        Model guess = request.firstGuess();
        SensorSurveys surveys = new SensorSurveys(log, guess == null ? 1 : guess.sensors().size());
        clipping = new Clipping(log, guess);
        samples =
            Samples.read(
                log,
                request.references(),
                () -> {
                  clipping.note();
                  surveys.note();
                  if (log.rowsUsed() % ROWS_A_REPORT == 0) {
                    progress.share(log.shareRead());
                  }
                });
        String summary = log.summary() + thinning(samples, rereadable);
        progress.aside(() -> tell(summary));
        account = log.understood() + "\n" + summary;
        outcome = request.fit(log, samples, surveys, logName, new SearchProgress(progress));
        cautions = rateCautions(log);
      }
      progress.stage("Checking the model");
      review = new FitCheck(outcome, samples.stamped(), clipping, report != null);
      if (samples.isWhole() || !rereadable) {
        review.read(samples);
      } else {
        try (LogReader log = LogReader.open(logFile, wanted)) {
          review.read(log, rows -> progress.share((double) rows / (double) samples.total()));
        }
      }
    }
    publish(outputs, new FitReport(outcome, review, cautions), logName, account);
    return 0;
  }

  /** Bare times under 1 apart are surely seconds; wider ones may well be milliseconds. */
  private static List<String> rateCautions(LogReader log) {
    if (!log.isRateGuessed() || log.rate() > 1) {
      return List.of();
    }
    return List.of(
        "The log does not say how fast it was sampled, so the rate was taken as "
            + NumberText.brief(log.rate())
            + " a second. If that is wrong, so are the values: give "
            + (log.isTimed() ? "--time-unit (such as ms) or --rate." : "--rate."));
  }

  private static String thinning(Samples samples, boolean rereadable) {
    return samples.isWhole()
        ? ""
        : String.format(
            Locale.ROOT,
            "\n"
                + "  the fit uses %,d of them, in long stretches spread over the log; the check"
                + " uses %s",
            samples.rows(),
            rereadable ? "all" : "the same");
  }

  private void publish(OutputTargets outputs, FitReport findings, String logName, String account) {
    if (report != null) {
      outputs.write(report, findings.page(logName, account).html());
    }
    if (output != null) {
      Path folder = StandardOutput.isNamedBy(output) ? Path.of("") : output.resolveSibling("");
      outputs.write(output, ModelEdit.movedTo(folder, findings.outcome().file()));
    }
    outputs.print(json ? findings.json() : findings.text());
    findings.remarks().forEach(this::tell);
    if (output == null) {
      tell("To keep this model, add -o model.toml.");
    } else if (!StandardOutput.isNamedBy(output)) {
      tell("Wrote " + output + ". Next: steadygain design " + ShellWord.of(output));
      tell("To filter this log: " + replayCommand(output, findings.outcome()));
    }
  }

  /** Returns the command that reads the log as this one did, with the fitted model. */
  private String replayCommand(Path model, FitResult outcome) {
    String sensor = outcome.shapes() == null ? null : outcome.model().sensors().get(0).name();
    StringJoiner words = new StringJoiner(" ", "steadygain replay ", "");
    words.add(ShellWord.of(model)).add(ShellWord.of(logFile));
    logOptions.words(sensor).forEach(word -> words.add(ShellWord.of(word)));
    return words.toString();
  }

  private void tell(String text) {
    spec.commandLine().getErr().println(text);
    spec.commandLine().getErr().flush();
  }
}
