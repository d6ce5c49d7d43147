package dev.steadygain.hil;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.options.ModelArgument;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.error.InputException;
import dev.steadygain.progress.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code steadygain hil}. */
@Command(
    name = "hil",
    abbreviateSynopsis = true,
    description = {
      "Test the filter on a device, and give a verdict.",
      "Sends the gains and a signal to steadygain-device link, compares every estimate with the"
          + " host's bit for bit, and holds the error against the certificate. Exits with 0 if the"
          + " device passes, and 1 if not."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain hil scale.toml --dropouts 5 --spikes 1 --report bench.html",
      "  steadygain hil scale.toml --exec \"ssh pi steadygain-device link\"",
      "  steadygain hil scale.toml --mode realtime --junit bench.xml \\",
      "      --exec \"ssh pi steadygain-device link --priority 80\""
    })
public final class HilCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ModelArgument model;

  @Option(
      names = "--exec",
      paramLabel = "COMMAND",
      description =
          "A shell command that runs steadygain-device link (default: a device on this machine).")
  private @Nullable String command;

  @Option(
      names = "--timeout",
      paramLabel = "S",
      converter = StrictNumbers.Positive.class,
      description = "Give up on a device that is silent for S seconds (default: 20).")
  private double timeout = 20;

  @Option(names = "--json", description = "Print one JSON object in place of the verdict.")
  private boolean json;

  @Option(names = "--junit", paramLabel = "FILE", description = "Write the verdict as JUnit XML.")
  private @Nullable Path junit;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write an HTML report with charts.")
  private @Nullable Path report;

  @Mixin private PlanOptions options;

  @Override
  public Integer call() throws IOException, InterruptedException {
    check();
    OutputTargets outputs =
        new OutputTargets(spec.commandLine(), model.path(), options.log().orElse(null))
            .reserveForJson(json)
            .claim("--junit", junit, FileKind.OTHER)
            .claim("--report", report, FileKind.OTHER);
    PrintWriter err = spec.commandLine().getErr();
    HilPlan plan = options.plan(model.gains(err), err::println);
    if (plan.isTimed()) {
      err.println("Running for " + VerdictText.time(plan.ticks(), plan.model()) + " ...");
    }
    err.flush();

    long began = System.nanoTime();
    HilVerdict verdict;
    List<String> words = command == null ? ChildProcess.localDevice() : ChildProcess.shell(command);
    try (Connection link = new Connection(ChildProcess.start(words), timeout);
        Progress progress = Progress.on(err)) {
      verdict = HilRun.run(plan, link, progress);
    }
    publish(outputs, verdict, (System.nanoTime() - began) / 1e9);
    return verdict.passed() ? 0 : Launcher.FAILED;
  }

  private void check() {
    if (command != null && command.isBlank()) {
      throw new InputException(
          "--exec is empty. Give a command, such as \"ssh pi steadygain-device link\".");
    }
    options.check();
  }

  /**
   * The files are written after a failed link too, so that an earlier pass is never left standing.
   */
  private void publish(OutputTargets outputs, HilVerdict verdict, double seconds) {
    PrintWriter err = spec.commandLine().getErr();
    if (verdict.error() != null) {
      long ticks = verdict.evidence().ticks();
      err.println(
          "error: "
              + (ticks == 0 ? "" : "After " + VerdictText.count(ticks, "tick") + ": ")
              + verdict.error());
      err.flush();
    }
    if (json || verdict.error() == null) {
      outputs.print(json ? verdict.json() : verdict.text());
    }
    String name = String.valueOf(model.path().getFileName());
    if (junit != null) {
      outputs.write(junit, JUnitXml.of(verdict, name.replaceFirst("\\.[^.]*$", ""), seconds));
    }
    if (report != null) {
      outputs.write(report, BenchPage.of(verdict, name).html());
    }
  }
}
