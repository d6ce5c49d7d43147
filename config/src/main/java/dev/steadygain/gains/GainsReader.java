package dev.steadygain.gains;

import dev.steadygain.document.Section;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelReader;
import dev.steadygain.model.SectionReader;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads the body of a gains file, checking every size so that the tick need not. */
final class GainsReader {
  private final Model model;
  private final List<String> variables;

  private GainsReader(Model model) {
    this.model = model;
    this.variables = model.variables();
  }

  static Gains read(Section root) {
    SectionReader fields = new SectionReader(root, Map.of(), ExpressionParser.Syntax.GENERATED);
    Model model = ModelReader.read(fields, fields.number("rate"));
    if (model.hasFields()) {
      return new Gains(model, FieldGainsFormat.read(model, fields));
    }
    GainsReader reader = new GainsReader(model);
    List<BlockGains> blocks = new ArrayList<>();
    int[] stateUses = new int[model.states().size()];
    int[] sensorUses = new int[model.observations().size()];
    for (String number : root.section("block").keys()) {
      BlockGains block = reader.block(fields.in("block").in(number));
      blocks.add(block);
      count(block.states(), stateUses);
      count(block.sensors(), sensorUses);
    }
    for (int[] uses : List.of(stateUses, sensorUses)) {
      for (int used : uses) {
        if (used != 1) {
          throw unfit(fields, "block");
        }
      }
    }
    List<PlantBlock> plant = new ArrayList<>();
    for (String number : root.section("plant").keys()) {
      plant.add(reader.plant(fields.in("plant").in(number)));
    }
    return new Gains(model, blocks, plant);
  }

  private static void count(int[] places, int[] uses) {
    for (int place : places) {
      uses[place]++;
    }
  }

  private BlockGains block(SectionReader fields) {
    int[] states = places(fields, "states", model.stateNames());
    int[] sensors =
        fields.section().list("sensors").isEmpty()
            ? new int[0]
            : places(fields, "sensors", model.observations().stream().map(Sensor::name).toList());
    int n = states.length;
    int m = sensors.length;
    BlockAlgorithm variation = variation(fields, n, m);
    SectionReader errors = fields.in("errors");
    return new BlockGains(
        FilterKind.values()[fields.choice("kind", FilterKind.words(), 0)],
        states,
        sensors,
        motion(fields, n),
        expressions(fields, "reads", variables, m),
        variation,
        schedule(fields, n * variation.gainWidth(n, m), m, n * n),
        fields.section().value("starts_on_schedule").equals(true),
        new ErrorModel(
            numbers(errors, "transition", n * n),
            numbers(errors, "process_noise", n * n),
            numbers(errors, "slopes", m * n),
            numbers(errors, "sensor_variance", m),
            numbers(errors, "largest_share", m),
            numbers(errors, "steady", n * n),
            numbers(errors, "sd_scale", n),
            numbers(errors, "prior", n),
            numbers(errors, "ignorance", n)),
        new BlockGains.Bounds(
            numbers(fields, "lower", n),
            numbers(fields, "upper", n),
            fields.section().value("reports_sd").equals(true)));
  }

  private static List<GainRow> schedule(
      SectionReader block, int gains, int sensors, int covariances) {
    SectionReader table = block.in("schedule");
    List<GainRow> rows = new ArrayList<>();
    long earliest = 0;
    for (String tick : table.section().keys()) {
      long from;
      try {
        from = Long.parseLong(tick);
      } catch (NumberFormatException e) {
        throw unfit(table, tick);
      }
      if (rows.isEmpty() ? from != 0 : from < earliest) {
        throw unfit(table, tick);
      }
      earliest = from + 1;
      double[] row = numbers(table, tick, gains + sensors + covariances);
      for (int i = 0; i < gains; i++) {
        if (!Double.isFinite(row[i])) {
          throw unfit(table, tick);
        }
      }
      rows.add(
          new GainRow(
              from,
              Arrays.copyOf(row, gains),
              Arrays.copyOfRange(row, gains, gains + sensors),
              Arrays.copyOfRange(row, gains + sensors, row.length)));
    }
    if (rows.isEmpty()) {
      throw unfit(block, "schedule");
    }
    return rows;
  }

  private BlockAlgorithm variation(SectionReader fields, int states, int sensors) {
    if (!fields.has("variation")) {
      return new BlockAlgorithm.Plain();
    }
    String word = fields.section().text("variation");
    if (states != 1 && List.of("feedback", "second-order", "benes", "bound").contains(word)) {
      throw unfit(fields, "variation");
    }
    List<String> withSpread = new ArrayList<>(variables);
    withSpread.add(BlockAlgorithm.Benes.SPREAD);
    return switch (word) {
      case "adaptive" ->
          new BlockAlgorithm.AdaptiveGain(fields.number("kappa_low"), fields.number("kappa_high"));
      case "regression" -> new BlockAlgorithm.Regression(fields.whole("residuals", 0, 8, 0));
      case "feedback" ->
          new BlockAlgorithm.Feedback(
              fields.number("dac_origin"),
              fields.number("dac_step"),
              fields.whole("dac_highest_code", 0, Integer.MAX_VALUE, 0));
      case "second-order" ->
          new BlockAlgorithm.SecondOrder(
              expressions(fields, "sensor_slopes", variables, sensors),
              expressions(fields, "sensor_curvatures", variables, sensors),
              fields.expression("drift_slope", variables),
              fields.expression("noise_variance", variables));
      case "benes" ->
          new BlockAlgorithm.Benes(
              fields.number("a"),
              fields.number("b"),
              fields.number("noise_variance"),
              fields.expression("mean", withSpread),
              fields.expression("variance", withSpread));
      case "periodic" -> new BlockAlgorithm.Periodic();
      case "bound" ->
          new BlockAlgorithm.BoundRecursion(
              fields.expression("added_variance", variables),
              expressions(fields, "sensor_variances", variables, sensors),
              expressions(
                  fields,
                  "gains",
                  variables,
                  fields.section().list("gains").isEmpty() ? 0 : sensors),
              fields.number("push"));
      case "kalman" -> kalman(fields, states, sensors);
      default -> throw unfit(fields, "variation");
    };
  }

  private BlockAlgorithm kalman(SectionReader fields, int states, int sensors) {
    List<String> withBursts = new ArrayList<>(variables);
    for (int i = 0; i < BlockAlgorithm.Kalman.MAX_BURSTS; i++) {
      withBursts.add(BlockAlgorithm.Kalman.burst(i));
    }
    BlockAlgorithm.Kalman.Method[] methods = BlockAlgorithm.Kalman.Method.values();
    List<String> words = Arrays.stream(methods).map(BlockAlgorithm.Kalman.Method::word).toList();
    return new BlockAlgorithm.Kalman(
        methods[fields.choice("method", words, 0)],
        expressions(fields, "slopes", variables, states * states),
        expressions(fields, "noise", withBursts, states * states),
        expressions(fields, "sensor_slopes", variables, sensors * states),
        fields.number("max_turn"),
        fields.section().value("clamps").equals(true),
        numbers(fields, "prior", states),
        numbers(fields, "restart_prior", states),
        numbers(fields, "fade", states));
  }

  private PlantBlock plant(SectionReader fields) {
    int[] states = places(fields, "states", model.stateNames());
    int draws = fields.whole("draws", 0, Model.MAX_STATES * Model.MAX_STATES, 0);
    List<String> names = new ArrayList<>(PlantBlock.drawNames(draws));
    names.addAll(variables);
    return new PlantBlock(
        states,
        fields.whole("slices", 1, Discretisation.MAX_SUBSTEPS, 1),
        motion(fields, states.length),
        draws,
        expressions(fields, "kicks", names, states.length));
  }

  private Discretisation motion(SectionReader fields, int states) {
    Discretisation.Scheme[] schemes = Discretisation.Scheme.values();
    int scheme =
        fields.choice(
            "scheme", Arrays.stream(schemes).map(Discretisation.Scheme::word).toList(), 0);
    return new Discretisation(
        schemes[scheme],
        fields.whole("substeps", 1, Discretisation.MAX_SUBSTEPS, 1),
        fields.number("step"),
        expressions(fields, "terms", variables, states));
  }

  private static int[] places(SectionReader fields, String key, List<String> names) {
    List<?> listed = fields.section().list(key);
    int[] places = new int[listed.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = names.indexOf(String.valueOf(listed.get(i)));
      if (places[i] < 0) {
        throw unfit(fields, key);
      }
    }
    if (places.length == 0 || places.length > names.size()) {
      throw unfit(fields, key);
    }
    return places;
  }

  private static List<Expression> expressions(
      SectionReader fields, String key, List<String> names, int count) {
    List<Expression> expressions = fields.expressions(key, names);
    if (expressions.size() != count) {
      throw unfit(fields, key);
    }
    return expressions;
  }

  static double[] numbers(SectionReader fields, String key, int count) {
    if (fields.section().value(key) instanceof double[] numbers && numbers.length == count) {
      return numbers;
    }
    if (count == 0 && fields.section().list(key).isEmpty()) {
      return new double[0];
    }
    throw unfit(fields, key);
  }

  static InputException unfit(SectionReader fields, String key) {
    return fields.error(
        key, "does not fit the rest of the file. Make the file again with steadygain design.");
  }
}
