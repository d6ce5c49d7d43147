package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * States and sensors that can be filtered apart from the rest of a model, with their derivatives.
 */
public final class Block {
  private final Model model;
  private final int[] statePlaces;
  private final int[] sensorPlaces;
  private final List<State> states;
  private final List<Sensor> sensors;
  private final List<String> names;
  private final Jacobian dynamics;
  private final Jacobian reads;
  private final ProcessNoise noise;
  private final TimeInterval.Intervals periods;

  Block(Model model, int[] statePlaces, int[] sensorPlaces) {
    this.model = model;
    this.statePlaces = statePlaces;
    this.sensorPlaces = sensorPlaces;
    states = Arrays.stream(statePlaces).mapToObj(model.states()::get).toList();
    sensors = Arrays.stream(sensorPlaces).mapToObj(model.observations()::get).toList();
    names = states.stream().map(State::name).toList();
    dynamics = Jacobian.of(states.stream().map(State::dynamics).toList(), names);
    reads = Jacobian.of(sensors.stream().map(Sensor::reads).toList(), names);
    noise = ProcessNoise.of(states, name -> atRest(Expression.named(name)));
    periods = new TimeInterval.Intervals(model);
  }

  public Model model() {
    return model;
  }

  public int[] statePlaces() {
    return statePlaces.clone();
  }

  /** Returns places in {@link Model#observations}; there may be none. */
  public int[] sensorPlaces() {
    return sensorPlaces.clone();
  }

  public List<State> states() {
    return states;
  }

  public List<Sensor> sensors() {
    return sensors;
  }

  /** Returns the states' names. */
  public List<String> names() {
    return names;
  }

  public int size() {
    return states.size();
  }

  /** Returns the drifts, or the next values, with their derivatives. */
  public Jacobian dynamics() {
    return dynamics;
  }

  public Jacobian reads() {
    return reads;
  }

  public ProcessNoise noise() {
    return noise;
  }

  public TimeInterval.Intervals periods() {
    return periods;
  }

  /** Returns the far future, in which whatever settles has settled. */
  public TimeInterval limit() {
    return periods.limit();
  }

  /** Tells whether the drifts and sensors are linear in the states, with constant slopes. */
  public boolean isLinear() {
    return dynamics.isLinear() && reads.isLinear();
  }

  public boolean hasWhiteNoise() {
    return sensors.stream().allMatch(sensor -> sensor.noise().isWhite());
  }

  public boolean hasGaussianNoise() {
    return sensors.stream().allMatch(sensor -> sensor.noise().isGaussian());
  }

  /** Tells whether each sensor is due at every tick. */
  public boolean isSampledEveryTick() {
    return sensors.stream().allMatch(sensor -> sensor.sampling().every() == 1);
  }

  public boolean hasBeliefs() {
    return sensors.stream().anyMatch(sensor -> sensor.constant() != null);
  }

  /** Returns the strength of each process noise, and each sensor's standard deviation. */
  public List<Expression> noiseSizes() {
    return Stream.concat(noise.strengths().stream(), sensors.stream().map(Sensor::noiseSd))
        .toList();
  }

  boolean hasLimitedNoise() {
    return noiseSizes().stream().allMatch(size -> limit().of(size).isFinite());
  }

  /** Refuses a noise with no largest size, for which no gain can be fixed beforehand. */
  public void requireLimitedNoise() {
    String complaint =
        "has no largest size, so no constant gain suits it. Give a range to what it depends on, or"
            + " use --filter auto.";
    for (State state : states) {
      if (!state.noise().values().stream().allMatch(size -> limit().of(size).isFinite())) {
        throw model.error(state, "noise", complaint);
      }
    }
    for (Sensor sensor : sensors) {
      if (!limit().of(sensor.noiseSd()).isFinite()) {
        throw model.error(sensor, "noise_sd", complaint);
      }
    }
  }

  public boolean driftUsesTime() {
    return dynamics.functions().stream().anyMatch(drift -> drift.uses(Model.TIME));
  }

  /** Tells whether an expression depends on any of the model's inputs. */
  public boolean usesInput(Expression expression) {
    return model.inputs().stream().anyMatch(input -> expression.uses(input.name()));
  }

  /** Returns the states that a sensor reads, with all that drive them; empty if there are none. */
  public Optional<Block> seenPart() {
    Set<String> seen = new HashSet<>();
    sensors.forEach(sensor -> seen.addAll(sensor.reads().variables()));
    for (int before = 0; before < seen.size(); ) {
      before = seen.size();
      for (State state : states) {
        if (seen.contains(state.name())) {
          seen.addAll(state.dynamics().variables());
        }
      }
    }
    return part(state -> seen.contains(state.name()));
  }

  /** Returns some of the states, with the sensors that read them; empty if there are none. */
  Optional<Block> part(Predicate<State> wanted) {
    int[] places =
        Arrays.stream(statePlaces).filter(i -> wanted.test(model.states().get(i))).toArray();
    if (places.length == 0 || places.length == size()) {
      return Optional.of(this).filter(whole -> places.length > 0);
    }
    List<String> kept = states.stream().filter(wanted).map(State::name).toList();
    int[] reading =
        Arrays.stream(sensorPlaces)
            .filter(j -> model.observations().get(j).reads().usesAny(kept))
            .toArray();
    return Optional.of(new Block(model, places, reading));
  }

  /** Tells whether every state starts from a number, which is known before any sample. */
  public boolean hasFixedStart() {
    return states.stream().allMatch(State::hasFixedStart);
  }

  public boolean hasInitialValues() {
    return states.stream().allMatch(state -> state.initial() != null);
  }

  /** Returns the states' starting values, by name. */
  public Map<String, Expression> start() {
    Map<String, Expression> values = new HashMap<>();
    states.forEach(state -> values.put(state.name(), Expression.of(state.start())));
    return values;
  }

  /** Returns an expression's value at the starting state and typical inputs, in the far future. */
  public double atRest(Expression expression) {
    Map<String, Double> inputs = new HashMap<>();
    model.inputs().forEach(input -> inputs.put(input.name(), typical(input)));
    return expression
        .substitute(start())
        .evaluate(name -> inputs.getOrDefault(name, TimeInterval.FAR_FUTURE));
  }

  private static double typical(Input input) {
    Interval range = input.range();
    if (range.isFinite()) {
      return range.middle();
    }
    return range.clamp(input.signal() == null ? 0 : input.signal().evaluate(time -> 0));
  }

  /** Returns the largest variance of each sensor's sample within a period. */
  public double[] sensorVariances(TimeInterval period) {
    return sensors.stream()
        .mapToDouble(sensor -> period.of(sensor.noiseSd()).magnitude())
        .map(sd -> sd * sd)
        .toArray();
  }

  /** Splits an expression in this block's states. */
  public LinearSplit split(Expression expression) {
    return LinearSplit.of(expression, names);
  }

  /** Returns the states' names for a sentence. */
  public String label() {
    return String.join(", ", names);
  }

  /**
   * Returns the error at rest of one sample of the best sensor that reads a state alone: ∞ if there
   * is none, and NaN if its noise follows a state or an input.
   */
  public double rawError(State state) {
    double least = Double.POSITIVE_INFINITY;
    for (Sensor sensor : sensors()) {
      if (sensor.constant() == null
          && names().stream().filter(sensor.reads()::uses).toList().equals(List.of(state.name()))) {
        double slope = atRest(sensor.reads().derivative(state.name()));
        boolean varies = usesInput(sensor.noiseSd()) || sensor.noiseSd().usesAny(names);
        least = Math.min(least, varies ? Double.NaN : Math.abs(atRest(sensor.noiseSd()) / slope));
      }
    }
    return least;
  }
}
