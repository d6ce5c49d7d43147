package dev.steadygain.replay;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.cli.options.ModelArgument;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.gains.Gains;
import dev.steadygain.log.LogOptions;
import dev.steadygain.log.LogReader;
import dev.steadygain.log.LogRequest;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowWriter;
import dev.steadygain.report.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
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
      "  gunzip -c scale.csv.gz | steadygain replay scale.gains -"
    })
public final class ReplayCommand implements Callable<Integer> {
  private static final String ADVICE = "Tune the model to this log with steadygain fit.";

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

  @Mixin private LogOptions logOptions;

  @Override
  public Integer call() throws IOException {
    OutputTargets outputs =
        new OutputTargets(spec.commandLine(), source.path(), logFile)
            .claim("--report", report, FileKind.OTHER)
            .claim("-o", output, FileKind.RECORDING);
    Gains gains = source.gains(spec.commandLine().getErr());
    Model model = gains.model();
    List<String> signals = model.channels().stream().map(Channel::name).toList();
    try (LogReader log =
        LogReader.open(
            logFile, new LogRequest(signals, OptionalDouble.of(model.rate()), logOptions))) {
      tell(List.of(log.understood()));
      outputs.stream(output, stream -> replay(gains, log, stream, outputs));
    }
    return 0;
  }

  private void replay(Gains gains, LogReader log, OutputStream stream, OutputTargets outputs)
      throws IOException {
    RowWriter writer = new RowWriter(RowFormat.csv(gains.model()), stream);
    log.beforeWaiting(() -> flush(writer));
    ReplayMonitor audit = new ReplayMonitor(gains, log, report != null);
    Replay replay = new Replay(gains, log, audit);
    replay.run(writer);
    List<String> account = account(log, replay);
    tell(account);
    tell(audit.check().lines(ADVICE));
    if (report != null) {
      Page page =
          new Page(
              "Replay of " + logFile.getFileName(),
              source.path().getFileName() + ", filter " + gains.filterName());
      audit.check().addVerdict(page, ADVICE);
      audit.addCharts(page);
      page.heading("The log").preformatted(log.understood() + "\n" + String.join("\n", account));
      outputs.write(report, page.html());
    }
  }

  private static List<String> account(LogReader log, Replay replay) {
    List<String> lines = new ArrayList<>(List.of(log.summary()));
    replay.faults().lines().forEach(line -> lines.add("  " + line));
    if (replay.unwritten() > 0) {
      lines.add(
          String.format(
              Locale.ROOT,
              "  %,d ticks were predicted through with no row of output, as %s",
              replay.unwritten(),
              log.isRecording()
                  ? "the recording has none; any samples that the run had there are unknown, so the"
                      + " estimates may differ"
                  : "they lie in gaps of over " + Replay.MAX_WRITTEN_GAP));
    }
    return lines;
  }

  private static void flush(RowWriter writer) {
    try {
      writer.flush();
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
