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
      if (own.evaluate(time -> 0) < 0) {
        throw fields.error(
            "noise", "is negative. Write how far the state wanders in a second, 0 or more.");
      }
      noise.put(State.OWN_NOISE, own);
    }
    noise.values().removeIf(strength -> strength.is(0));
    return noise;
  }

  /** Reads a noise's size, which may depend on time, but on none of the model's other variables. */
  private static Expression strength(SectionReader fields, String key, List<String> variables) {
    for (String name : fields.parse(key, fields.section().value(key)).variables()) {
      if (variables.contains(name) && !TIME_ONLY.contains(name)) {
        throw fields.error(
            key,
            "uses "
                + name
                + ", but a noise may depend only on t and parameters, not on a state or an input."
                + " Write the size that it has at a usual "
                + name
                + ", or for safe bounds the largest.");
      }
    }
    Expression size = fields.expression(key, TIME_ONLY);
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
    if (!fields.has(key)) {
      throw fields.error(
          key,
          "is missing. Give the standard deviation of one sample's noise, as in noise_sd = 0.01.");
    }
    Expression size =
        strength(fields, key, variables).times(Expression.of(density ? Math.sqrt(rate) : 1));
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
    return new SensorNoise(shapes[shape], degrees, correlation, 0, null);
  }
}
