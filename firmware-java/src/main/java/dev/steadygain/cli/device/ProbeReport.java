package dev.steadygain.cli.device;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.expression.NumberText;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.output.DoubleText;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** The table and the JSON that {@code probe} prints for one source. */
record ProbeReport(String name, SourceSettings source, List<ProbedPin> pins) {

  boolean hasDeadChannel() {
    return pins.stream().anyMatch(pin -> pin.survey().values() == 0);
  }

  private long readings() {
    return pins.stream().mapToLong(pin -> pin.survey().readings()).min().orElse(0);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    String title = name.equals(Wiring.ADC) ? source.chip() : name + ": " + source.chip();
    lines.add(String.format(Locale.ROOT, "%s, %,d readings of each channel", title, readings()));
    boolean volts = pins.stream().allMatch(pin -> pin.scale().isVoltage());
    int width =
        pins.stream().mapToInt(pin -> pin.pin().length()).reduce("channel".length(), Math::max);
    String row =
        "%" + width + (volts ? "s  %8s  %8s  %8s  %9s  %s%s" : "s  %10s  %10s  %10s  %9s  %-8s%s");
    lines.add(
        volts
            ? String.format(row, "channel", "volts", "lowest", "highest", "noise (V)", "", "status")
            : String.format(
                row, "channel", "mean", "lowest", "highest", "noise", "unit", "status"));
    Map<String, String> meanings = new LinkedHashMap<>();
    for (ProbedPin pin : pins) {
      ChannelStatistics survey = pin.survey();
      Map<String, String> findings = pin.findings();
      meanings.putAll(findings);
      lines.add(
          String.format(
              row,
              pin.pin(),
              volts ? volts(survey.mean(), 4) : digits(survey.mean(), 7),
              volts ? volts(survey.lowest(), 4) : digits(survey.lowest(), 7),
              volts ? volts(survey.highest(), 4) : digits(survey.highest(), 7),
              volts ? volts(survey.noise(), 6) : digits(survey.noise(), 3),
              volts ? "" : pin.scale().unit(),
              findings.isEmpty() ? "ok" : String.join(" ", findings.keySet())));
    }
    lines.add("");
    meanings.forEach((word, meaning) -> lines.add(word + ": " + meaning + "."));
    if (seemsUnplugged()) {
      lines.add("Every reading was 0 V. " + source.zeroAdvice());
    }
    pins.stream().filter(pin -> pin.noiseSd() > 0).map(ProbeReport::advice).forEach(lines::add);
    return lines;
  }

  private boolean seemsUnplugged() {
    return !source.zeroAdvice().isEmpty()
        && pins.stream()
            .map(ProbedPin::survey)
            .allMatch(
                survey ->
                    survey.count(ReadStatus.RAIL) == survey.readings() && survey.highest() == 0);
  }

  private static String digits(double value, int digits) {
    return Double.isNaN(value) ? "-" : NumberText.rounded(value, digits, RoundingMode.HALF_EVEN);
  }

  private static String advice(ProbedPin pin) {
    Channel channel = pin.channel();
    String subject =
        channel == null
            ? "channel " + pin.pin()
            : channel.name()
                + " reads "
                + NumberText.rounded(pin.value(), 5, RoundingMode.HALF_EVEN);
    return subject + ": noise_sd = " + NumberText.rounded(pin.noiseSd(), 2, RoundingMode.UP);
  }

  private static String volts(double value, int decimals) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  /**
   * The keys {@code chip} and {@code readings} are the first source's; each channel has its own
   * too.
   */
  static String json(List<ProbeReport> reports) {
    StringJoiner channels = new StringJoiner(",", "[", "]");
    StringJoiner advice = new StringJoiner(",", "[", "]");
    for (ProbeReport report : reports) {
      report.pins.forEach(pin -> channels.add(report.json(pin)));
      if (report.seemsUnplugged()) {
        advice.add(
            BoardInventory.quoted(
                "Every reading of " + report.name + " was 0 V. " + report.source.zeroAdvice()));
      }
    }
    return String.format(
        "{\"chip\":\"%s\",\"readings\":%s,\"channels\":%s,\"advice\":%s}",
        reports.get(0).source.chip(), reports.get(0).readings(), channels, advice);
  }

  private String json(ProbedPin pin) {
    ChannelStatistics survey = pin.survey();
    Channel channel = pin.channel();
    StringJoiner status = new StringJoiner(",", "[", "]");
    pin.findings().keySet().forEach(word -> status.add('"' + word + '"'));
    return String.format(
        "{\"channel\":%s,\"name\":%s,\"volts\":%s,\"lowest\":%s,\"highest\":%s,"
            + "\"noise_volts\":%s,\"value\":%s,\"noise_sd\":%s,\"status\":%s,"
            + "\"source\":%s,\"chip\":\"%s\",\"unit\":\"%s\",\"readings\":%s}",
        pin.pin().matches("0|[1-9]\\d*") ? pin.pin() : BoardInventory.quoted(pin.pin()),
        channel == null ? "null" : '"' + channel.name() + '"',
        DoubleText.json(survey.mean()),
        DoubleText.json(survey.lowest()),
        DoubleText.json(survey.highest()),
        DoubleText.json(survey.noise()),
        DoubleText.json(pin.value()),
        DoubleText.json(pin.noiseSd()),
        status,
        channel == null ? "null" : BoardInventory.quoted(name),
        source.chip(),
        pin.scale().unit(),
        survey.readings());
  }
}
