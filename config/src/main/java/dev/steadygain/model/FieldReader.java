package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.expression.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the [field.NAME] tables, and what probes and outputs have to say of them. */
final class FieldReader {
  private static final List<String> KEYS =
      List.of(
          "grid",
          "size",
          "diffusion",
          "drift",
          "boundary",
          "noise",
          "correlation_length",
          "initial",
          "initial_sd",
          "range",
          "unit",
          "device_class");
  private static final List<String> CONDITION_KEYS = List.of("fixed", "ambient", "length");
  private static final String CONDITIONS =
      "Write \"insulated\", { fixed = 80 } or { ambient = 20, length = 0.25 }.";

  private final SectionReader root;
  private final List<String> names;
  private final List<String> inputs;

  /** The inputs and the time. */
  private final List<String> signals;

  private final FieldGrid grid;

  FieldReader(SectionReader root) {
    this.root = root;
    names = root.section().section("field").keys();
    inputs = root.section().section("input").keys();
    signals = joined(inputs, List.of(Model.TIME));
    names.forEach(name -> table(name).section().allowOnly(KEYS));
    grid = grid(table(names.get(0)));
    checkSize();
    for (String kind : List.of("parameters", "define", "field", "input")) {
      for (String coordinate : grid.coordinates()) {
        if (root.in(kind).has(coordinate)) {
          throw root.in(kind).error(coordinate, "has the name of a coordinate. Choose another.");
        }
      }
    }
  }

  private SectionReader table(String name) {
    return root.in("field").in(name);
  }

  private static List<String> joined(List<String> first, List<String> second) {
    List<String> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  List<String> names() {
    return names;
  }

  /** Returns what an expression at a point may use. */
  List<String> variables() {
    return joined(joined(names, grid.coordinates()), signals);
  }

  private static void require(SectionReader table, String key, String advice) {
    if (!table.has(key)) {
      throw table.error(key, "is missing. " + advice);
    }
  }

  private static FieldGrid grid(SectionReader table) {
    require(table, "grid", "Give the nodes along x and y, as in grid = [21, 21], or 21 for a rod.");
    require(
        table,
        "size",
        "Give the lengths along x and y, as in size = [0.2, 0.2], or 0.2 for a rod.");
    double[] counts = table.numbers("grid");
    double[] sizes = table.numbers("size");
    if (counts.length < 1 || counts.length > 2) {
      throw table.error(
          "grid", "must be one number for a rod, or two for a plate, as in [21, 21].");
    }
    for (double count : counts) {
      if (count != Math.rint(count) || count < 3 || count > Field.MAX_NODES_ALONG) {
        throw table.error(
            "grid",
            "has "
                + NumberText.brief(count)
                + " nodes along an axis. Write a whole number from 3 to "
                + Field.MAX_NODES_ALONG
                + "; 21 is enough for most.");
      }
    }
    if (sizes.length != counts.length
        || Arrays.stream(sizes).anyMatch(size -> size < 1e-30 || size > 1e30)) {
      throw table.error(
          "size",
          "must give a length above 0 for each axis of the grid, as in "
              + (counts.length == 1 ? "0.2." : "[0.2, 0.2]."));
    }
    return counts.length == 1
        ? new FieldGrid((int) counts[0], 1, sizes[0], 0)
        : new FieldGrid((int) counts[0], (int) counts[1], sizes[0], sizes[1]);
  }

  private void checkSize() {
    int probes = root.section().section("sensor").keys().size();
    int values = grid.nodes() * names.size();
    int most = Math.min(Field.MAX_VALUES, Field.MAX_GAINS / Math.max(1, probes));
    if (values > most) {
      throw table(names.get(0))
          .error(
              "grid",
              "makes "
                  + values
                  + " values, and the limit is "
                  + most
                  + (most < Field.MAX_VALUES ? " with " + probes + " probes" : "")
                  + ". Use a coarser grid.");
    }
  }

  List<Field> fields() {
    List<Field> fields = names.stream().map(this::field).toList();
    if (fields.stream().allMatch(field -> field.noise() == 0)) {
      throw table(names.get(0))
          .error(
              "noise",
              "is 0, so the probes would never be heeded. Write how far each point wanders in one"
                  + " second.");
    }
    return fields;
  }

  private Field field(String name) {
    SectionReader table = table(name);
    FieldGrid own = grid(table);
    if (!own.equals(grid)) {
      throw table.error(
          own.text().equals(grid.text()) ? "size" : "grid",
          "differs from that of " + names.get(0) + ". Give all fields the same grid and size.");
    }
    require(
        table,
        "diffusion",
        "Give it in the unit of size, squared, per second, as in diffusion = 1e-4.");
    require(table, "noise", "Say how far each point wanders in one second, as in noise = 0.2.");
    require(
        table,
        "correlation_length",
        "Say over what distance points wander together, as in correlation_length = "
            + NumberText.brief(grid.width() / 4)
            + ".");
    Interval range = table.range("range", Interval.WHOLE);
    Expression initial = table.optionalExpression("initial", joined(grid.coordinates(), inputs));
    if (initial instanceof Expression.Constant start && !range.contains(start.value())) {
      throw table.error("initial", "lies outside the field's range. Change one of them.");
    }
    return new Field(
        name,
        grid,
        notNegative(table, "diffusion"),
        table.has("drift") ? table.expression("drift", variables()) : Expression.of(0),
        edges(table),
        notNegative(table, "noise"),
        notNegative(table, "correlation_length"),
        initial,
        notNegative(table, "initial_sd"),
        range,
        table.label("unit"),
        ModelReader.deviceClass(table));
  }

  private static double notNegative(SectionReader table, String key) {
    double value = table.number(key, 0);
    if (value < 0) {
      throw table.error(key, "is negative. Write 0 or more.");
    }
    return value;
  }

  private List<Boundary> edges(SectionReader table) {
    List<Boundary> edges = new ArrayList<>(Collections.nCopies(4, Boundary.INSULATED));
    List<String> sides = Field.EDGES.subList(0, 2 * grid.dimensions());
    boolean bySide =
        table.has("boundary")
            && table.section().value("boundary") instanceof Section boundary
            && Collections.disjoint(boundary.keys(), CONDITION_KEYS);
    if (bySide) {
      table.in("boundary").section().allowOnly(sides);
    }
    for (int side = 0; side < sides.size(); side++) {
      edges.set(
          side,
          bySide ? condition(table.in("boundary"), sides.get(side)) : condition(table, "boundary"));
    }
    return List.copyOf(edges);
  }

  private Boundary condition(SectionReader table, String key) {
    Object value = table.has(key) ? table.section().value(key) : "insulated";
    if (value instanceof String word && word.strip().equalsIgnoreCase("insulated")) {
      return Boundary.INSULATED;
    }
    if (value instanceof Section section) {
      section.allowOnly(CONDITION_KEYS);
      SectionReader condition = table.in(key);
      if (section.keys().equals(List.of("fixed"))) {
        return new Boundary(condition.expression("fixed", signals), 0);
      }
      if (section.has("ambient") && section.has("length") && !section.has("fixed")) {
        return new Boundary(
            condition.expression("ambient", signals), condition.positive("length", 0));
      }
    }
    throw table.error(key, "is not a condition for an edge. " + CONDITIONS);
  }

  /** Reads the point at which an expression takes the fields, which is empty if it takes none. */
  List<Double> at(SectionReader table, Expression expression) {
    if (!table.has("at") && !expression.usesAny(joined(names, grid.coordinates()))) {
      return List.of();
    }
    String example =
        grid.isRod()
            ? NumberText.brief(grid.width() / 2)
            : "["
                + NumberText.brief(grid.width() / 2)
                + ", "
                + NumberText.brief(grid.height() / 2)
                + "]";
    require(table, "at", "Say where in the field, as in at = " + example + ".");
    double[] at = table.numbers("at");
    if (at.length != grid.dimensions()) {
      throw table.error(
          "at",
          "must give "
              + String.join(" and ", grid.coordinates())
              + ", as in at = "
              + example
              + ".");
    }
    for (int axis = 0; axis < at.length; axis++) {
      if (at[axis] < 0 || at[axis] > grid.size(axis) * (1 + 1e-12)) {
        throw table.error(
            "at",
            "lies outside the field, where "
                + FieldGrid.COORDINATES.get(axis)
                + " runs from 0 to "
                + NumberText.brief(grid.size(axis))
                + ". Move it inside, in the unit of size.");
      }
    }
    return Arrays.stream(at).boxed().toList();
  }

  /** Puts a point's coordinates into an expression. */
  static Expression placed(Expression expression, List<Double> at) {
    Map<String, Expression> coordinates = new HashMap<>();
    for (int axis = 0; axis < at.size(); axis++) {
      coordinates.put(FieldGrid.COORDINATES.get(axis), Expression.of(at.get(axis)));
    }
    return expression.substitute(coordinates);
  }

  /** Refuses what a constant gain over a field cannot serve. */
  void checkProbe(SectionReader table, Sensor probe) {
    for (String key : List.of("constant", "period", "reads_linear")) {
      if (table.has(key)) {
        throw table.error(key, "does not go with a field. Remove it.");
      }
    }
    if (!LinearSplit.of(probe.reads(), names).isLinear()) {
      throw table.error(
          "reads",
          "must be linear in the fields, as in \"2*"
              + names.get(0)
              + " + 1\". Undo the sensor's curve with convert.");
    }
    if (probe.sampling().every() > 1) {
      throw table.error(
          "every",
          "does not go with a field, whose gain is for a sample of every probe at every tick."
              + " Lower the rate to that of the slowest probe.");
    }
    if (!(probe.analogSd() instanceof Expression.Constant)) {
      throw table.error(
          table.has("noise_sd") ? "noise_sd" : "noise_density",
          "must be constant, as a field's gain is. Write the largest that it gets.");
    }
  }

  /** Returns the outputs that every field has. */
  static List<Output> summaries(List<Field> fields) {
    List<Output> outputs = new ArrayList<>();
    for (Field field : fields) {
      for (String name : field.summaries()) {
        outputs.add(
            new Output(
                name, Expression.named(name), List.of(), 0, field.unit(), field.deviceClass()));
      }
    }
    return outputs;
  }
}
