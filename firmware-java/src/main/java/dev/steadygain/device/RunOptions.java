package dev.steadygain.device;

import dev.steadygain.board.Board;
import dev.steadygain.board.Frontend;
import dev.steadygain.board.SimulatedBoard;
import dev.steadygain.board.Wiring;
import dev.steadygain.command.Launcher;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.WarmUp;
import dev.steadygain.output.Outlets;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of {@code run} and the running itself, for the device's command and the host's. */
public final class RunOptions {
  /** Where samples come from. */
  enum Source {
    REAL,
    SIM
  }

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--adc",
      paramLabel = "real|sim",
      description = "With sim, a simulated signal and ADC stand in for the hardware.")
  private Source adc = Source.REAL;

  @Option(names = "--duration", paramLabel = "S", description = "Stop after S seconds.")
  private @Nullable Double duration;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "With --adc sim, chooses the random signal (default: 1).")
  private @Nullable Long seed;

  @Mixin private OutputOptions outputs;

  @Option(
      names = "--json",
      description = "Print the summary as one JSON object on standard output. Needs -o.")
  private boolean json;

  @Mixin private TimingOptions timing;

  /**
   * Runs the loop to its end, prints the summary, and returns the exit status.
   *
   * @param source the file that the gains came from, which no output may overwrite
   */
  public int run(Gains gains, Path source) {
    check(gains, source);
    try (StopSignal signal = new StopSignal()) {
      Outlets outlets = new Outlets(gains.model(), this::warn);
      Loop loop;
      try (outlets) {
        outputs.open(gains.model(), outlets);
        WarmUp.run(gains);
        try (Frontend frontend = open(gains)) {
          loop = new Loop(gains, frontend, timing.clock(), outlets);
          outlets.start(loop::stop);
          signal.arm(loop::stop);
          timing.tuneThisThread();
          loop.run(
              duration == null
                  ? Loop.FOREVER
                  : Math.max(1, Math.round(duration * gains.model().rate())));
        }
      }
      print(new RunSummary(loop, outlets.dropped(loop.ticks())));
      return signal.exitWith(outlets.anyFailed() ? Launcher.FAILED : 0);
    }
  }

  private void check(Gains gains, Path source) {
    if (duration != null && !(duration > 0 && Double.isFinite(duration))) {
      throw new InputException("--duration must be a number of seconds above 0.");
    }
    if (seed != null && adc != Source.SIM) {
      throw new InputException("--seed chooses a simulated signal, so it needs --adc sim.");
    }
    if (json && outputs.usesStandardOutput()) {
      throw new InputException(
          "--json prints the summary on standard output, so the rows need a file: give -o FILE.");
    }
    outputs.check(source);
    if (adc == Source.REAL) {
      Board.check(gains);
    }
  }

  private Frontend open(Gains gains) {
    if (adc == Source.REAL) {
      return Board.open(gains);
    }
    SimulatedBoard board = new SimulatedBoard(gains, seed == null ? 1 : seed);
    board.check();
    try {
      Wiring.of(gains.model()).checkRate();
    } catch (InputException e) {
      warn("Real converters would refuse this run. " + e.getMessage());
    }
    return board;
  }

  private void warn(String message) {
    PrintWriter err = spec.commandLine().getErr();
    err.println("warning: " + message);
    err.flush();
  }

  private void print(RunSummary summary) {
    PrintWriter to = json ? spec.commandLine().getOut() : spec.commandLine().getErr();
    to.println(json ? summary.json() : String.join("\n", summary.lines()));
    to.flush();
  }
}
