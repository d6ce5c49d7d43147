package dev.steadygain.fit;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Factors on a model's noises, as nuisance parameters: one for each sensor, and one for all the
 * states. Their names are phrases, which no parameter of a file can be.
 */
final class NoiseFactors {
  private static final String STATES = "the states' noise";
  private static final double REACH = 1e3;

  private NoiseFactors() {}

  private static String of(Sensor sensor) {
    return "the noise of " + sensor.name();
  }

  static boolean isOne(String name) {
    return name.contains(" ");
  }

  static List<FreeParameter> dials(Model model) {
    List<String> names = new ArrayList<>(model.sensors().stream().map(NoiseFactors::of).toList());
    if (model.states().stream()
        .flatMap(state -> state.noise().values().stream())
        .anyMatch(noise -> !noise.is(0))) {
      names.add(STATES);
    }
    return names.stream().map(name -> FreeParameter.between(name, 1 / REACH, REACH)).toList();
  }

  /** Returns the model with its noises multiplied by those of the values that are factors. */
  static Model apply(Model model, Map<String, Double> values) {
    if (values.keySet().stream().noneMatch(NoiseFactors::isOne)) {
      return model;
    }
    return model
        .withStates(
            model.states().stream()
                .map(state -> scaled(state, values.getOrDefault(STATES, 1.0)))
                .toList())
        .withObservations(
            model.observations().stream()
                .map(
                    sensor ->
                        sensor.withNoise(
                            sensor
                                .analogSd()
                                .times(Expression.of(values.getOrDefault(of(sensor), 1.0))),
                            sensor.noise()))
                .toList());
  }

  private static State scaled(State state, double factor) {
    Map<String, Expression> noise = new LinkedHashMap<>(state.noise());
    noise.replaceAll((source, size) -> size.times(Expression.of(factor)));
    return state.withNoise(noise);
  }

  /** Returns all that a model says of its noises, to compare with another's. */
  static List<Object> noisesOf(Model model) {
    List<Object> noises = new ArrayList<>();
    model.states().forEach(state -> noises.add(Arrays.asList(state.noise(), state.bursts())));
    model.observations().forEach(sensor -> noises.add(List.of(sensor.analogSd(), sensor.noise())));
    return noises;
  }

  static String note(List<ParameterEstimate> factors) {
    return factors.stream()
        .map(
            factor ->
                factor.name()
                    + (factor.isNothing()
                        ? " to nothing"
                        : " to "
                            + NumberText.rounded(factor.value(), 3, RoundingMode.HALF_EVEN)
                            + " times the file's"))
        .collect(
            Collectors.joining(
                ", ",
                "The log contradicts the file's noises, which would have skewed the values and"
                    + " their errors. So the noises were fitted too: ",
                ". The file keeps its own; to change them, name them in --free."));
  }
}
