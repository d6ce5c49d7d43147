package dev.steadygain.gains;

import dev.steadygain.document.PlainDocument;
import dev.steadygain.document.Section;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What format 1 of the gains file holds. Its readers pass over a table or a key that they do not
 * know, so a file with anything else must bear a later version, which they refuse.
 */
final class FirstFormat {
  private static final String ANY = "*";
  private static final String MOTION = " scheme substeps step terms";

  /** The keys of each table, by its path. A star stands for any name. */
  private static final Map<String, String> KEYS =
      Map.ofEntries(
          Map.entry("", "rate state input sensor filter adc dac block plant"),
          Map.entry(".state", ANY),
          Map.entry(
              ".state.*",
              "drift next noise initial initial_sd range unit period drift_linear next_linear"),
          Map.entry(".state.*.noise", ANY),
          Map.entry(".input", ANY),
          Map.entry(".input.*", "channel convert signal range unit"),
          Map.entry(".sensor", ANY),
          Map.entry(
              ".sensor.*",
              "reads noise_sd channel convert unit period gate reads_linear noise_shape noise_dof"
                  + " noise_correlation"),
          Map.entry(".filter", "kind kappa kappa_range decay gate_patience residuals"),
          Map.entry(
              ".adc",
              "chip vref full_scale bus chip_select address clock_hz data_rate device provider"),
          Map.entry(".dac", "chip writes vref bus chip_select address clock_hz provider"),
          Map.entry(".block", ANY),
          Map.entry(
              ".block.*",
              "kind states sensors lower upper reports_sd starts_on_schedule reads errors schedule"
                  + " variation kappa_low kappa_high residuals dac_origin dac_step dac_highest_code"
                  + " sensor_slopes sensor_curvatures drift_slope noise_variance a b mean variance"
                  + MOTION),
          Map.entry(
              ".block.*.errors",
              "transition process_noise slopes sensor_variance largest_share steady sd_scale prior"
                  + " ignorance"),
          Map.entry(".block.*.schedule", ANY),
          Map.entry(".plant", ANY),
          Map.entry(".plant.*", "states slices draws kicks" + MOTION));

  /** The words that some keys may have. */
  private static final Map<String, String> WORDS =
      Map.of(
          "kind",
              "auto sskf kf linear cgbof bof krener second-order feedback benes benes-stationary"
                  + " smmsf",
          "variation", "adaptive regression feedback second-order benes",
          "scheme", "map euler midpoint rk4");

  private static final Set<String> LABELS = Set.of("unit", "device", "chip", "provider");

  /** A comparison, a shared part, or a call of any function but these. */
  private static final Pattern LATER_SYNTAX =
      Pattern.compile(
          "[<>=]|(?<![\\p{L}\\p{N}_$])(?!(?:sin|cos|tan|atan|tanh|exp|log|sqrt|abs|sign|impulse|min|max)\\()[\\p{L}\\p{N}_$]++\\(");

  private FirstFormat() {}

  /**
   * Tells whether a reader of format 1 would understand all of the gains, as written in the body.
   */
  static boolean holds(Gains gains, String body) {
    Model model = gains.model();
    List<String> signals = model.variables().subList(0, model.variables().size() - 1);
    for (State state : model.states()) {
      if ((state.initial() != null && !state.hasFixedStart())
          || state.noise().values().stream().anyMatch(noise -> noise.usesAny(signals))) {
        return false;
      }
    }
    return !model.sensors().isEmpty()
        && model.sensors().stream().noneMatch(sensor -> sensor.noiseSd().usesAny(signals))
        && gains.blocks().stream().allMatch(block -> block.sensors().length > 0)
        && holds(PlainDocument.parse("gains", body), "");
  }

  private static boolean holds(Section table, String path) {
    String keys = KEYS.getOrDefault(path, "");
    for (String key : table.keys()) {
      boolean named = keys.equals(ANY);
      if (!named && !isAmong(key, keys)) {
        return false;
      }
      Object value = table.value(key);
      if (value instanceof Section inner
          ? !holds(inner, path + "." + (named ? ANY : key))
          : !isKnown(named ? ANY : key, value)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isKnown(String key, Object value) {
    String words = WORDS.get(key);
    return words != null
        ? isAmong(value.toString(), words)
        : LABELS.contains(key) || !LATER_SYNTAX.matcher(value.toString()).find();
  }

  private static boolean isAmong(String word, String words) {
    return (" " + words + " ").contains(" " + word + " ");
  }
}
