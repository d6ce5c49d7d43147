package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.NumberText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads the noise of a state or a sensor. */
final class NoiseReader {
  private static final List<String> TIME_ONLY = List.of(Model.TIME);
  private static final int MAX_SOURCES = 32;

  private NoiseReader() {}

  static Map<String, Expression> process(SectionReader fields, List<String> variables) {
    Map<String, Expression> noise = new LinkedHashMap<>();
    if (fields.has("noise") && fields.section().value("noise") instanceof Section sources) {
      if (sources.keys().size() > MAX_SOURCES) {
        throw fields.error("noise", "has more than " + MAX_SOURCES + " sources. Merge some.");
      }
      // A shared source's weight may be negative: it pushes two states opposite ways.
      for (String source : sources.keys()) {
        NameCheck.checkSpelling(sources, source, true);
        noise.put(source, strength(fields.in("noise"), source, variables));
      }
    } else if (fields.has("noise")) {
      Expression own = strength(fields, "noise", variables);
      if (isOfTime(own) && own.evaluate(time -> 0) < 0) {
        throw fields.error(
            "noise", "is negative. Write how far the state wanders in a second, 0 or more.");
      }
      noise.put(State.OWN_NOISE, own);
    }
    noise.values().removeIf(strength -> strength.is(0));
    return noise;
  }

  static @Nullable Bursts bursts(SectionReader state, double rate) {
    if (!state.has("bursts")) {
      return null;
    }
    SectionReader fields =
        group(
            state,
            "bursts",
            List.of("noise", "interval", "lasts"),
            "{ noise = 10, interval = 60, lasts = 2 }");
    for (String key : List.of("interval", "lasts")) {
      if (fields.positive(key, 0) * rate < 1 - 1e-9) {
        throw fields.error(
            key,
            "is shorter than a tick. Write it in seconds, "
                + NumberText.brief(1 / rate)
                + " or more.");
      }
    }
    return new Bursts(
        fields.positive("noise", 0), fields.number("interval"), fields.number("lasts"));
  }

  private static @Nullable Glitches glitches(SectionReader sensor) {
    if (!sensor.has("glitches")) {
      return null;
    }
    SectionReader fields =
        group(sensor, "glitches", List.of("share", "size"), "{ share = 0.05, size = 5 }");
    Glitches glitches = new Glitches(fields.number("share"), fields.number("size"));
    if (glitches.share() <= 0 || glitches.share() >= 1) {
      throw fields.error(
          "share",
          "is the share of samples that are glitches. Write a number between 0 and 1, as in 0.05.");
    }
    if (glitches.size() <= 1) {
      throw fields.error("size", "is how many times noise_sd a glitch is. Write a number above 1.");
    }
    return glitches;
  }

  /** Returns a table that must have just these keys. */
  private static SectionReader group(
      SectionReader owner, String key, List<String> keys, String example) {
    String cure = "Write " + key + " = " + example + ".";
    if (!(owner.section().value(key) instanceof Section table)) {
      throw owner.error(key, "must be a table. " + cure);
    }
    table.allowOnly(keys);
    for (String inner : keys) {
      if (!table.has(inner)) {
        throw table.error(inner, "is missing. " + cure);
      }
    }
    return owner.in(key);
  }

  /** Only what uses no state or input can be checked before there are samples. */
  private static boolean isOfTime(Expression size) {
    return TIME_ONLY.containsAll(size.variables());
  }

  private static Expression strength(SectionReader fields, String key, List<String> variables) {
    Expression size = fields.expression(key, variables);
    if (!isOfTime(size)) {
      return size;
    }
    OptionalDouble undefined = firstTime(size, Double::isNaN);
    if (undefined.orElse(0) > 0) {
      throw fields.error(
          key,
          "has no value at t = "
              + NumberText.brief(undefined.orElse(0))
              + ". Write it so that it has one at all times.");
    }
    double first = size.evaluate(time -> 0);
    if (!Double.isFinite(first)) {
      throw fields.error(
          key,
          "is "
              + NumberText.brief(first)
              + " at t = 0. Write it so that it is finite from the start.");
    }
    return size;
  }

  /**
   * Returns the first of 0, 1 ms, 2 ms, 4 ms and so on, up to some minutes, at which a value is at
   * fault.
   */
  private static OptionalDouble firstTime(Expression size, DoublePredicate fault) {
    return DoubleStream.iterate(
            0, t -> t < (size.uses(Model.TIME) ? 600 : 1e-3), t -> Math.max(1e-3, 2 * t))
        .filter(t -> fault.test(size.evaluate(time -> t)))
        .findFirst();
  }

  static Expression sensorSd(SectionReader fields, double rate, List<String> variables) {
    boolean density = fields.has("noise_density");
    if (density && fields.has("noise_sd")) {
      throw fields.error(
          "noise_density",
          "and noise_sd are both given. Keep one: noise_sd = noise_density * sqrt(rate).");
    }
    String key = density ? "noise_density" : "noise_sd";
    // A counter or an encoder may have no error but its rounding.
    if (fields.has("resolution") && (!fields.has(key) || fields.expression(key, variables).is(0))) {
      return Expression.of(0);
    }
    if (!fields.has(key)) {
      throw fields.error(
          key,
          "is missing. Give the standard deviation of one sample's noise, as in noise_sd = 0.01.");
    }
    Expression size =
        strength(fields, key, variables).times(Expression.of(density ? Math.sqrt(rate) : 1));
    if (!isOfTime(size)) {
      return size;
    }
    double first = size.evaluate(time -> 0);
    if (first < 1e-30) {
      throw fields.error(
          key,
          "is "
              + (first < 0 ? "negative" : NumberText.brief(first))
              + ". Write a positive number: every sensor has some noise.");
    }
    OptionalDouble negative = firstTime(size, value -> value < 0);
    if (negative.isPresent()) {
      throw fields.error(
          key,
          "is negative at t = "
              + NumberText.brief(negative.getAsDouble())
              + ". Keep it above 0 at all times, as with max(..., 0.01).");
    }
    return size;
  }

  static SensorNoise sensorShape(SectionReader fields) {
    SensorNoise.Distribution[] shapes = SensorNoise.Distribution.values();
    int shape =
        fields.choice(
            "noise_shape", Arrays.stream(shapes).map(SensorNoise.Distribution::word).toList(), 0);
    double degrees = fields.number("noise_dof", 5);
    if (degrees <= 2) {
      throw fields.error(
          "noise_dof", "gives noise with no standard deviation. Write a number above 2.");
    }
    if (fields.has("noise_dof") && shapes[shape] != SensorNoise.Distribution.HEAVY_TAILED) {
      throw fields.error("noise_dof", "has no effect here. Add noise_shape = \"heavy-tailed\".");
    }
    double correlation = fields.number("noise_correlation", 0);
    if (Math.abs(correlation) >= 1) {
      throw fields.error("noise_correlation", "must lie between -1 and 1, as in 0.9.");
    }
    double resolution = fields.positive("resolution", 0);
    if (fields.has("resolution") && resolution < 1e-30) {
      throw fields.error("resolution", "is too small to matter. Remove it.");
    }
    return new SensorNoise(shapes[shape], degrees, correlation, resolution, glitches(fields));
  }
}
