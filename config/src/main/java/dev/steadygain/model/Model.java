package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked model, with its parameters' values folded into its expressions.
 *
 * @param discrete whether the states give {@code next} in place of {@code drift}
 * @param fields a model has these or states, never both
 * @param sensors those that are devices
 * @param beliefs the sensors that have a {@code constant}, and so are no channels
 * @param origin the file's tables, so that later stages can point at a line
 */
public record Model(
    double rate,
    boolean discrete,
    List<State> states,
    List<Field> fields,
    List<Input> inputs,
    List<Sensor> sensors,
    List<Sensor> beliefs,
    List<Output> outputs,
    FilterOptions filter,
    List<SourceSection> sources,
    @Nullable AdcSection adc,
    @Nullable DacSection dac,
    Section origin) {
  public static final String TIME = "t";
  public static final int MAX_STATES = 32;
  public static final int MAX_SENSORS = 16;
  public static final int MAX_INPUTS = 16;
  public static final int MAX_OUTPUTS = 32;

  /** Returns the time between samples, in seconds. */
  public double period() {
    return 1 / rate;
  }

  public boolean hasFields() {
    return !fields.isEmpty();
  }

  public List<String> fieldNames() {
    return fields.stream().map(Field::name).toList();
  }

  /** Returns the grid that the fields share. */
  public FieldGrid grid() {
    return fields.get(0).grid();
  }

  public List<String> stateNames() {
    return states.stream().map(State::name).toList();
  }

  /**
   * Returns the layout of a point at which expressions are evaluated: states, inputs, then time.
   */
  public List<String> variables() {
    List<String> names = new ArrayList<>(stateNames());
    inputs.forEach(input -> names.add(input.name()));
    names.add(TIME);
    return names;
  }

  /**
   * Returns what is sampled each tick, in the order of the output's columns: inputs, then sensors.
   */
  public List<Channel> channels() {
    List<Channel> channels = new ArrayList<>(inputs);
    channels.addAll(sensors);
    return channels;
  }

  /** Returns a channel's column in a row, which must differ from every state's and output's. */
  public String columnOf(Channel channel) {
    for (Quantity quantity : quantities()) {
      if (quantity.name().equals(channel.name())) {
        return channel.name() + "_raw";
      }
    }
    return channel.name();
  }

  /** Returns the values that a state, an input or the time can take. */
  public Interval rangeOf(String variable) {
    for (State state : states) {
      if (state.name().equals(variable)) {
        return state.limits();
      }
    }
    for (Input input : inputs) {
      if (input.name().equals(variable)) {
        return input.range();
      }
    }
    return new Interval(0, Double.POSITIVE_INFINITY);
  }

  /** Returns {@code drift} or {@code next}, whichever this model's states give. */
  public String dynamicsKey() {
    return discrete ? "next" : "drift";
  }

  /** Returns what corrects the estimate: the sensors, then the beliefs. */
  public List<Sensor> observations() {
    List<Sensor> all = new ArrayList<>(sensors);
    all.addAll(beliefs);
    return all;
  }

  /** Returns what a row reports, in the order of its columns: the states, then the outputs. */
  public List<Quantity> quantities() {
    List<Quantity> all = new ArrayList<>(states);
    all.addAll(outputs);
    return all;
  }

  public Model withFilter(FilterKind kind) {
    return new Model(
        rate,
        discrete,
        states,
        fields,
        inputs,
        sensors,
        beliefs,
        outputs,
        filter.withKind(kind),
        sources,
        adc,
        dac,
        origin);
  }

  public Model withStates(List<State> others) {
    return new Model(
        rate, discrete, others, fields, inputs, sensors, beliefs, outputs, filter, sources, adc,
        dac, origin);
  }

  /** Returns the model with these in place of its sensors and its beliefs. */
  public Model withObservations(List<Sensor> others) {
    List<Sensor> devices = others.stream().filter(sensor -> sensor.constant() == null).toList();
    List<Sensor> constants = others.stream().filter(sensor -> sensor.constant() != null).toList();
    return new Model(
        rate, discrete, states, fields, inputs, devices, constants, outputs, filter, sources, adc,
        dac, origin);
  }

  public Model withOutputs(List<Output> others) {
    return new Model(
        rate, discrete, states, fields, inputs, sensors, beliefs, others, filter, sources, adc, dac,
        origin);
  }

  public Model withConverters(@Nullable AdcSection otherAdc, @Nullable DacSection otherDac) {
    return new Model(
        rate, discrete, states, fields, inputs, sensors, beliefs, outputs, filter, sources,
        otherAdc, otherDac, origin);
  }

  public InputException error(Field field, String key, String complaint) {
    return origin.section("field").section(field.name()).error(key, complaint);
  }

  public InputException error(State state, String key, String complaint) {
    return origin.section("state").section(state.name()).error(key, complaint);
  }

  public InputException error(Channel channel, String key, String complaint) {
    return origin
        .section(channel instanceof Sensor ? "sensor" : "input")
        .section(channel.name())
        .error(key, complaint);
  }
}
