package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Board;
import dev.steadygain.acquisition.Frontend;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.error.InputException;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.WarmUp;
import dev.steadygain.loop.Watchdog;
import dev.steadygain.output.FaultNotices;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.RowSink;
import dev.steadygain.output.mqtt.MqttOptions;
import dev.steadygain.storage.StateFile;
import dev.steadygain.storage.StateSaver;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of {@code run} and the running itself, for the device's command and the host's. */
public final class RunOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--adc",
      paramLabel = "real|sim",
      description = "With sim, a simulated signal and ADC stand in for the hardware.")
  private AdcSource adc = AdcSource.REAL;

  @Option(
      names = "--duration",
      paramLabel = "S",
      converter = Seconds.class,
      description = "Stop after S seconds.")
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

  @Mixin private MqttOptions mqtt;

  private boolean stateLost;

  /**
   * Runs the loop to its end, prints the summary, and returns the exit status.
   *
   * @param source the file that the gains came from, which no output may overwrite
   */
  public int run(Gains gains, Path source) {
    check(gains, source);
    try (StopSignal signal = new StopSignal()) {
      OutputThreads threads = new OutputThreads(gains.model(), this::warn);
      Loop loop;
      try (threads) {
        outputs.open(gains.model(), threads, this::warn);
        // Not before, since opening a named pipe waits for its reader.
        signal.watch();
        mqtt.open(gains, source, threads, this::warn);
        loop = runLoop(gains, threads, signal);
      }
      print(new RunSummary(loop, threads.dropped(loop.ticks())));
      loop.rangeEnds().lines().forEach(line -> warn(line + "."));
      return signal.exitWith(threads.anyFailed() || stateLost ? Launcher.FAILED : 0);
    }
  }

  private Loop runLoop(Gains gains, OutputThreads threads, StopSignal signal) {
    double rate = gains.model().rate();
    try (StateFile state = outputs.openState(gains, this::warn);
        Frontend frontend =
            adc.open(gains, gains.model().rate(), seed == null ? 1 : seed, this::warn);
        FaultNotices notices = new FaultNotices(gains.model(), this::warn);
        Watchdog watchdog = new Watchdog(this::warn)) {
      Filter filter = Filter.of(gains);
      if (!frontend.isClock()) {
        // Only now, since loading a driver's classes would throw compiled code away.
        WarmUp.run(gains, filter);
      }
      StateSaver saver = state == null ? null : StateSaver.resuming(filter, state, this::warn);
      RowSink sink = threads.andThen(notices);
      Loop loop =
          new Loop(
              gains.model(),
              filter,
              rate,
              frontend,
              timing.clock(rate),
              saver == null ? sink : sink.andThen(row -> saver.afterStep()));
      try (saver) {
        threads.setPatient(frontend.isClock());
        signal.onSignal(
            () -> {
              threads.setPatient(false);
              loop.stop();
            });
        outputs.retentions().forEach(sentence -> tell("note: " + sentence));
        threads.start(loop::stop);
        notices.start();
        watchdog.start(System.getenv(), loop::pulse, rate);

        timing.tuneThisThread();
        loop.run(duration == null ? Loop.FOREVER : Loop.ticksIn(duration, rate));
      }
      stateLost = saver != null && saver.hasFailed();
      return loop;
    }
  }

  private void check(Gains gains, Path source) {
    if (seed != null && adc != AdcSource.SIM) {
      throw new InputException("--seed chooses a simulated signal, so it needs --adc sim.");
    }
    if (json && outputs.usesStandardOutput()) {
      throw new InputException(
          "--json prints the summary on standard output, so the rows need a file: give -o FILE.");
    }
    outputs.check(source);
    timing.advise(gains.model().rate(), this::warn);
    if (adc == AdcSource.REAL) {
      Board.check(gains);
      return;
    }
    Wiring wiring = Wiring.of(gains.model());
    try {
      wiring.checkBuses();
    } catch (InputException e) {
      warn("Real converters would refuse this run. " + e.getMessage());
    }
  }

  private void warn(String message) {
    tell("warning: " + message);
  }

  private void tell(String line) {
    PrintWriter err = spec.commandLine().getErr();
    err.println(line);
    err.flush();
  }

  private void print(RunSummary summary) {
    PrintWriter to = json ? spec.commandLine().getOut() : spec.commandLine().getErr();
    to.println(json ? summary.json() : String.join("\n", summary.lines()));
    to.flush();
  }
}
