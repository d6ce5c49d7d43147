package dev.steadygain.design.field;

import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.Locale;
import java.util.Map;

/** The plate and the rod for which a separate implementation gave reference values. */
public final class FieldModels {
  public static final String PLATE =
      """
      rate = 1
      [parameters]
      room = 20
      [input.heater]
      signal = "min(t/60, 1)"
      [field.T]
      grid = [21, 21]
      size = [0.2, 0.2]
      diffusion = 1e-4
      drift = "(room - T)/300 + 2*heater*exp(-((x - 0.06)^2 + (y - 0.12)^2)/0.0008)"
      boundary = "insulated"
      noise = 0.2
      correlation_length = 0.05
      initial = "room"
      [output.centre]
      value = "T"
      at = [0.1, 0.1]
      """;

  public static final String ROD =
      """
      rate = 0.2
      [parameters]
      loss = 600
      [field.T]
      grid = 21
      size = 0.5
      diffusion = 1e-4
      drift = "(20 - T)/loss"
      boundary = { left = { fixed = 80 }, right = { ambient = 20, length = 0.25 } }
      noise = 0.05
      correlation_length = 0.1
      initial = 20
      [sensor.near]
      reads = "T"
      at = 0.16
      noise_sd = 0.1
      [sensor.far]
      reads = "T"
      at = 0.41
      noise_sd = 0.1
      [output.middle]
      value = "T"
      at = 0.25
      """;

  private static final Map<String, double[]> PROBES =
      Map.of(
          "four", new double[] {.05, .05, .05, .15, .15, .05, .15, .15},
          "three", new double[] {.05, .15, .15, .05, .15, .15},
          "five", new double[] {.033, .041, .162, .027, .104, .095, .048, .171, .155, .149},
          "nine",
              new double[] {
                .03, .03, .03, .1, .03, .17, .1, .03, .1, .1, .1, .17, .17, .03, .17, .1, .17, .17
              });

  private FieldModels() {}

  /** Returns the plate's text, with so many probes. */
  public static String plate(String probes) {
    StringBuilder text = new StringBuilder(PLATE);
    double[] at = PROBES.get(probes);
    for (int j = 0; j < at.length / 2; j++) {
      text.append(
          String.format(
              Locale.ROOT,
              "[sensor.p%d]%nreads = \"T\"%nat = [%s, %s]%nnoise_sd = 0.1%n",
              j,
              at[2 * j],
              at[2 * j + 1]));
    }
    return text.toString();
  }

  /** Returns text in which each of some pairs has its first replaced by its second. */
  public static String edited(String text, String... pairs) {
    String result = text;
    for (int i = 0; i < pairs.length; i += 2) {
      if (!result.contains(pairs[i])) {
        throw new IllegalArgumentException("There is no " + pairs[i]);
      }
      result = result.replace(pairs[i], pairs[i + 1]);
    }
    return result;
  }

  public static Model model(String text, String... pairs) {
    return ModelFile.parse("model.toml", edited(text, pairs)).model();
  }

  public static FieldDesign design(String text, String... pairs) {
    return new FieldDesigner(model(text, pairs)).design(FilterKind.AUTO);
  }

  /** Returns the root of the mean square error over the free nodes of all fields. */
  public static double rms(FieldDesign design) {
    FieldGains gains = design.field();
    double sum = 0;
    for (double sd : gains.sd()) {
      sum += sd * sd;
    }
    return Math.sqrt(
        sum / design.gains().model().fields().stream().mapToInt(Field::freeNodes).sum());
  }

  /** The same for any gain, in linear theory. */
  static double rms(LinearFields fields, double[][] gain) {
    ModalSystem system = fields.system;
    double[][] predicted =
        SteadyCovariance.of(system, gain, system.spectralRadius(gain, 1e-6)).orElseThrow();
    return Math.sqrt(fields.basis.means(fields.variances(system.correct(predicted, gain)))[0]);
  }
}
