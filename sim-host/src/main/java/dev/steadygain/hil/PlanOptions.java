package dev.steadygain.hil;

import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hil.protocol.HilMode;
import dev.steadygain.hil.protocol.LoopbackWire;
import dev.steadygain.log.LogOptions;
import dev.steadygain.loop.Loop;
import dev.steadygain.model.DacSection;
import dev.steadygain.model.Model;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say what a bench test runs and what passes. */
final class PlanOptions {
  private static final double USUAL_BUFFER = 2;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description =
          "lockstep (the default): as fast as the link allows. realtime: on the device's clock."
              + " analog: the same, through its DAC wired to its ADC.")
  private HilMode mode = HilMode.LOCKSTEP;

  @Option(
      names = "--duration",
      paramLabel = "S",
      converter = StrictNumbers.Positive.class,
      description =
          "Seconds of signal (default: enough to judge the error, but at most 10 in real time; or"
              + " the whole log).")
  private @Nullable Double duration;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the random signal and faults (default: 1).")
  private long seed = 1;

  @Option(
      names = "--dropouts",
      paramLabel = "PERCENT",
      converter = StrictNumbers.Percentage.class,
      description = "Lose this share of the samples, in bursts of 1 to 10.")
  private double dropouts;

  @Option(
      names = "--spikes",
      paramLabel = "PERCENT",
      converter = StrictNumbers.Percentage.class,
      description =
          "Throw this share of the samples off by "
              + StimulusGenerator.SPIKE_SDS
              + " times noise_sd.")
  private double spikes;

  @Option(
      names = "--stuck",
      paramLabel = "S",
      converter = StrictNumbers.Positive.class,
      description = "Hold each sensor's value for S seconds, from the middle of the run.")
  private double stuck;

  @Option(
      names = "--buffer",
      paramLabel = "S",
      converter = StrictNumbers.Positive.class,
      description = "In real time, send samples S seconds ahead (default: 2).")
  private double buffer = USUAL_BUFFER;

  @Option(
      names = "--max-missed",
      paramLabel = "PERCENT",
      converter = StrictNumbers.Percentage.class,
      description =
          "In real time, allow this share of missed ticks, and of underruns (default: 0).")
  private double mostMissed;

  @Option(
      names = "--dac",
      paramLabel = "CHIP",
      description =
          "The analog loop's DAC, for a model with no [dac] table: mcp4725, mcp4922 or mcp4822.")
  private @Nullable String dac;

  @Option(
      names = "--loop-tolerance",
      paramLabel = "VOLTS",
      converter = StrictNumbers.Positive.class,
      description =
          "The analog loop's largest rms error (default: from noise_sd and the chips' steps).")
  private double loopTolerance;

  @Option(
      names = "--log",
      paramLabel = "LOG",
      description = "Play this recording in place of a simulated signal; - is standard input.")
  private @Nullable Path log;

  @Mixin private LogOptions logOptions;

  Optional<Path> log() {
    return Optional.ofNullable(log);
  }

  /** Refuses an option that would have no effect. */
  void check() {
    require(
        mode != HilMode.LOCKSTEP,
        "--mode realtime or --mode analog",
        List.of("--buffer", "--max-missed"));
    require(mode == HilMode.ANALOG, "--mode analog", List.of("--dac", "--loop-tolerance"));
    require(
        log != null,
        "--log",
        List.copyOf(CommandSpec.forAnnotatedObject(new LogOptions()).optionsMap().keySet()));
  }

  private void require(boolean present, String needed, List<String> options) {
    for (String option : options) {
      if (!present && spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InputException(
            option + " has no effect without " + needed + ". Add that, or leave it out.");
      }
    }
  }

  HilPlan plan(Gains designed, Consumer<String> notes) {
    Gains gains = dac == null ? designed : withDac(designed, dac);
    Model model = gains.model();
    if (mode == HilMode.ANALOG) {
      LoopbackWire.of(model);
    }
    long asked = duration == null ? Loop.FOREVER : Loop.ticksIn(duration, model.rate());
    Stimulus signal =
        log == null
            ? new SimulatedPath(
                gains, seed, duration == null ? HilPlan.usualTicks(gains, mode) : asked)
            : RecordedLog.read(log, logOptions, model, asked, notes);
    return new HilPlan(
        gains,
        mode,
        signal,
        new FaultInjection(dropouts, spikes, stuck),
        seed,
        buffer,
        mostMissed,
        loopTolerance);
  }

  private static Gains withDac(Gains gains, String chip) {
    Model model = gains.model();
    if (model.dac() != null) {
      throw new InputException("The model's [dac] table already names a chip. Leave out --dac.");
    }
    DacSection section = new DacSection(Map.of("chip", Chips.dac(chip).chip()), List.of());
    return gains.withModel(model.withConverters(model.adc(), section));
  }
}
