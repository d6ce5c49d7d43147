package dev.steadygain.design.field;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.expression.NumberText;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Sensor;
import dev.steadygain.report.text.Json;
import dev.steadygain.report.text.TextTable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers "how good will it be?" for fields: over each, at its worst node, and at each output. */
public record FieldCertificate(FieldDesign design) {
  private Model model() {
    return design.gains().model();
  }

  private FieldGains gains() {
    return design.field();
  }

  private boolean isBounded() {
    return !Double.isNaN(gains().upper()[0]);
  }

  /** Returns what is doubtful in a model's fields, though they can be designed. */
  public static List<String> warnings(Model model) {
    List<String> warnings = new ArrayList<>();
    for (Field field : model.fields()) {
      double spacing = Math.max(field.grid().spacing(0), field.grid().spacing(1));
      if (field.correlationLength() > 0 && field.correlationLength() < spacing * (1 - 1e-9)) {
        warnings.add(
            "field."
                + field.name()
                + " has a correlation_length of "
                + NumberText.brief(field.correlationLength())
                + ", less than the spacing of its nodes, "
                + NumberText.brief(spacing)
                + ". The errors then depend on the grid: use a finer one.");
      }
    }
    for (Sensor probe : model.hasFields() ? model.sensors() : List.<Sensor>of()) {
      if (Arrays.stream(ReducedGains.weights(model, probe)).allMatch(weight -> weight == 0)) {
        warnings.add(
            "sensor."
                + probe.name()
                + " lies on a fixed edge, so it tells nothing. Move it inside.");
      }
    }
    return warnings;
  }

  public String json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("filter", design.gains().filterName());
    json.put("states", model().fieldNames());
    json.put("sensors", model().sensors().stream().map(Sensor::name).toList());
    json.put("gain", RowMatrices.transposed(gains().gain()));
    json.put("lower", gains().lower());
    json.put("upper", gains().upper());
    json.put("simulated", null);
    json.put(
        "grid",
        List.of(model().grid().columns(), model().grid().rows())
            .subList(0, model().grid().dimensions()));
    json.put("sd", IntStream.range(0, model().fields().size()).mapToObj(this::sd).toList());
    json.put("outputs", model().outputs().stream().map(Output::name).toList());
    json.put("output_sd", outputErrors(model(), gains()));
    json.put("substeps", gains().stepping().exact() ? null : gains().stepping().substeps());
    json.put("notes", Stream.concat(design.choices().stream(), design.caveats().stream()).toList());
    return Json.text(json);
  }

  private double[] sd(int field) {
    int nodes = model().grid().nodes();
    return Arrays.copyOfRange(gains().sd(), field * nodes, (field + 1) * nodes);
  }

  /** From a known start the errors only rise to their bounds. From any other they must settle. */
  public static long boundedFrom(Model model, FieldGains gains) {
    boolean known =
        model.fields().stream()
            .allMatch(field -> field.initial() != null && field.initialSd() == 0);
    return known ? 0 : gains.settling();
  }

  /** Returns each output's RMS error, or NaN where that is unknown or depends on the estimate. */
  public static double[] outputErrors(Model model, FieldGains gains) {
    FieldTaps taps = FieldTaps.of(model);
    return taps.outputs().stream().mapToDouble(value -> outputError(gains, taps, value)).toArray();
  }

  private static double outputError(FieldGains gains, FieldTaps taps, Expression value) {
    LinearSplit split = LinearSplit.of(value, taps.tapNames());
    int[] used =
        IntStream.range(0, split.slopes().length).filter(tap -> split.slopes()[tap] != 0).toArray();
    if (!split.isLinear()
        || !Arrays.stream(used).allMatch(tap -> taps.taps().get(tap).isLinear())) {
      return Double.NaN;
    }
    double[] weights = Arrays.stream(used).mapToDouble(tap -> split.slopes()[tap]).toArray();
    return Math.sqrt(gains.errors().settledVariance(used, weights, 0));
  }

  public String text() {
    FieldGains.Stepping stepping = gains().stepping();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Filter: "
            + design.gains().filterName()
            + ", at "
            + NumberText.brief(model().rate())
            + (model().rate() == 1 ? " sample" : " samples")
            + " a second, with about "
            + design.cost()
            + " operations a step.");
    design.choices().forEach(choice -> lines.add(TextTable.folded("  ", choice)));
    lines.add(
        "  It moves "
            + model().grid().text()
            + " nodes "
            + (stepping.exact()
                ? "exactly"
                : "in "
                    + stepping.substeps()
                    + (stepping.substeps() == 1 ? " sub-step" : " sub-steps"))
            + ", and forgets a wrong start in "
            + NumberText.rounded(
                (double) gains().settling() / model().rate(), 2, RoundingMode.CEILING)
            + " s.");
    lines.add("\nHow good will it be? The root mean square (RMS) error, once settled:\n");
    lines.add(errors().text());
    lines.add("");
    for (int f = 0; f < model().fields().size(); f++) {
      lines.add(TextTable.folded("  ", verdict(f)));
    }
    design.caveats().forEach(caveat -> lines.add(TextTable.folded("  ", caveat)));
    if (isBounded()) {
      lines.add("\nThe bounds are proven as long as:");
      assumptions().forEach(assumption -> lines.add(TextTable.folded("  - ", assumption)));
    }
    return String.join("\n", lines);
  }

  private TextTable errors() {
    TextTable table = new TextTable("", isBounded() ? "at worst" : "estimated", "least possible");
    RoundingMode mode = isBounded() ? RoundingMode.CEILING : RoundingMode.HALF_EVEN;
    for (int f = 0; f < model().fields().size(); f++) {
      Field field = model().fields().get(f);
      double[] sd = sd(f);
      double lower = gains().lower()[f];
      table.row(
          field.name() + ", over all nodes",
          amount(Math.sqrt(RowMatrices.dot(sd, sd) / field.freeNodes()), mode, field.unit()),
          Double.isNaN(lower)
              ? "unknown"
              : amount(Math.sqrt(lower), RoundingMode.FLOOR, field.unit()));
      table.row(field.name() + ", at its worst node", amount(sd[worstNode(f)], mode, field.unit()));
    }
    double[] outputs = outputErrors(model(), gains());
    for (int k = 0; k < outputs.length; k++) {
      Output output = model().outputs().get(k);
      if (!Double.isNaN(outputs[k])) {
        table.row(output.name(), amount(outputs[k], mode, output.unit()));
      }
    }
    return table;
  }

  private static String amount(double value, RoundingMode mode, String unit) {
    return (NumberText.rounded(value, 4, mode) + " " + unit).strip();
  }

  private int worstNode(int field) {
    double[] sd = sd(field);
    int worst = 0;
    for (int node = 0; node < sd.length; node++) {
      // Of nodes that differ only by rounding, the first.
      worst = sd[node] > sd[worst] * (1 + 1e-9) ? node : worst;
    }
    return worst;
  }

  private String verdict(int field) {
    double gap = Math.sqrt(gains().upper()[field] / gains().lower()[field]);
    String distance = "";
    if (gap < 1 + 1e-6) {
      distance = "no filter can do better. ";
    } else if (gap < 1.5) {
      distance =
          "at most "
              + NumberText.rounded(100 * (gap - 1), 2, RoundingMode.CEILING)
              + "% above the error of the best possible filter. ";
    } else if (gap >= 1.5) {
      distance = NumberText.rounded(gap, 2, RoundingMode.HALF_EVEN) + " times the error of sskf. ";
    }
    FieldGrid grid = model().grid();
    int worst = worstNode(field);
    return model().fieldNames().get(field)
        + ": "
        + distance
        + (distance.isEmpty() ? "it" : "It")
        + " is known least well at "
        + IntStream.range(0, grid.dimensions())
            .mapToObj(
                axis ->
                    FieldGrid.COORDINATES.get(axis)
                        + " = "
                        + NumberText.brief(grid.coordinate(worst, axis)))
            .collect(Collectors.joining(", "))
        + ".";
  }

  private List<String> assumptions() {
    List<String> assumptions = new ArrayList<>();
    assumptions.add("the model is true (steadygain replay checks it against a recording);");
    assumptions.add(
        "the grid is fine enough: they are for its nodes, not for the plate or rod itself;");
    if (!gains().stepping().exact()) {
      assumptions.add("the sub-steps' own error is negligible: they are for the exact flow;");
    }
    for (Field field : model().fields()) {
      if (!field.range().equals(Interval.WHOLE)) {
        assumptions.add((field.name() + between(field.range()) + " " + field.unit()).strip() + ";");
      }
    }
    for (Input input : model().inputs()) {
      assumptions.add(
          input.name()
              + (input.range().equals(Interval.WHOLE) ? "" : between(input.range()) + ",")
              + " is known exactly and holds its value between samples;");
    }
    assumptions.add("sensor noise is independent from sample to sample;");
    assumptions.add("no sample is lost, clipped or rejected (the status column says when one is).");
    return assumptions;
  }

  private static String between(Interval range) {
    return " stays between "
        + NumberText.brief(range.low())
        + " and "
        + NumberText.brief(range.high());
  }
}
