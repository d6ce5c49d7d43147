package dev.steadygain.model;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the [filter], [source], [adc] and [dac] tables. */
final class OptionsReader {
  private static final List<String> WORDS = List.of("chip", "device", "provider");

  private OptionsReader() {}

  static FilterOptions filter(SectionReader fields) {
    fields
        .section()
        .allowOnly(
            List.of(
                "kind",
                "kappa",
                "kappa_range",
                "decay",
                "gate",
                "gate_patience",
                "residuals",
                "modes"));
    return new FilterOptions(
        FilterKind.values()[fields.choice("kind", FilterKind.words(), 0)],
        kappa(fields),
        fields.whole("gate_patience", 2, 1_000_000, 5),
        fields.whole("residuals", 0, 8, 0),
        fields.has("modes") ? fields.whole("modes", 1, Field.MAX_NODES_ALONG, 1) : 0);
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

  static List<SourceSection> sources(SectionReader root) {
    SectionReader all = root.in("source");
    if (root.has("adc") && all.has("adc")) {
      throw all.error(
          "adc",
          "has the name of the [adc] table's source. Choose another name, or keep one of the two.");
    }
    return all.section().keys().stream().map(name -> source(name, all.in(name))).toList();
  }

  /** Only a chip knows its keys, so text that comes to no number is kept as a word. */
  private static SourceSection source(String name, SectionReader fields) {
    if (!fields.has("chip")) {
      throw fields.error("chip", "is missing. Say what the source is, as in chip = \"mpu6050\".");
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    for (String key : fields.section().keys()) {
      Object value = fields.section().value(key);
      if (WORDS.contains(key)) {
        settings.put(key, fields.label(key));
      } else if (value instanceof String) {
        settings.put(key, numberOrWord(fields, key));
      } else {
        settings.put(key, value instanceof Boolean ? value : (Object) fields.number(key));
      }
    }
    return new SourceSection(name, settings);
  }

  private static Object numberOrWord(SectionReader fields, String key) {
    try {
      return fields.number(key);
    } catch (InputException notANumber) {
      return fields.label(key);
    }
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

  static DacSection dac(SectionReader fields, List<String> quantities) {
    fields
        .section()
        .allowOnly(
            List.of(
                "chip", "writes", "vref", "bus", "chip_select", "address", "clock_hz", "provider"));
    return new DacSection(
        settings(fields, "mcp4725"),
        fields.has("writes") ? fields.expressions("writes", quantities) : List.of());
  }

  private static Map<String, Object> settings(SectionReader fields, String exampleChip) {
    if (!fields.has("chip")) {
      throw fields.error(
          "chip", "is missing. Name the converter, as in chip = \"" + exampleChip + "\".");
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    for (String key : fields.section().keys()) {
      if (WORDS.contains(key)) {
        settings.put(key, fields.label(key));
      } else if (!key.equals("writes")) {
        settings.put(key, fields.number(key));
      }
    }
    return settings;
  }
}
