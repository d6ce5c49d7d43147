package dev.steadygain.cli.device;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.expression.NumberText;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.BusType;
import dev.steadygain.hal.ReadStatus;
import dev.steadygain.model.Channel;
import dev.steadygain.output.DoubleText;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** The table and the JSON that {@code probe} prints. */
record ProbeReport(AdcSettings adc, long readings, List<ProbedPin> pins) {
  private static final String ROW = "%7s  %8s  %8s  %8s  %9s  %s";

  boolean hasDeadChannel() {
    return pins.stream().anyMatch(pin -> pin.survey().values() == 0);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(Locale.ROOT, "%s, %,d readings of each channel", adc.chip().id(), readings));
    lines.add(String.format(ROW, "channel", "volts", "lowest", "highest", "noise (V)", "status"));
    Map<String, String> meanings = new LinkedHashMap<>();
    for (ProbedPin pin : pins) {
      ChannelStatistics survey = pin.survey();
      Map<String, String> findings = pin.findings();
      meanings.putAll(findings);
      lines.add(
          String.format(
              ROW,
              pin.pin(),
              volts(survey.mean(), 4),
              volts(survey.lowest(), 4),
              volts(survey.highest(), 4),
              volts(survey.noise(), 6),
              findings.isEmpty() ? "ok" : String.join(" ", findings.keySet())));
    }
    lines.add("");
    meanings.forEach((word, meaning) -> lines.add(word + ": " + meaning + "."));
    if (adc.chip().wire() == BusType.SPI && pins.stream().allMatch(this::isAlwaysZero)) {
      lines.add(
          "Every reading was 0 V, as it also is with MISO stuck low. Check the chip's power and"
              + " its DOUT, CLK and CS wires.");
    }
    pins.stream().filter(pin -> pin.noiseSd() > 0).map(ProbeReport::advice).forEach(lines::add);
    return lines;
  }

  private boolean isAlwaysZero(ProbedPin pin) {
    return pin.survey().count(ReadStatus.RAIL) == readings && pin.survey().highest() == 0;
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

  String json() {
    StringJoiner channels = new StringJoiner(",", "[", "]");
    for (ProbedPin pin : pins) {
      ChannelStatistics survey = pin.survey();
      Channel channel = pin.channel();
      StringJoiner status = new StringJoiner(",", "[", "]");
      pin.findings().keySet().forEach(word -> status.add('"' + word + '"'));
      channels.add(
          String.format(
              "{\"channel\":%s,\"name\":%s,\"volts\":%s,\"lowest\":%s,\"highest\":%s,"
                  + "\"noise_volts\":%s,\"value\":%s,\"noise_sd\":%s,\"status\":%s}",
              pin.pin(),
              channel == null ? "null" : '"' + channel.name() + '"',
              DoubleText.json(survey.mean()),
              DoubleText.json(survey.lowest()),
              DoubleText.json(survey.highest()),
              DoubleText.json(survey.noise()),
              DoubleText.json(pin.value()),
              DoubleText.json(pin.noiseSd()),
              status));
    }
    return String.format(
        "{\"chip\":\"%s\",\"readings\":%s,\"channels\":%s}", adc.chip().id(), readings, channels);
  }
}
