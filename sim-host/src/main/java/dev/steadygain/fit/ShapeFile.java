package dev.steadygain.fit;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.log.LogColumn;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Writes the model file of a shape, for one column of a log. */
record ShapeFile(ModelShape shape, LogColumn column, double rate) {
  private static final Set<String> TAKEN =
      Set.of("time", "status", "speed", "level_sd", "speed_sd");
  private static final int MAX_NAME = 60;
  private static final int MAX_UNIT = 40;

  /** Returns a name by which replay finds the column again, where the column has a usable one. */
  String sensor() {
    String wanted =
        column.signal().isEmpty() ? column.bareName().toLowerCase(Locale.ROOT) : column.signal();
    String name = wanted.replaceAll("[^\\p{L}\\p{Nd}]+", "_").replaceAll("^_|_$", "");
    boolean usable =
        name.matches("\\p{L}.*")
            && name.length() <= MAX_NAME
            && name.length() == name.codePointCount(0, name.length())
            && !TAKEN.contains(name);
    return usable ? name : "signal";
  }

  /** Returns the file, with a heading of comments. */
  String text(List<ParameterEstimate> estimates, String heading) {
    StringBuilder text = new StringBuilder(new DocumentWriter().comment(heading).text());
    text.append(line("rate", rate, "samples a second")).append("\n[parameters]\n");
    for (ParameterEstimate estimate : estimates) {
      text.append(
          commented(
              estimate.name() + " = " + estimate.valueText(),
              shape.meaning(estimate.name()) + "; " + estimate.accuracy()));
    }
    return text
        + tables()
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

  private String tables() {
    String unit =
        column.unit().isEmpty() || column.unit().length() > MAX_UNIT ? null : column.unit();
    DocumentWriter tables = new DocumentWriter().table("state", "level");
    if (shape.speedDrift == null) {
      tables.put("drift", shape.levelDrift).put("noise", ModelShape.NOISE).put("unit", unit);
    } else {
      tables.put("drift", "speed").put("unit", unit).table("state", "speed");
      tables
          .put("drift", shape == ModelShape.TREND ? null : shape.speedDrift)
          .put("noise", ModelShape.NOISE)
          .put("unit", unit == null ? null : unit + "/s");
    }
    return tables
        .table("sensor", sensor())
        .put("reads", "level")
        .put("noise_sd", ModelShape.NOISE_SD)
        .put("unit", unit)
        .text();
  }

  private static String line(String key, double value, String comment) {
    return commented(new DocumentWriter().put(key, value).text().strip(), comment);
  }

  private static String commented(String entry, String comment) {
    return String.format(Locale.ROOT, "%-24s # %s\n", entry, comment);
  }
}
