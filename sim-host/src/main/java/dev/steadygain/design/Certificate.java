package dev.steadygain.design;

import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.assumptions.BoundText;
import dev.steadygain.design.assumptions.CertifiedFilter;
import dev.steadygain.design.field.FieldCertificate;
import dev.steadygain.design.field.FieldDesign;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import dev.steadygain.report.text.Json;
import dev.steadygain.report.text.TextTable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Answers "how good will it be?" for a design, in words and in the user's units. */
public final class Certificate {
  private static final int MAX_GAIN_COLUMNS = 6;

  private final Design design;
  private final Gains gains;
  private final Model model;
  private final ErrorFigures figures;
  private final Verdicts verdicts;

  /** Where the bounds leave a doubt, this runs a short simulation. */
  public Certificate(Design design) {
    this.design = design;
    gains = design.gains();
    model = gains.model();
    figures = ErrorFigures.of(design);
    verdicts = new Verdicts(model, figures);
  }

  private FieldCertificate ofFields() {
    return new FieldCertificate(
        new FieldDesign(gains, design.choices(), design.caveats(), design.cost()));
  }

  public String json() {
    if (model.hasFields()) {
      return ofFields().json();
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("filter", gains.filterName());
    json.put("states", model.stateNames());
    json.put("sensors", model.sensors().stream().map(Sensor::name).toList());
    json.put("gain", gains.steadyGain());
    json.put("lower", gains.lower());
    json.put("upper", gains.upper());
    json.put("simulated", Arrays.copyOf(figures.simulated(), model.states().size()));
    Map<String, Object> outputs = new LinkedHashMap<>();
    for (int q = model.states().size(); q < model.quantities().size(); q++) {
      Map<String, Object> output = new LinkedHashMap<>();
      output.put("upper", figures.upper()[q]);
      output.put("simulated", figures.simulated()[q]);
      outputs.put(model.quantities().get(q).name(), output);
    }
    json.put("outputs", outputs);
    List<String> notes = new ArrayList<>(design.choices());
    for (int b = 0; b < design.blocks().size(); b++) {
      CertifiedFilter block = design.blocks().get(b);
      notes.addAll(
          block.isExact() ? verdicts.proven(block, gains.blocks().get(b)) : block.allowances());
    }
    notes.addAll(remarks());
    json.put("notes", notes);
    json.put("assumptions", assumptions());
    return Json.text(json);
  }

  /** Returns why a bound is missing or loose, and whatever else the user should know. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(verdicts.growth());
    remarks.addAll(design.caveats());
    design.blocks().forEach(block -> verdicts.excess(block).ifPresent(remarks::add));
    design.blocks().forEach(block -> verdicts.overconfidence(block).ifPresent(remarks::add));
    design.blocks().forEach(block -> verdicts.looseness(block).ifPresent(remarks::add));
    return remarks;
  }

  public String text() {
    if (model.hasFields()) {
      return ofFields().text();
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "Filter: "
            + gains.filterName()
            + ", at "
            + NumberText.brief(model.rate())
            + (model.rate() == 1 ? " sample" : " samples")
            + " a second, with about "
            + design.cost()
            + " operations a step.");
    design.choices().forEach(choice -> lines.add(TextTable.folded("  ", choice)));
    lines.add("\nHow good will it be? The root mean square (RMS) error, once settled:\n");
    lines.add(errors().text());
    lines.add("");
    List<String> sentences = new ArrayList<>();
    for (int b = 0; b < design.blocks().size(); b++) {
      sentences.addAll(verdicts.proven(design.blocks().get(b), gains.blocks().get(b)));
    }
    sentences.addAll(remarks());
    if (figures.hasSimulated()) {
      sentences.add(
          "The simulated figures are not proven: they come from a short simulation of the model"
              + (model.inputs().stream().anyMatch(input -> input.signal() == null)
                  ? ", with made-up inputs."
                  : "."));
    }
    sentences.forEach(sentence -> lines.add(TextTable.folded("  ", sentence)));
    if (model.sensors().size() <= MAX_GAIN_COLUMNS
        && gains.blocks().stream().allMatch(Certificate::hasFixedGain)) {
      lines.add(
          design.blocks().stream().allMatch(block -> block.block().isSampledEveryTick())
              ? "\nSteady gain:\n"
              : "\nSteady gain, when every sensor is due:\n");
      lines.add(gainTable().text());
    }
    List<String> assumptions = assumptions();
    lines.addAll(
        assumptions.isEmpty() ? List.of() : List.of("\nThe bounds are proven as long as:"));
    for (int k = 0; k < assumptions.size(); k++) {
      lines.add(
          TextTable.folded("  - ", assumptions.get(k) + (k + 1 < assumptions.size() ? ";" : ".")));
    }
    return String.join("\n", lines);
  }

  /** A noise or slope that changes only for a while is not in the settled figures. */
  private static boolean isBoundedInTheLimit(CertifiedFilter certified) {
    return Timeline.varies(certified.block())
        && Timeline.hasLimit(certified.block())
        && Arrays.stream(certified.upper()).anyMatch(Double::isFinite);
  }

  private static boolean hasFixedGain(BlockGains block) {
    return !(block.algorithm() instanceof BlockAlgorithm.Kalman
        || block.algorithm() instanceof BlockAlgorithm.BoundRecursion);
  }

  private TextTable errors() {
    boolean simulated = figures.hasSimulated();
    TextTable table =
        new TextTable(
            cells(simulated, "state", "at worst", "least possible", "simulated", "one raw sample"));
    for (int q = 0; q < figures.upper().length; q++) {
      Quantity quantity = model.quantities().get(q);
      boolean grows = figures.growth().containsKey(q);
      double raw = Double.POSITIVE_INFINITY;
      for (CertifiedFilter block : design.blocks()) {
        raw = quantity instanceof State state ? Math.min(raw, block.block().rawError(state)) : raw;
      }
      table.row(
          cells(
              simulated,
              quantity.name(),
              rms(
                  figures.upper()[q],
                  4,
                  RoundingMode.CEILING,
                  quantity,
                  grows ? "grows" : "no bound"),
              rms(figures.lower()[q], 4, RoundingMode.FLOOR, quantity, "unknown"),
              grows
                  ? "grows"
                  : rms(figures.simulated()[q], 3, RoundingMode.HALF_EVEN, quantity, "unknown"),
              rms(
                  raw * raw,
                  4,
                  RoundingMode.HALF_EVEN,
                  quantity,
                  Double.isNaN(raw) ? "varies" : "not measured")));
    }
    return table;
  }

  private static String[] cells(
      boolean withSimulated,
      String name,
      String upper,
      String lower,
      String simulated,
      String raw) {
    return withSimulated
        ? new String[] {name, upper, lower, simulated, raw}
        : new String[] {name, upper, lower, raw};
  }

  private static String rms(
      double meanSquare, int digits, RoundingMode mode, Quantity quantity, String otherwise) {
    return Double.isFinite(meanSquare)
        ? BoundText.rms(meanSquare, digits, mode, quantity)
        : otherwise;
  }

  private TextTable gainTable() {
    TextTable table =
        new TextTable(
            Stream.concat(Stream.of(""), model.sensors().stream().map(Sensor::name))
                .toArray(String[]::new));
    double[][] gain = gains.steadyGain();
    for (int i = 0; i < gain.length; i++) {
      table.row(
          Stream.concat(
                  Stream.of(model.stateNames().get(i)),
                  Arrays.stream(gain[i])
                      .limit(model.sensors().size())
                      .mapToObj(k -> NumberText.rounded(k, 7, RoundingMode.HALF_EVEN)))
              .toArray(String[]::new));
    }
    return table;
  }

  /** Returns what the user must see to; nothing where nothing is proven. */
  private List<String> assumptions() {
    if (Arrays.stream(gains.upper()).noneMatch(Double::isFinite)
        && Arrays.stream(gains.lower()).noneMatch(Double::isFinite)
        && design.blocks().stream().noneMatch(CertifiedFilter::isExact)) {
      return List.of();
    }
    Set<String> assumptions = new LinkedHashSet<>();
    assumptions.add("the model is true (steadygain replay checks it against a recording)");
    for (State state : model.states()) {
      if (!state.limits().equals(Interval.WHOLE)) {
        assumptions.add(
            (BoundText.staysWithin(state.name(), state.range()) + " " + state.unit()).strip());
      }
    }
    for (Input input : model.inputs()) {
      assumptions.add(
          (input.range().equals(Interval.WHOLE)
                  ? input.name()
                  : BoundText.staysWithin(input.name(), input.range()) + ",")
              + " is known exactly and holds its value "
              + (input.coversBefore() ? "over the period before each sample" : "between samples"));
    }
    design.blocks().forEach(block -> assumptions.addAll(block.conditions()));
    if (design.blocks().stream().anyMatch(Certificate::isBoundedInTheLimit)) {
      assumptions.add("the model has stopped changing with t (until then, see _sd)");
    }
    if (!model.sensors().isEmpty()) {
      assumptions.add("sensor noise is independent from sample to sample");
    }
    assumptions.add("no sample is lost, clipped or faulty (the status column says when one is)");
    return List.copyOf(assumptions);
  }
}
