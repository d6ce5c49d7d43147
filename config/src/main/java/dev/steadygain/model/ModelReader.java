package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.expression.NumberText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
          "next_linear",
          "bursts",
          "device_class");
  private static final List<String> OUTPUT_KEYS =
      List.of("value", "at", "unit", "period", "device_class");
  private static final int MAX_SOURCES = 32;

  private final SectionReader root;
  private final double rate;
  private final List<String> stateNames;
  private final List<String> variables = new ArrayList<>();
  private final boolean discrete;
  private final @Nullable FieldReader fieldReader;

  private ModelReader(SectionReader root, double rate) {
    this.root = root;
    this.rate = rate;
    Section states = root.section().section("state");
    stateNames = states.keys();
    variables.addAll(stateNames);
    variables.addAll(root.section().section("input").keys());
    variables.add(Model.TIME);
    discrete = stateNames.stream().anyMatch(name -> states.section(name).has("next"));
    fieldReader = names("field").isEmpty() ? null : new FieldReader(root);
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
    Section top = root.section();
    boolean hasFields = !counted(top, "field", Field.MAX_FIELDS).keys().isEmpty();
    if (counted(top, "state", Model.MAX_STATES).keys().isEmpty() != hasFields) {
      throw root.error(
          "state",
          hasFields
              ? "does not go with [field]. Make it a field with diffusion = 0, or give it a model"
                  + " of its own."
              : "is missing. Add a table such as [state.level] with noise = 1.0.");
    }
    if (!hasFields && root.in("filter").has("modes")) {
      throw root.in("filter").error("modes", "is for a [field]. Remove it.");
    }
    int sensors =
        counted(top, "sensor", hasFields ? Field.MAX_PROBES : Model.MAX_SENSORS).keys().size();
    int inputs = counted(top, "input", Model.MAX_INPUTS).keys().size();
    if (sensors == 0 && (hasFields || inputs == 0)) {
      throw root.error(
          "sensor", "is missing. Add a table such as [sensor.probe] with reads and noise_sd.");
    }
    counted(top, "output", Model.MAX_OUTPUTS);
    counted(top, "source", MAX_SOURCES);
    NameCheck.check(top);
    return new ModelReader(root, rate).model();
  }

  /** Returns the tables of one kind, of which there may be only so many. */
  static Section counted(Section root, String kind, int most) {
    Section table = namedTables(root, kind);
    List<String> names = table.keys();
    if (names.size() > most) {
      throw table.error(
          names.get(most),
          "is one too many: a model may have "
              + most
              + " "
              + kind
              + "s. Split it into several models.");
    }
    return table;
  }

  /** Returns the table of all states, sensors or the like, each of which is a table in it. */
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
            name,
            "stands in "
                + ("aeiou".indexOf(kind.charAt(0)) < 0 ? "a " : "an ")
                + kind
                + " that has no name. Head it ["
                + kind
                + ".NAME].");
      }
    }
    return table;
  }

  private Model model() {
    List<Field> fields = fieldReader == null ? List.of() : fieldReader.fields();
    List<String> summaries = fields.stream().flatMap(field -> field.summaries().stream()).toList();
    checkDefinitions(summaries);
    List<State> states = stateNames.stream().map(this::state).toList();
    ChannelReader channels = new ChannelReader(root, rate, states, variables, fieldReader);
    List<Input> inputs = names("input").stream().map(channels::input).toList();
    FilterOptions filter = OptionsReader.filter(root.in("filter"));
    List<Sensor> observations = names("sensor").stream().map(channels::sensor).toList();
    List<Sensor> sensors =
        observations.stream().filter(sensor -> sensor.constant() == null).toList();
    if (sensors.isEmpty() && inputs.isEmpty()) {
      throw root.in("sensor")
          .in(observations.get(0).name())
          .error(
              "constant",
              "leaves the model with nothing to read. Add an [input], or a sensor that is a"
                  + " device.");
    }
    List<String> quantities = new ArrayList<>(stateNames);
    quantities.addAll(names("output"));
    quantities.addAll(summaries);
    List<Output> outputs = outputs(summaries);
    outputs.addAll(FieldReader.summaries(fields));
    return new Model(
        rate,
        discrete,
        states,
        fields,
        inputs,
        sensors,
        observations.stream().filter(sensor -> sensor.constant() != null).toList(),
        outputs,
        filter,
        OptionsReader.sources(root),
        root.has("adc") ? OptionsReader.adc(root.in("adc")) : null,
        root.has("dac") ? OptionsReader.dac(root.in("dac"), quantities) : null,
        root.section());
  }

  private List<String> names(String kind) {
    return root.section().section(kind).keys();
  }

  /** Reads each definition and table, used or not, so that a fault is reported where it stands. */
  private void checkDefinitions(List<String> summaries) {
    names("table").forEach(root.scope()::table);
    List<String> anything = reportable(summaries);
    anything.addAll(ChannelReader.wordsForReading(root));
    SectionReader definitions = root.in("define");
    for (String name : names("define")) {
      // Only its own names, since those of the definitions that it uses are checked in their turn.
      definitions.checkNames(name, anything);
    }
    for (String name : names("define")) {
      definitions.expression(name, anything);
    }
  }

  /** Returns the names that an output may use, earlier outputs aside. */
  private List<String> reportable(List<String> summaries) {
    List<String> known = new ArrayList<>(fieldReader == null ? variables : fieldReader.variables());
    known.addAll(summaries);
    return known;
  }

  /** Reads a table's point in the fields, which a model of states cannot have. */
  static List<Double> at(
      SectionReader table, Expression expression, @Nullable FieldReader fieldReader) {
    if (fieldReader == null && table.has("at")) {
      throw table.error("at", "is a point in a [field], and this model has none. Remove it.");
    }
    return fieldReader == null ? List.of() : fieldReader.at(table, expression);
  }

  private List<Output> outputs(List<String> summaries) {
    List<Output> outputs = new ArrayList<>();
    Map<String, Expression> earlier = new HashMap<>();
    List<String> known = reportable(summaries);
    for (String name : names("output")) {
      SectionReader fields = root.in("output").in(name);
      fields.section().allowOnly(OUTPUT_KEYS);
      if (!fields.has("value")) {
        throw fields.error(
            "value", "is missing. Say what to report, as in value = \"2*" + known.get(0) + "\".");
      }
      Expression written = fields.expression("value", known);
      Expression value = fields.limited("value", written.substitute(earlier));
      List<Double> at = at(fields, written, fieldReader);
      // In a field an earlier output has a point of its own, so it keeps its name.
      Output output =
          new Output(
              name,
              fieldReader == null ? value : FieldReader.placed(written, at),
              at,
              fields.positive("period", 0),
              fields.label("unit"),
              deviceClass(fields));
      outputs.add(output);
      if (!root.defines(name) && !known.contains(name)) {
        known.add(name);
        earlier.put(name, value);
      }
    }
    return outputs;
  }

  static String deviceClass(SectionReader fields) {
    String word = fields.label("device_class");
    if (!word.chars().allMatch(c -> (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_')) {
      throw fields.error(
          "device_class",
          "must be one of Home Assistant's words, in small letters, as in \"temperature\".");
    }
    return word;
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
    Expression initial = fields.optionalExpression("initial", names("input"));
    if (initial instanceof Expression.Constant start
        && period == 0
        && !range.contains(start.value())) {
      throw fields.error("initial", "lies outside the state's range. Change one of them.");
    }
    Double initialSd = fields.optionalNumber("initial_sd");
    if (initialSd != null && initialSd < 0) {
      throw fields.error("initial_sd", "is negative. Write a standard deviation, 0 or more.");
    }
    return new State(
        name,
        fields.has(key) ? fields.expression(key, variables) : unchanging,
        linearPart(fields, key + "_linear", variables, stateNames),
        NoiseReader.process(fields, variables),
        NoiseReader.bursts(fields, rate),
        initial,
        initialSd,
        range,
        period,
        fields.label("unit"),
        deviceClass(fields));
  }

  static @Nullable Expression linearPart(
      SectionReader fields, String key, List<String> variables, List<String> stateNames) {
    Expression part = fields.optionalExpression(key, variables);
    if (part != null && !LinearSplit.of(part, stateNames).isLinear()) {
      throw fields.error(
          key,
          "is not linear. Write a sum of constant multiples of the states, as in \"-2*x + 1\".");
    }
    return part;
  }
}
