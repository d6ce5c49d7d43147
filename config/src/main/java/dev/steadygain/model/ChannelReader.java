package dev.steadygain.model;

import dev.steadygain.document.Spelling;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the [input.NAME] and [sensor.NAME] tables. */
final class ChannelReader {
  /** What a file calls the reading, unless it has given that name to something else. */
  static final String VALUE = "value";

  private static final List<String> SENSOR_KEYS =
      List.of(
          "reads",
          "at",
          "noise_sd",
          "noise_density",
          "channel",
          "from",
          "convert",
          "unit",
          "period",
          "gate",
          "reads_linear",
          "noise_shape",
          "noise_dof",
          "noise_correlation",
          "every",
          "valid",
          "missing",
          "stuck",
          "glitches",
          "resolution",
          "constant");
  private static final List<String> INPUT_KEYS =
      List.of(
          "channel", "from", "convert", "signal", "range", "unit", "covers", "every", "valid",
          "missing", "stuck");
  private static final List<String> DEVICE_KEYS =
      List.of("channel", "from", "convert", "missing", "stuck", "glitches", "resolution");
  private static final int MAX_EVERY = 1_000_000;
  private static final int MAX_MISSING = 16;

  private final SectionReader root;
  private final double rate;
  private final List<State> states;
  private final List<String> stateNames;
  private final List<String> variables;
  private final @Nullable FieldReader fieldReader;

  ChannelReader(
      SectionReader root,
      double rate,
      List<State> states,
      List<String> variables,
      @Nullable FieldReader fieldReader) {
    this.fieldReader = fieldReader;
    this.root = root;
    this.rate = rate;
    this.states = states;
    this.stateNames =
        fieldReader != null ? fieldReader.names() : states.stream().map(State::name).toList();
    this.variables = variables;
  }

  /** Returns the names by which {@code convert} may call the reading. */
  static List<String> wordsForReading(SectionReader fields) {
    return fields.defines(VALUE) ? List.of(Channel.VOLTS) : List.of(Channel.VOLTS, VALUE);
  }

  Input input(String name) {
    SectionReader fields = root.in("input").in(name);
    fields.section().allowOnly(INPUT_KEYS);
    return new Input(
        name,
        fields.optionalExpression("signal", List.of(Model.TIME)),
        fields.range("range", Interval.WHOLE),
        fields.choice("covers", List.of("after", "before"), 0) == 1,
        sampling(fields, name),
        wiring(fields),
        fields.label("unit"));
  }

  Sensor sensor(String name) {
    SectionReader fields = root.in("sensor").in(name);
    fields.section().allowOnly(SENSOR_KEYS);
    if (!fields.has("reads")) {
      throw fields.error(
          "reads",
          "is missing. Say what the sensor measures, as in reads = \"" + stateNames.get(0) + "\".");
    }
    Expression reads =
        fields.expression("reads", fieldReader == null ? variables : fieldReader.variables());
    if (!reads.usesAny(stateNames)) {
      throw fields.error(
          "reads",
          "uses no "
              + (fieldReader == null ? "state" : "field")
              + ", so it tells nothing. Use one of: "
              + String.join(", ", stateNames)
              + ".");
    }
    for (String key : DEVICE_KEYS) {
      if (fields.has("constant") && fields.has(key)) {
        throw fields.error(
            key,
            "does not go with constant, which stands in place of a device. Remove one of them.");
      }
    }
    double gate =
        fields.positive("gate", root.in("filter").positive("gate", Double.POSITIVE_INFINITY));
    List<Double> at = ModelReader.at(fields, reads, fieldReader);
    Sensor sensor =
        new Sensor(
            name,
            FieldReader.placed(reads, at),
            ModelReader.linearPart(fields, "reads_linear", variables, stateNames),
            NoiseReader.sensorSd(fields, rate, variables),
            NoiseReader.sensorShape(fields),
            fields.positive("period", inheritedPeriod(reads)),
            gate,
            fields.optionalNumber("constant"),
            at,
            sampling(fields, name),
            wiring(fields),
            fields.label("unit"));
    if (fieldReader != null) {
      fieldReader.checkProbe(fields, sensor);
    }
    return sensor;
  }

  /** A sensor that reads a periodic state linearly wraps when the state does. */
  private double inheritedPeriod(Expression reads) {
    double[] slopes = LinearSplit.of(reads, stateNames).slopes();
    for (int i = 0; i < states.size(); i++) {
      if (slopes[i] != 0 && states.get(i).period() > 0) {
        return Math.abs(slopes[i]) * states.get(i).period();
      }
    }
    return 0;
  }

  private Sampling sampling(SectionReader fields, String name) {
    double[] missing = fields.has("missing") ? fields.numbers("missing") : new double[0];
    if (missing.length > MAX_MISSING) {
      throw fields.error(
          "missing",
          "has more than "
              + MAX_MISSING
              + " readings. Write a condition in their place, as in valid = \"value > 0\".");
    }
    return new Sampling(
        fields.whole("every", 1, MAX_EVERY, 1),
        fields.has("valid") ? valid(fields, name) : null,
        Arrays.stream(missing).boxed().toList(),
        fields.positive("stuck", Double.POSITIVE_INFINITY));
  }

  /** The sample goes by {@code value} and by its channel's name, where those are free. */
  private @Nullable Expression valid(SectionReader fields, String name) {
    List<String> known = new ArrayList<>(variables);
    Map<String, Expression> sample = new HashMap<>();
    for (String word : List.of(VALUE, name)) {
      if (!known.contains(word) && !fields.defines(word)) {
        known.add(word);
        sample.put(word, Expression.named(Sampling.SAMPLE));
      }
    }
    if (fields.scope().syntax() == ExpressionParser.Syntax.GENERATED) {
      known.add(Sampling.SAMPLE);
    }
    if (fields.section().value("valid") instanceof Boolean) {
      throw fields.error("valid", "must be a condition in quotes, as in valid = \"value > 0\".");
    }
    Expression valid = fields.expression("valid", known).substitute(sample).asCondition();
    return valid.is(1) ? null : valid;
  }

  private ChannelWiring wiring(SectionReader fields) {
    if (fields.has("from") && fields.has("channel")) {
      throw fields.error(
          "from", "and channel are both given. Keep one: channel = 0 is from = \"adc.0\".");
    }
    return new ChannelWiring(
        fields.optionalWhole("channel"), fields.has("from") ? from(fields) : null, convert(fields));
  }

  private ChannelWiring.SourceChannel from(SectionReader fields) {
    String text = fields.label("from").strip();
    int dot = text.indexOf('.');
    List<String> sources = root.section().section("source").keys();
    if (dot <= 0 || dot == text.length() - 1) {
      throw fields.error(
          "from",
          "must name a source and one of its channels, as in \""
              + (sources.isEmpty() ? "imu" : sources.get(0))
              + ".CHANNEL\".");
    }
    String source = text.substring(0, dot);
    // The command line may supply the converter, so it needs no table.
    if (!sources.contains(source) && !source.equals("adc")) {
      throw fields.error(
          "from",
          "names no source of this model. Add [source."
              + Spelling.shown(source)
              + "] with its chip."
              + (sources.isEmpty() ? "" : " " + Spelling.advice(source, sources)));
    }
    return new ChannelWiring.SourceChannel(source, text.substring(dot + 1));
  }

  private static Expression convert(SectionReader fields) {
    Expression reading = Expression.named(Channel.VOLTS);
    if (!fields.has("convert")) {
      return reading;
    }
    Expression convert =
        fields.expression("convert", wordsForReading(fields)).substitute(Map.of(VALUE, reading));
    if (!convert.uses(Channel.VOLTS)) {
      throw fields.error(
          "convert",
          "does not use the reading. Write it in terms of value or volts, as in \"volts * 100\".");
    }
    return convert;
  }
}
