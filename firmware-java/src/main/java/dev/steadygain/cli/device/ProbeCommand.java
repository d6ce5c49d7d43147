package dev.steadygain.cli.device;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.acquisition.WiredSource;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.hal.RateLimit;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.loop.Loop;
import dev.steadygain.model.Channel;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
      "List this board's sensors, or show their readings and noise.",
      "Alone, it lists what it can find, with the from of each channel. Give a gains file for its"
          + " sources and channels, or name a chip, and hold the signals steady meanwhile. No DAC"
          + " is touched."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain-device probe",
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
      paramLabel = "NAME",
      split = ",",
      description = "Read only these (default: all).")
  private List<String> chosen = new ArrayList<>();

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
    if (file == null && chip.isEmpty() && chosen.isEmpty()) {
      BoardInventory found = BoardInventory.take();
      print(json ? found.json() : String.join("\n", found.lines()));
      return 0;
    }
    List<ProbeReport> reports = file == null ? List.of(probeChip()) : probeModel(file);
    print(
        json
            ? ProbeReport.json(reports)
            : reports.stream()
                .map(report -> String.join("\n", report.lines()))
                .collect(Collectors.joining("\n\n")));
    return reports.stream().anyMatch(ProbeReport::hasDeadChannel) ? Launcher.FAILED : 0;
  }

  private void print(String text) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(text);
    out.flush();
  }

  private ProbeReport probeChip() {
    if (!chip.namesChip()) {
      throw new InputException("Name the chip, as in --chip mcp3008, or give a gains file.");
    }
    SourceSettings settings = chip.settings();
    List<String> pins =
        chosen.isEmpty() ? settings.channels() : chosen.stream().distinct().toList();
    if (pins.isEmpty()) {
      throw new InputException(
          "That device has no channels. steadygain-device probe, alone, lists those that have.");
    }
    pins.forEach(settings::scale);
    WiredSource source = new WiredSource(Wiring.ADC, settings, List.of(), pins, false);
    return probe(source, rateFor(source));
  }

  private List<ProbeReport> probeModel(Path gains) {
    if (!chip.isEmpty() || !chosen.isEmpty()) {
      throw new InputException(
          "A gains file names its own ADC and channels. Give either the file, or --chip and its"
              + " options.");
    }
    Wiring wiring = Wiring.of(GainsFile.read(gains).model());
    if (wiring.sources().isEmpty()) {
      throw new InputException(
          gains
              + " names no ADC or other source. Add an [adc] or [source] table to its model, or"
              + " give --chip in its place.");
    }
    wiring.checkAssigned();
    wiring.checkClaims(wiring.sources(), 0);
    return wiring.sources().stream().map(source -> probe(source, wiring.model().rate())).toList();
  }

  private static double rateFor(WiredSource source) {
    Timing timing = source.settings().timing(source.request(USUAL_RATE));
    return Math.min(USUAL_RATE, SHARE_OF_LIMIT * RateLimit.of(List.of(timing)));
  }

  /** The source is set up as for a loop of the given rate, so that its noise is the same. */
  private ProbeReport probe(WiredSource wired, double loopRate) {
    double rate = rateFor(wired);
    long reads = Math.max(MIN_READINGS, Loop.ticksIn(duration, rate));
    List<ChannelStatistics> surveys;
    try (Source source = wired.open(loopRate)) {
      surveys = ChannelStatistics.of(source, wired.pins().size(), Clock.lowPower(), rate, reads);
      if (source instanceof Sender sender) {
        Stream.generate(sender::nextNotice)
            .takeWhile(Objects::nonNull)
            .forEach(notice -> spec.commandLine().getErr().println("warning: " + notice));
      }
    }
    List<ProbedPin> probed = new ArrayList<>();
    for (int i = 0; i < surveys.size(); i++) {
      Channel channel = wired.channels().isEmpty() ? null : wired.channels().get(i);
      probed.add(new ProbedPin(wired.pins().get(i), channel, wired.settings(), surveys.get(i)));
    }
    return new ProbeReport(wired.name(), wired.settings(), probed);
  }
}
