package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.expression.NumberText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a file's tables into a checked {@link Model}. */
public final class ModelReader {
  private static final List<String> STATE_KEYS =
      List.of(
          "drift",
          "next",
          "noise",
          "initial",
          "initial_sd",
          "range",
          "unit",
          "period",
          "drift_linear",
          "next_linear");
  private static final List<String> SENSOR_KEYS =
      List.of(
          "reads",
          "noise_sd",
          "noise_density",
          "channel",
          "convert",
          "unit",
          "period",
          "gate",
          "reads_linear",
          "noise_shape",
          "noise_dof",
          "noise_correlation");
  private static final List<String> INPUT_KEYS =
      List.of("channel", "convert", "signal", "range", "unit");

  private final SectionReader root;
  private final double rate;
  private final List<String> stateNames;
  private final List<String> variables = new ArrayList<>();
  private final boolean discrete;

  private ModelReader(SectionReader root, double rate) {
    this.root = root;
    this.rate = rate;
    Section states = root.section().section("state");
    stateNames = states.keys();
    variables.addAll(stateNames);
    variables.addAll(root.section().section("input").keys());
    variables.add(Model.TIME);
    discrete = stateNames.stream().anyMatch(name -> states.section(name).has("next"));
  }

  /** Reads the model's tables from the top of a file, at the given rate. */
  public static Model read(SectionReader root, double rate) {
    if (!(rate >= 1e-9 && rate <= 1e10)) {
      throw root.error(
          "rate",
          "is "
              + NumberText.brief(rate)
              + ". Write the samples a second, a number from 1e-9 to 1e10.");
    }
    count(root, "state", Model.MAX_STATES, "[state.level] with noise = 1.0");
    count(root, "sensor", Model.MAX_SENSORS, "[sensor.probe] with reads and noise_sd");
    count(root, "input", Model.MAX_INPUTS, null);
    NameCheck.check(root.section());
    return new ModelReader(root, rate).model();
  }

  private static void count(SectionReader root, String kind, int most, @Nullable String example) {
    Section table = namedTables(root.section(), kind);
    List<String> names = table.keys();
    if (names.isEmpty() && example != null) {
      throw root.error(kind, "is missing. Add a table such as " + example + ".");
    }

    if (names.size() > most) {
      throw table.error(
          names.get(most),
          "is one too many: a model may have "
              + most
              + " "
              + kind
              + "s. Split it into several models.");
    }
  }

  /** Returns the table of all states, sensors or inputs, each of which is a table in it. */
  static Section namedTables(Section root, String kind) {
    if (root.has(kind) && !(root.value(kind) instanceof Section)) {
      throw root.error(kind, "must be a table with a name. Head each one [" + kind + ".NAME].");
    }
    Section table = root.section(kind);
    for (String name : table.keys()) {
      if (table.value(name) instanceof List<?> list
          && !list.isEmpty()
          && !(list.get(0) instanceof Double)) {
        throw table.error(
            name,
            "is a list. Head it [" + kind + "." + Spelling.shown(name) + "], in single brackets.");
      }
      if (!(table.value(name) instanceof Section)) {
        throw table.error(
            name, "stands in a " + kind + " that has no name. Head it [" + kind + ".NAME].");
      }
    }
    return table;
  }

  private Model model() {
    List<State> states = stateNames.stream().map(this::state).toList();
    List<Input> inputs = root.in("input").section().keys().stream().map(this::input).toList();
    FilterOptions filter = OptionsReader.filter(root.in("filter"));
    List<Sensor> sensors =
        root.in("sensor").section().keys().stream().map(name -> sensor(name, states)).toList();
    AdcSection adc = root.has("adc") ? OptionsReader.adc(root.in("adc")) : null;
    DacSection dac = root.has("dac") ? OptionsReader.dac(root.in("dac"), stateNames) : null;
    return new Model(
        rate,
        discrete,
        states,
        inputs,
        sensors,
        List.of(),
        List.of(),
        filter,
        List.of(),
        adc,
        dac,
        root.section());
  }

  private State state(String name) {
    SectionReader fields = root.in("state").in(name);
    fields.section().allowOnly(STATE_KEYS);
    String key = discrete ? "next" : "drift";
    for (String other : discrete ? List.of("drift", "drift_linear") : List.of("next_linear")) {
      if (fields.has(other)) {
        throw fields.error(
            other,
            "does not go with " + key + ". Give drift for every state, or next for every state.");
      }
    }
    Expression unchanging = discrete ? Expression.named(name) : Expression.of(0);
    Interval range = fields.range("range", Interval.WHOLE);
    double period = fields.positive("period", 0);
    Double initial = fields.optionalNumber("initial");
    if (initial != null && period == 0 && !range.contains(initial)) {
      throw fields.error("initial", "lies outside the state's range. Change one of them.");
    }
    Double initialSd = fields.optionalNumber("initial_sd");
    if (initialSd != null && initialSd < 0) {
      throw fields.error("initial_sd", "is negative. Write a standard deviation, 0 or more.");
    }
    return new State(
        name,
        fields.has(key) ? fields.expression(key, variables) : unchanging,
        linearPart(fields, key + "_linear"),
        NoiseReader.process(fields, variables),
        null,
        initial == null ? null : Expression.of(initial),
        initialSd,
        range,
        period,
        fields.label("unit"),
        "");
  }

  private @Nullable Expression linearPart(SectionReader fields, String key) {
    Expression part = fields.optionalExpression(key, variables);
    if (part != null && !LinearSplit.of(part, stateNames).isLinear()) {
      throw fields.error(
          key,
          "is not linear. Write a sum of constant multiples of the states, as in \"-2*x + 1\".");
    }
    return part;
  }

  private Input input(String name) {
    SectionReader fields = root.in("input").in(name);
    fields.section().allowOnly(INPUT_KEYS);
    return new Input(
        name,
        fields.optionalExpression("signal", List.of(Model.TIME)),
        fields.range("range", Interval.WHOLE),
        false,
        Sampling.EVERY_TICK,
        new ChannelWiring(fields.optionalWhole("channel"), null, convert(fields)),
        fields.label("unit"));
  }

  private Sensor sensor(String name, List<State> states) {
    SectionReader fields = root.in("sensor").in(name);
    fields.section().allowOnly(SENSOR_KEYS);
    if (!fields.has("reads")) {
      throw fields.error(
          "reads",
          "is missing. Say what the sensor measures, as in reads = \"" + stateNames.get(0) + "\".");
    }
    Expression reads = fields.expression("reads", variables);
    if (!reads.usesAny(stateNames)) {
      throw fields.error(
          "reads",
          "uses no state, so it tells nothing. Use one of: " + String.join(", ", stateNames) + ".");
    }
    double gate =
        fields.positive("gate", root.in("filter").positive("gate", Double.POSITIVE_INFINITY));
    return new Sensor(
        name,
        reads,
        linearPart(fields, "reads_linear"),
        NoiseReader.sensorSd(fields, rate, variables),
        NoiseReader.sensorShape(fields),
        fields.positive("period", inheritedPeriod(reads, states)),
        gate,
        null,
        List.of(),
        Sampling.EVERY_TICK,
        new ChannelWiring(fields.optionalWhole("channel"), null, convert(fields)),
        fields.label("unit"));
  }

  /** A sensor that reads a periodic state linearly wraps when the state does. */
  private double inheritedPeriod(Expression reads, List<State> states) {
    double[] slopes = LinearSplit.of(reads, stateNames).slopes();
    for (int i = 0; i < slopes.length; i++) {
      if (slopes[i] != 0 && states.get(i).period() > 0) {
        return Math.abs(slopes[i]) * states.get(i).period();
      }
    }
    return 0;
  }

  private static Expression convert(SectionReader fields) {
    if (!fields.has("convert")) {
      return Expression.named(Channel.VOLTS);
    }
    Expression convert = fields.expression("convert", List.of(Channel.VOLTS));
    if (!convert.uses(Channel.VOLTS)) {
      throw fields.error(
          "convert",
          "does not use the reading. Write it in terms of volts, as in \"volts * 100\".");
    }
    return convert;
  }
}
