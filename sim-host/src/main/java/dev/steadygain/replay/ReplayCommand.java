package dev.steadygain.replay;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.cli.options.ModelArgument;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.Gains;
import dev.steadygain.log.LogOptions;
import dev.steadygain.log.LogReader;
import dev.steadygain.log.LogRequest;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import dev.steadygain.report.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code steadygain replay}. */
@Command(
    name = "replay",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Run the filter over a recording.",
      "Writes the CSV that run writes, and says on standard error whether the model fits the data."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain replay scale.toml scale.csv -o filtered.csv --report scale.html",
      "  steadygain replay scale.gains capture.txt --column cell=2 --time none",
      "  steadygain replay tilt.toml imu.csv --smooth --reference roll=true_roll",
      "  gunzip -c scale.csv.gz | steadygain replay scale.gains -"
    })
public final class ReplayCommand implements Callable<Integer> {
  private static final String ADVICE = "Tune the model to this log with steadygain fit.";

  private static final String TIMING_ADVICE =
      "First see the remark on the log's times. If that is not the cause, tune the model with"
          + " steadygain fit.";
  private static final String FIELD_ADVICE =
      "Check each probe's noise_sd and place, and the field's noise.";

  @Spec private CommandSpec spec;
  @Mixin private ModelArgument source;

  @Parameters(index = "1", paramLabel = "LOG", description = "The recording; - is standard input.")
  private Path logFile;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the CSV here (default: standard output).")
  private Path output = StandardOutput.NAME;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write an HTML page with the estimates and the model's check.")
  private @Nullable Path report;

  @Option(
      names = "--smooth",
      description = "Estimate each row from the whole log, and not only from the rows before it.")
  private boolean smooth;

  @Mixin private ReferenceOptions references;

  @Mixin private LogOptions logOptions;

  @Override
  public Integer call() throws IOException {
    OutputTargets outputs =
        new OutputTargets(spec.commandLine(), source.path(), logFile)
            .claim("--report", report, FileKind.OTHER)
            .claim("-o", output, FileKind.RECORDING);
    Gains gains = source.gains(spec.commandLine().getErr());
    int[] scored = references.quantities(gains.model());
    try (LogReader log = LogReader.open(logFile, request(gains))) {
      tell(List.of(log.understood()));
      if (log.isStamped() && !smooth) {
        tell(
            List.of(
                "  the filter is the model's Kalman filter (ekf), stepped from each time to the"
                    + " next; no certificate covers that"));
      }
      outputs.stream(output, stream -> replay(gains, log, scored, stream, outputs));
    }
    return 0;
  }

  private LogRequest request(Gains gains) {
    Model model = gains.model();
    String special =
        model.hasFields()
            ? "a model of a field"
            : gains.blocks().stream()
                    .anyMatch(block -> block.algorithm() instanceof BlockAlgorithm.Feedback)
                ? "a filter behind a feedback circuit"
                : null;
    if (smooth && special != null) {
      throw new InputException(
          "--smooth runs the model's Kalman filter both ways, which "
              + special
              + " does not have. Leave it out.");
    }
    List<String> signals = model.channels().stream().map(Channel::name).toList();
    LogRequest request =
        new LogRequest(signals, OptionalDouble.of(model.rate()), logOptions)
            .withReferences(references.columns());
    return special == null && !model.discrete()
        ? request
        : request.onGridOnly(
            (special == null ? "a model given by next" : special) + " moves in whole ticks");
  }

  private void replay(
      Gains gains, LogReader log, int[] scored, OutputStream stream, OutputTargets outputs)
      throws IOException {
    Model model = gains.model();
    ReplayMonitor monitor = new ReplayMonitor(gains, log, references.names(), report != null);
    ReplayOutput rows =
        new ReplayOutput(
            model,
            stream,
            log.hasWallClock(),
            scored,
            monitor.check().rangeEnds(),
            monitor.charts());
    PrintWriter err = spec.commandLine().getErr();
    try (rows;
        Progress progress =
            StandardOutput.isNamedBy(output)
                ? Progress.besideStandardOutput(err)
                : Progress.on(err);
        RowEstimator estimator =
            smooth
                ? new SmoothingEstimator(model, log.isStamped(), scored.length, rows, progress)
                : new ForwardEstimator(gains, log.isStamped(), rows)) {
      progress.stage("Replaying");
      log.beforeWaiting(
          () -> {
            double share = log.shareRead();
            progress.share(share);
            if (Double.isNaN(share)) {
              flush(rows);
            }
          });
      Replay replay = new Replay(model, log, estimator, monitor);
      replay.run();
      rows.flush();
      List<String> account = new ArrayList<>(List.of(log.summary()));
      Stream.concat(rows.faults().lines().stream(), replay.remarks().stream())
          .forEach(line -> account.add("  " + line));
      String advice =
          log.isTimingInDoubt() ? TIMING_ADVICE : model.hasFields() ? FIELD_ADVICE : ADVICE;
      progress.aside(
          () -> {
            tell(account);
            tell(monitor.check().lines(advice));
            tell(
                rows.scores().isEmpty()
                    ? List.of()
                    : List.of("Against the reference:\n  " + String.join("\n  ", rows.scores())));
          });
      if (report != null) {
        Page page =
            new Page(
                "Replay of " + logFile.getFileName(),
                source.path().getFileName()
                    + ", "
                    + (smooth
                        ? "smoothed"
                        : "filter " + (log.isStamped() ? "ekf" : gains.filterName())));
        monitor.check().addVerdict(page, advice);
        if (!rows.scores().isEmpty()) {
          page.heading("Against the reference");
          rows.scores().forEach(page::paragraph);
        }

        Objects.requireNonNull(monitor.charts()).addTo(page);
        page.heading("The log").preformatted(log.understood() + "\n" + String.join("\n", account));
        outputs.write(report, page.html());
      }
    }
  }

  private static void flush(ReplayOutput rows) {
    try {
      rows.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void tell(List<String> lines) {
    PrintWriter err = spec.commandLine().getErr();
    lines.forEach(err::println);
    err.flush();
  }
}
