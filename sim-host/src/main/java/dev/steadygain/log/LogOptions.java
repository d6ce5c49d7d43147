package dev.steadygain.log;

import dev.steadygain.error.InputException;
import dev.steadygain.log.time.TimeRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags of every command that reads a log, as a picocli mixin. */
public final class LogOptions {
  @Option(
      names = "--column",
      paramLabel = "[NAME=]COLUMN",
      description =
          "The log's column for a sensor or input: a name, or a number from 1. COLUMN@VALUE takes"
              + " one series of it.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description = "Take only the rows of one series, where a log holds several.")
  List<String> where = new ArrayList<>();

  @Option(
      names = "--timing",
      paramLabel = "grid|stamps",
      description =
          "Put the log's rows on the model's ticks, or take each at its own time (default: grid, if"
              + " they fit one).")
  @Nullable String timing;

  @Option(
      names = "--on-change",
      description = "No row in the log means that the reading has not changed.")
  boolean onChange;

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description = "The log's time column, or none for evenly spaced rows.")
  @Nullable String time;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "The unit of the log's times: s, ms, us, ns, min, h, d or index.")
  @Nullable String timeUnit;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates the log's fields: a character, tab or space.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The log's decimal mark: point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "How to read a date such as 01/02/2024: dmy or mdy.")
  @Nullable String dateOrder;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The log's code page, if it is not Unicode or windows-1252.")
  @Nullable String encoding;

  /**
   * Returns the command-line words that give these options again.
   *
   * @param signal the name that a lone signal has since been given, if any
   */
  public List<String> words(@Nullable String signal) {
    List<String> words = new ArrayList<>();
    for (String choice : columns) {
      add(
          words,
          "--column",
          signal == null ? choice : signal + "=" + choice.substring(choice.indexOf('=') + 1));
    }
    where.forEach(condition -> add(words, "--where", condition));
    add(words, "--timing", timing);
    if (onChange) {
      words.add("--on-change");
    }
    add(words, "--time", time);
    add(words, "--time-unit", timeUnit);
    add(words, "--delimiter", delimiter);
    add(words, "--decimal", decimal);
    add(words, "--date-order", dateOrder);
    add(words, "--encoding", encoding);
    return words;
  }

  TimeRequest.TimingMode mode() {
    TimeRequest.TimingMode mode =
        switch (timing == null ? "" : timing.toLowerCase(Locale.ROOT)) {
          case "" -> TimeRequest.TimingMode.AUTO;
          case "grid" -> TimeRequest.TimingMode.GRID;
          case "stamps" -> TimeRequest.TimingMode.STAMPS;
          default -> throw new InputException("--timing takes grid or stamps, not " + timing);
        };
    if (onChange && mode == TimeRequest.TimingMode.STAMPS) {
      throw new InputException(
          "--on-change gives a row at every tick, so it cannot go with --timing stamps; give one of"
              + " them");
    }
    return onChange ? TimeRequest.TimingMode.ON_CHANGE : mode;
  }

  private static void add(List<String> words, String flag, @Nullable String value) {
    if (value != null) {
      words.addAll(List.of(flag, value));
    }
  }

  /** Returns the options that these command-line words give. */
  public static LogOptions of(String... words) {
    return CommandLine.populateCommand(new LogOptions(), words);
  }
}
