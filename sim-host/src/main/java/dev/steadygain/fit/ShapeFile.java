package dev.steadygain.fit;

import static dev.steadygain.fit.ShapeParameters.NOISE;
import static dev.steadygain.fit.ShapeParameters.NOISE_SD;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.expression.NumberText;
import dev.steadygain.log.LogColumn;
import dev.steadygain.model.ModelFile;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes the model file of a shape, for one column of a log. */
record ShapeFile(ShapeStructure structure, Signal signal) {
  private static final Pattern TAKEN =
      Pattern.compile("time|status|level_sd|(speed|lingering|(cos|sin)_\\d+)(_sd)?");
  private static final int MAX_NAME = 60;
  private static final int MAX_UNIT = 40;

  /** Returns a name by which replay finds the column again, where the column has a usable one. */
  String sensor() {
    LogColumn column = signal.column();
    String wanted =
        column.signal().isEmpty() ? column.bareName().toLowerCase(Locale.ROOT) : column.signal();
    String name = wanted.replaceAll("[^\\p{L}\\p{Nd}]+", "_").replaceAll("^_|_$", "");
    boolean usable =
        name.matches("\\p{L}.*")
            && name.length() <= MAX_NAME
            && name.length() == name.codePointCount(0, name.length())
            && !TAKEN.matcher(name).matches();
    return usable ? name : "signal";
  }

  ShapeParameters parameters() {
    return new ShapeParameters(structure, signal);
  }

  /** Returns the keys that the readings call for, whatever the shape. */
  List<SensorKeys.Key> keys() {
    List<SensorKeys.Key> keys = new ArrayList<>(signal.screening());
    keys.addAll(measuringKeys());
    return keys;
  }

  private List<SensorKeys.Key> measuringKeys() {
    List<SensorKeys.Key> keys = new ArrayList<>();
    if (signal.survey().period() > 0) {
      keys.add(SensorKeys.period(signal.survey().period()));
    }
    if (signal.resolution() > 0) {
      keys.add(SensorKeys.resolution(signal.resolution()));
    }
    return keys;
  }

  /** Returns the model of the signal's fresh measurements, whose values are yet to be given. */
  ModelFile ofMeasurements() {
    List<ParameterEstimate> blanks =
        parameters().dials().stream()
            .map(dial -> new ParameterEstimate(dial.name(), 1, 0, null))
            .toList();
    return ModelFile.parse(
        structure.label(), text(blanks, "", signal.sampleRate(), measuringKeys()));
  }

  /** Returns the file, with a heading of comments. */
  String text(List<ParameterEstimate> estimates, String heading) {
    return text(estimates, heading, signal.rate(), keys());
  }

  private String text(
      List<ParameterEstimate> estimates, String heading, double rate, List<SensorKeys.Key> keys) {
    StringBuilder text = new StringBuilder(new DocumentWriter().comment(heading).text());
    text.append(commented("rate = " + NumberText.exact(rate), "samples a second"))
        .append("\n[parameters]\n");
    for (ParameterEstimate estimate : estimates) {
      text.append(
          commented(
              estimate.name() + " = " + estimate.valueText(),
              parameters().meaning(estimate.name()) + "; " + estimate.accuracy()));
    }
    text.append(level()).append(additions()).append(sensorTable());
    keys.forEach(key -> text.append(key.line()));
    return text
        + """
        # To run on hardware, say where the sensor is and remove the marks:
        # channel = 0
        # convert = "volts"              # from the ADC's volts to the unit of the log
        #
        # [adc]
        # chip = "mcp3008"
        # vref = 3.3
        """;
  }

  private @Nullable String unit() {
    String unit = signal.column().unit();
    return unit.isEmpty() || unit.length() > MAX_UNIT ? null : unit;
  }

  private String level() {
    ModelShape motion = structure.motion();
    String unit = unit();
    DocumentWriter level = new DocumentWriter().table("state", "level");
    if (motion.hasSpeed()) {
      level.put("drift", "speed");
    } else {
      level
          .put("drift", motion.hasMean() ? "(mean - level) / time_constant" : null)
          .put("noise", NOISE);
    }
    String text = level.put("unit", unit).text() + turn();
    if (structure.bursts()) {
      text +=
          "bursts = { noise = \"burst_noise\", interval = \"burst_interval\", lasts ="
              + " \"burst_lasts\" }\n";
    }
    if (!motion.hasSpeed()) {
      return text;
    }
    return text
        + new DocumentWriter()
            .table("state", "speed")
            .put(
                "drift",
                motion.hasMean() ? "(2*pi*frequency)^2 * (mean - level) - damping*speed" : null)
            .put("noise", NOISE)
            .put("unit", unit == null ? null : unit + "/s")
            .text();
  }

  /**
   * A level that returns to a mean cannot wrap, so it starts in that mean's turn and stays there.
   */
  private String turn() {
    double period = signal.survey().period();
    if (period == 0) {
      return "";
    }
    if (structure.motion().hasMean()) {
      return new DocumentWriter()
          .put("initial", ShapeParameters.MEAN)
          .put("initial_sd", brief(signal.scales().sd()))
          .text();
    }
    String end = period == 2 * Math.PI ? "\"%spi\"" : "%s" + NumberText.exact(period / 2);
    return "period = "
        + SensorKeys.period(period).value()
        + "\n"
        + (signal.survey().wrapsAt() == 0
            ? ""
            : "range = [" + end.formatted("-") + ", " + end.formatted("") + "]\n");
  }

  private String additions() {
    DocumentWriter tables = new DocumentWriter();
    for (MainsHum.Harmonic harmonic : structure.harmonics()) {
      String turning = 2 * harmonic.order() + "*pi*frequency*";
      String cos = "cos_" + harmonic.order();
      String sin = "sin_" + harmonic.order();
      for (String name : List.of(cos, sin)) {
        tables
            .table("state", name)
            .put(
                "drift",
                (name.equals(cos) ? "-" + turning + sin : turning + cos)
                    + (harmonic.halfSeen() ? " - " + name + "/100" : ""))
            .put("noise", ShapeParameters.hum(harmonic))
            .put("initial", 0)
            .put("initial_sd", brief(2 * harmonic.amplitude()))
            .put("unit", unit());
      }
    }
    if (structure.smoothed()) {
      tables
          .table("state", "lingering")
          .put("drift", "-lingering / smoothing")
          .put("noise", "noise_sd * sqrt(2 / smoothing)")
          .put("initial", 0)
          .put("initial_sd", NOISE_SD)
          .put("unit", unit());
    }
    return tables.text();
  }

  private String sensorTable() {
    StringBuilder reads = new StringBuilder("level");
    structure.harmonics().forEach(harmonic -> reads.append(" + cos_").append(harmonic.order()));
    return new DocumentWriter()
            .table("sensor", sensor())
            .put("reads", reads + (structure.smoothed() ? " + lingering" : ""))
            .put("noise_sd", (structure.smoothed() ? "white_share * " : "") + NOISE_SD)
            .put("unit", unit())
            .text()
        + (structure.glitches()
            ? "glitches = { share = \"glitch_share\", size = \"glitch_size\" }\n"
            : "");
  }

  private static double brief(double value) {
    return Double.parseDouble(NumberText.rounded(value, 2, RoundingMode.UP));
  }

  static String commented(String entry, String comment) {
    return String.format(Locale.ROOT, "%-24s # %s\n", entry, comment);
  }
}
