package dev.steadygain.model;

import dev.steadygain.expression.Interval;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the [filter], [adc] and [dac] tables. */
final class OptionsReader {
  private OptionsReader() {}

  static FilterOptions filter(SectionReader fields) {
    fields
        .section()
        .allowOnly(
            List.of("kind", "kappa", "kappa_range", "decay", "gate", "gate_patience", "residuals"));
    return new FilterOptions(
        FilterKind.values()[fields.choice("kind", FilterKind.words(), 0)],
        kappa(fields),
        fields.whole("gate_patience", 2, 1_000_000, 5),
        fields.whole("residuals", 0, 8, 0));
  }

  private static Kappa kappa(SectionReader fields) {
    boolean adaptive =
        fields.has("kappa")
            && fields.section().value("kappa") instanceof String word
            && word.strip().equalsIgnoreCase("adaptive");
    if (fields.has("kappa_range") && !adaptive) {
      throw fields.error("kappa_range", "has no effect here. Add kappa = \"adaptive\".");
    }
    if (fields.has("decay")) {
      if (fields.has("kappa")) {
        throw fields.error(
            "decay", "chooses kappa at each step, so the two cannot both be given. Keep one.");
      }
      double share = fields.number("decay");
      if (share <= 0 || share >= 1) {
        throw fields.error(
            "decay",
            "is the share by which the variance falls each step. Write a number between 0 and 1.");
      }
      return new Kappa.Decay(share);
    }
    if (adaptive) {
      Interval range = fields.range("kappa_range", new Interval(0.6, 0.95));
      if (range.low() <= 0 || range.high() > 1) {
        throw fields.error("kappa_range", "must lie above 0 and up to 1, as in [0.6, 0.95].");
      }
      return new Kappa.Adaptive(range.low(), range.high());
    }
    double value = fields.number("kappa", 1);
    if (value <= 0 || value > 1) {
      throw fields.error(
          "kappa", "scales the gain down. Write a number above 0 and up to 1, or \"adaptive\".");
    }
    return new Kappa.Fixed(value);
  }

  static AdcSection adc(SectionReader fields) {
    fields
        .section()
        .allowOnly(
            List.of(
                "chip",
                "vref",
                "full_scale",
                "bus",
                "chip_select",
                "address",
                "clock_hz",
                "data_rate",
                "device",
                "provider"));
    return new AdcSection(settings(fields, "mcp3008"));
  }

  static DacSection dac(SectionReader fields, List<String> states) {
    fields
        .section()
        .allowOnly(
            List.of(
                "chip", "writes", "vref", "bus", "chip_select", "address", "clock_hz", "provider"));
    return new DacSection(
        settings(fields, "mcp4725"),
        fields.has("writes") ? fields.expressions("writes", states) : List.of());
  }

  private static Map<String, Object> settings(SectionReader fields, String exampleChip) {
    if (!fields.has("chip")) {
      throw fields.error(
          "chip", "is missing. Name the converter, as in chip = \"" + exampleChip + "\".");
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    for (String key : fields.section().keys()) {
      if (List.of("chip", "device", "provider").contains(key)) {
        settings.put(key, fields.label(key));
      } else if (!key.equals("writes")) {
        settings.put(key, fields.number(key));
      }
    }
    return settings;
  }
}
