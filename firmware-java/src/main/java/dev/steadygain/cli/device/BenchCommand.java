package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.loop.StepTimer;
import dev.steadygain.loop.WarmUp;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Measure this board: step time, lateness and the highest rate it keeps up.",
      "With a gains file it reads the ADC and writes the DAC, as run does. With none it times a"
          + " one-state filter at 1 kHz on a simulated signal."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain-device bench",
      "  steadygain-device bench scale.gains",
      "  steadygain-device bench scale.gains --priority 80 --cpu 3 --json"
    })
final class BenchCommand implements Callable<Integer> {
  /** The other measurements each take this share of {@code --duration}. */
  private static final double SHORT_SHARE = 0.25;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "GAINS", arity = "0..1", description = "A gains file.")
  private @Nullable Path file;

  @Option(
      names = "--adc",
      paramLabel = "real|sim",
      description = "With sim, a simulated signal and ADC stand in for the hardware.")
  private @Nullable AdcSource adc;

  @Option(
      names = "--duration",
      paramLabel = "S",
      converter = Seconds.class,
      description = "Measure lateness for S seconds, and try each rate for S/4 (default: 2).")
  private double duration = 2;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Mixin private TimingOptions timing;

  @Override
  public Integer call() {
    if (file == null && adc == AdcSource.REAL) {
      throw new InputException("--adc real needs a gains file, which names the ADC.");
    }
    BenchReport report =
        file == null
            ? measure(BenchmarkFilter.gains(), AdcSource.SIM)
            : measure(GainsFile.read(file), adc == null ? AdcSource.REAL : adc);
    PrintWriter out = spec.commandLine().getOut();
    out.println(json ? report.json() : String.join("\n", report.lines()));
    out.flush();
    return 0;
  }

  private BenchReport measure(Gains gains, AdcSource source) {
    if (source == AdcSource.REAL
        && Wiring.of(gains.model()).sources().stream()
            .anyMatch(wired -> wired.settings().pace() == Pace.SENT)) {
      throw new InputException(
          "A sender of lines keeps its own rate, so bench cannot try others. Give --adc sim to"
              + " measure the rest.");
    }
    BoardBench bench = new BoardBench(gains, source, timing);
    double brief = SHORT_SHARE * duration;
    WarmUp.run(gains);
    double tickNanos = bench.tickNanos(brief);
    BoardBench.RateTrial atOwnRate = bench.at(gains.model().rate(), duration);
    double limit =
        source == AdcSource.REAL
            ? Wiring.of(gains.model()).highestRate()
            : Double.POSITIVE_INFINITY;
    double highest =
        BoardBench.highestRate(
            Math.min(limit, 1e9 / tickNanos), rate -> bench.at(rate, brief).keptUp());
    if (atOwnRate.keptUp() && !(highest >= gains.model().rate())) {
      highest = gains.model().rate();
    }
    timing.advise(highest, advice -> spec.commandLine().getErr().println("warning: " + advice));
    return new BenchReport(
        gains, source, StepTimer.nanos(gains, brief), tickNanos, atOwnRate.loop(), highest, limit);
  }
}
