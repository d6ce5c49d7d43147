package dev.steadygain.acquisition;

import dev.steadygain.acquisition.lines.LinesSettings;
import dev.steadygain.document.Section;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.ChipSettings;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.RateLimit;
import dev.steadygain.hal.SettingsException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.model.ChannelWiring;
import dev.steadygain.model.DacSection;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.SourceSection;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model's sources and DAC, checked against the chips' facts without touching hardware.
 *
 * @param sources those that a channel reads
 */
public record Wiring(Model model, List<WiredSource> sources, @Nullable DacSettings dac) {
  /** The name of the [adc] table's source, which the key {@code channel} refers to. */
  public static final String ADC = "adc";

  /** Every kind of source. Text is not among the chips, since reading it takes the code of logs. */
  public static final List<ChipFamily<SourceSettings>> FAMILIES =
      Stream.concat(Chips.SOURCES.stream(), Stream.of(LinesSettings.FAMILY)).toList();

  /** Checks the [source], [adc] and [dac] tables, and that each channel's source has it. */
  public static Wiring of(Model model) {
    List<SourceSection> sections = new ArrayList<>(model.sources());
    if (model.adc() != null) {
      sections.add(0, new SourceSection(ADC, model.adc().settings()));
    }
    List<WiredSource> sources =
        sections.stream()
            .map(section -> wire(model, section))
            .filter(source -> !source.channels().isEmpty())
            .toList();
    return new Wiring(model, sources, dacOf(model));
  }

  private static WiredSource wire(Model model, SourceSection section) {
    SourceSettings settings;
    try {
      settings = SettingsTable.read(section.settings(), FAMILIES);
    } catch (SettingsException e) {
      throw located(tableOf(model, section.name()), e);
    }
    List<Channel> channels =
        model.channels().stream()
            .filter(channel -> isMeasured(channel) && sourceOf(channel).equals(section.name()))
            .toList();
    boolean behindDac = false;
    for (Channel channel : channels) {
      try {
        boolean volts = settings.scale(pinOf(channel)).isVoltage();
        behindDac |=
            volts && channel instanceof Sensor && model.filter().kind() == FilterKind.FEEDBACK;
      } catch (SettingsException e) {
        throw model.error(
            channel,
            channel.wiring().from() == null ? "channel" : "from",
            "cannot be used: " + e.getMessage());
      }
    }
    return new WiredSource(
        section.name(),
        settings,
        channels,
        channels.stream().map(Wiring::pinOf).toList(),
        behindDac);
  }

  /**
   * Tells whether a source gives the channel, as for every sensor and each input that names one.
   */
  public static boolean isMeasured(Channel channel) {
    return channel instanceof Sensor || isAssigned(channel);
  }

  private static boolean isAssigned(Channel channel) {
    return channel.channel() != null || channel.wiring().from() != null;
  }

  private static String sourceOf(Channel channel) {
    ChannelWiring.SourceChannel from = channel.wiring().from();
    return from == null ? ADC : from.source();
  }

  private static String pinOf(Channel channel) {
    ChannelWiring.SourceChannel from = channel.wiring().from();
    return from == null
        ? Objects.requireNonNullElse(channel.channel(), 0).toString()
        : from.channel();
  }

  private static @Nullable DacSettings dacOf(Model model) {
    DacSection section = model.dac();
    if (section == null) {
      return null;
    }
    try {
      DacSettings dac = Chips.dac(section.settings());
      dac.checkChannel(Math.max(0, section.writes().size() - 1));
      return dac;
    } catch (SettingsException e) {
      throw model
          .origin()
          .section("dac")
          .error(
              e.key().equals("channel") ? "writes" : e.key(), "cannot be used: " + e.getMessage());
    }
  }

  /** Returns the channels that sources give. */
  public List<Channel> measured() {
    return model.channels().stream().filter(Wiring::isMeasured).toList();
  }

  /**
   * Returns what a channel's source can give, before {@code convert}; ideal if it has no source.
   */
  public ChannelScale scale(Channel channel) {
    for (WiredSource source : sources) {
      if (source.name().equals(sourceOf(channel)) && isMeasured(channel)) {
        return source.settings().scale(pinOf(channel));
      }
    }
    return ChannelScale.ideal("");
  }

  /** Returns the source that a DAC could drive: the first that reads nothing but volts. */
  public WiredSource requireAdc() {
    return sources.stream()
        .filter(source -> source.scales().stream().allMatch(ChannelScale::isVoltage))
        .findFirst()
        .orElseThrow(
            () ->
                model
                    .origin()
                    .error(
                        ADC,
                        "is missing, and the analog loop reads through it. Add an [adc] table, as"
                            + " in chip = \"mcp3008\"."));
  }

  /**
   * Refuses a measured channel that hardware could not find. A lone sensor is on channel 0 of
   * [adc].
   */
  public void checkAssigned() {
    List<Channel> onAdc =
        measured().stream().filter(channel -> sourceOf(channel).equals(ADC)).toList();
    if (!onAdc.isEmpty() && sources.stream().noneMatch(source -> source.name().equals(ADC))) {
      throw model.sources().isEmpty() || isAssigned(onAdc.get(0))
          ? model
              .origin()
              .error(
                  ADC,
                  "is missing. Add an [adc] table to the model, as in chip = \"mcp3008\", or run"
                      + " with --adc sim.")
          : model.error(
              onAdc.get(0),
              "from",
              "is missing. Name the source and its channel, as in from = \""
                  + model.sources().get(0).name()
                  + ".CHANNEL\", or run with --adc sim.");
    }
    long rivals =
        onAdc.stream()
            .filter(channel -> channel instanceof Sensor || pinOf(channel).equals("0"))
            .count();
    for (Channel channel : onAdc) {
      if (!isAssigned(channel) && rivals > 1) {
        throw model.error(
            channel,
            "channel",
            "is missing. With several signals on the ADC each needs its own, as in channel = "
                + onAdc.indexOf(channel)
                + ".");
      }
    }
  }

  /** Returns the volts to put out on each of the DAC's channels, which may be none. */
  public List<Expression> writes() {
    return model.dac() == null ? List.of() : model.dac().writes();
  }

  /**
   * Tells whether a source is read on a thread of its own. Waiting for conversions is left to the
   * tick only where the tick has nothing else to read, or where the reading must follow the DAC.
   */
  boolean needsThread(WiredSource source) {
    return !source.behindDac()
        && switch (source.settings().pace()) {
          case BLOCKING -> true;
          case WAITING -> sources.size() > 1 || source.every() > 1;
          case PROMPT, POLLED, SENT -> false;
        };
  }

  /** Refuses two chips at one place on a bus, and a rate that the chips cannot deliver. */
  public void checkBuses() {
    checkBuses(sources, writes().size());
  }

  /** The same, for these sources and so many of the DAC's outputs. */
  public void checkBuses(List<WiredSource> used, int outputs) {
    checkClaims(used, outputs);
    try {
      RateLimit.check(model.rate(), timings(used, outputs));
    } catch (SettingsException e) {
      throw located(model.origin(), e);
    }
  }

  /** Refuses two chips at one place on a bus, naming both. */
  public void checkClaims(List<WiredSource> used, int outputs) {
    for (int i = 0; i < used.size(); i++) {
      checkBeside(used.get(i).settings(), tableOf(model, used.get(i).name()), used.subList(0, i));
    }
    if (dac != null && outputs > 0) {
      checkBeside(dac, model.origin().section("dac"), used);
    }
  }

  private void checkBeside(ChipSettings chip, Section table, List<WiredSource> others) {
    BusClaim claim = chip.claim();
    for (WiredSource other : others) {
      BusClaim rival = other.settings().claim();
      try {
        if (claim != null && rival != null) {
          claim.checkBeside(
              rival, isAdcTable(model, other.name()) ? "[adc]" : "source." + other.name());
        }
      } catch (SettingsException e) {
        throw located(table, e);
      }
    }
  }

  /** Returns the most ticks a second that the chips and their buses allow, or ∞. */
  public double highestRate() {
    return RateLimit.of(timings(sources, writes().size()));
  }

  private List<Timing> timings(List<WiredSource> used, int outputs) {
    List<Timing> timings = new ArrayList<>();
    for (WiredSource source : used) {
      if (!needsThread(source)) {
        timings.add(source.settings().timing(source.request(model.rate())).onceIn(source.every()));
      }
    }
    if (dac != null && outputs > 0) {
      timings.add(dac.timing(outputs));
    }
    return timings;
  }

  /** Returns what is doubtful in the model, given its chips. */
  public List<String> warnings() {
    return sources.stream()
        .flatMap(source -> QuantisationCheck.warnings(model, source).stream())
        .toList();
  }

  private static boolean isAdcTable(Model model, String source) {
    return model.adc() != null && source.equals(ADC);
  }

  private static Section tableOf(Model model, String source) {
    return isAdcTable(model, source)
        ? model.origin().section(ADC)
        : model.origin().section("source").section(source);
  }

  private static InputException located(Section table, SettingsException e) {
    return table.error(e.key(), "cannot be used: " + e.getMessage());
  }
}
