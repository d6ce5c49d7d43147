package dev.steadygain.cli.device;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.hal.Adc;
import dev.steadygain.hal.AdcChip;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.driver.Converters;
import dev.steadygain.loop.Loop;
import dev.steadygain.model.Channel;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "probe",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Show each ADC channel's voltage and noise, to check the wiring.",
      "Give a gains file for its ADC and channels, or name the chip. Hold the signals steady"
          + " meanwhile. No DAC is touched."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain-device probe --chip mcp3008",
      "  steadygain-device probe --chip ads1115 --address 0x49 --channel 0,1",
      "  steadygain-device probe scale.gains"
    })
final class ProbeCommand implements Callable<Integer> {
  /** No multiple of the mains frequency, so that hum cannot hide. */
  private static final double USUAL_RATE = 997;

  /** A rate close to an ADS1x15's limit would find some conversions unfinished. */
  private static final double SHARE_OF_LIMIT = 0.8;

  private static final int MIN_READINGS = 8;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "GAINS", arity = "0..1", description = "A gains file.")
  private @Nullable Path file;

  @Mixin private ChipOptions chip;

  @Option(
      names = "--channel",
      order = 20,
      paramLabel = "N",
      split = ",",
      description = "Read only these (default: all, or for IIO channel 0).")
  private int[] chosen = {};

  @Option(
      names = "--duration",
      order = 21,
      paramLabel = "S",
      converter = Seconds.class,
      description = "Read for about S seconds (default: 1).")
  private double duration = 1;

  @Option(names = "--json", order = 22, description = "Print one JSON object.")
  private boolean json;

  @Override
  public Integer call() {
    ProbeReport report = file == null ? probeChip() : probeModel(file);
    PrintWriter out = spec.commandLine().getOut();
    out.println(json ? report.json() : String.join("\n", report.lines()));
    out.flush();
    return report.hasDeadChannel() ? Launcher.FAILED : 0;
  }

  private ProbeReport probeChip() {
    if (!chip.namesChip()) {
      throw new InputException("Name the ADC, as in --chip mcp3008, or give a gains file.");
    }
    AdcSettings adc = chip.settings();
    int[] all = IntStream.range(0, adc.chip() == AdcChip.IIO ? 1 : adc.channels()).toArray();
    return probe(
        adc, chosen.length > 0 ? IntStream.of(chosen).distinct().toArray() : all, List.of());
  }

  private ProbeReport probeModel(Path gains) {
    if (!chip.isEmpty() || chosen.length > 0) {
      throw new InputException(
          "A gains file names its own ADC and channels. Give either the file, or --chip and its"
              + " options.");
    }
    Wiring wiring = Wiring.of(GainsFile.read(gains).model());
    AdcSettings adc = wiring.adc();
    if (adc == null) {
      throw new InputException(
          gains + " names no ADC. Add an [adc] table to its model, or give --chip in its place.");
    }
    return probe(adc, wiring.pins(), wiring.measured());
  }

  /** The channels are those on the pins, or none. */
  private ProbeReport probe(AdcSettings settings, int[] pins, List<Channel> channels) {
    double rate = Math.min(USUAL_RATE, SHARE_OF_LIMIT * settings.highestRate(pins.length));
    long readings = Math.max(MIN_READINGS, Loop.ticksIn(duration, rate));
    List<ChannelStatistics> surveys;
    try (Adc adc = Converters.openAdc(settings, pins)) {
      surveys = ChannelStatistics.of(adc, pins.length, Clock.lowPower(), rate, readings);
    }
    List<ProbedPin> probed = new ArrayList<>();
    for (int i = 0; i < pins.length; i++) {
      probed.add(
          new ProbedPin(
              pins[i], channels.isEmpty() ? null : channels.get(i), settings, surveys.get(i)));
    }
    return new ProbeReport(settings, readings, probed);
  }
}
