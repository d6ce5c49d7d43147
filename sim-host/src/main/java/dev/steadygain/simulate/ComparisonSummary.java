package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Quantity;
import dev.steadygain.model.Sensor;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.MonteCarlo;
import dev.steadygain.montecarlo.Score;
import dev.steadygain.report.Numerals;
import dev.steadygain.report.text.TextTable;
import dev.steadygain.simulation.InputSpans;
import dev.steadygain.simulation.Steering;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A comparison in words, as a table and as JSON. */
record ComparisonSummary(Comparison comparison) {
  static final String CHOSEN = " (auto)";
  private static final List<String> FIGURES =
      List.of("RMS error", "MSE", "±", "upper bound", "above optimum", "within 2 sd");

  /** Beyond so many quantities, a lone filter's tables are joined into one. */
  private static final int MAX_LONE_TABLES = 2;

  /** A table, with the sentence above it. */
  record Ranking(String caption, List<String> headings, List<List<String>> rows) {}

  private Model model() {
    return comparison.model();
  }

  String setting() {
    double seconds = (double) comparison.horizon().ticks() / model().rate();
    return comparison.paths()
        + " paths of "
        + NumberText.brief(seconds)
        + " s at "
        + NumberText.brief(model().rate())
        + " Hz, seed "
        + comparison.scenario().seed()
        + ". Errors are averaged from "
        + NumberText.brief(seconds / 2)
        + " s on.";
  }

  List<Ranking> rankings() {
    int quantities = comparison.scored().size();
    List<Comparison.FilterResult> field = comparison.ranked(0);
    if (field.size() > 1 || quantities <= MAX_LONE_TABLES) {
      return IntStream.range(0, quantities)
          .filter(i -> !comparison.ranked(i).isEmpty())
          .mapToObj(this::ranking)
          .toList();
    }
    Comparison.FilterResult lone = field.get(0);
    return List.of(
        new Ranking(
            name(lone) + ", with " + lone.entrant().cost() + " operations a step:",
            row("of", FIGURES),
            IntStream.range(0, quantities)
                .mapToObj(i -> row(label(i), figures(lone, i)))
                .toList()));
  }

  private Ranking ranking(int quantity) {
    double lower = comparison.lower().get(quantity).secondHalf();
    return new Ranking(
        label(quantity)
            + (Double.isNaN(lower)
                ? ": there is no lower bound."
                : ": no filter can have a mean square error (MSE) below "
                    + NumberText.rounded(lower, 4, RoundingMode.FLOOR)
                    + "."),
        row("filter", FIGURES, "operations"),
        comparison.ranked(quantity).stream()
            .map(
                each ->
                    row(
                        name(each),
                        figures(each, quantity),
                        Integer.toString(each.entrant().cost())))
            .toList());
  }

  private static List<String> row(String first, List<String> middle, String... last) {
    return Stream.of(List.of(first), middle, List.of(last)).flatMap(List::stream).toList();
  }

  private String name(Comparison.FilterResult result) {
    return result.entrant().kind() + (comparison.isChosen(result) ? CHOSEN : "");
  }

  private String label(int quantity) {
    Quantity named = comparison.scored().get(quantity);
    return named.name() + (named.unit().isEmpty() ? "" : " (" + named.unit() + ")");
  }

  private List<String> figures(Comparison.FilterResult result, int quantity) {
    Score score = result.score();
    double mse = score.mse()[quantity];
    if (Double.isNaN(mse)) {
      return row("undetermined", Collections.nCopies(FIGURES.size() - 1, ""));
    }
    double upper = result.upper().get(quantity).secondHalf();
    double covered = score.covered()[quantity];
    return List.of(
        NumberText.brief(Math.sqrt(mse)),
        NumberText.brief(mse),
        NumberText.rounded(score.standardError()[quantity], 2, RoundingMode.HALF_EVEN),
        Double.isNaN(upper) ? "none" : NumberText.rounded(upper, 4, RoundingMode.CEILING),
        aboveOptimum(mse, quantity),
        Numerals.percent(covered));
  }

  private Optional<Comparison.FilterResult> optimum() {
    return comparison
        .result(FilterKind.OPTIMAL)
        .filter(unused -> comparison.scenario().isModelTrue());
  }

  private String aboveOptimum(double mse, int quantity) {
    double least =
        optimum()
            .map(optimal -> optimal.score().mse()[quantity])
            .orElse(comparison.lower().get(quantity).secondHalf());
    double ratio = Math.max(1, mse / least);
    if (!Double.isFinite(ratio)) {
      return "unknown";
    }
    return (optimum().isPresent() ? "" : "<= ")
        + (ratio < 3
            ? String.format(Locale.ROOT, "%.1f%%", 100 * (ratio - 1))
            : NumberText.rounded(ratio, 2, RoundingMode.HALF_EVEN) + " times");
  }

  String legend() {
    return "± is one standard error of the MSE, and the upper bound is a proven limit on it."
        + " \"Above optimum\" compares the MSE with "
        + (optimum().isPresent() ? "that of optimal" : "the lower bound")
        + ". Where the upper bound is \"none\", the figures are simulated and not proven. About 95%"
        + " of errors lie within 2 sd if the filter knows its own error. Operations are the"
        + " additions and multiplications in a step.";
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    Design auto =
        comparison.result(FilterKind.AUTO).map(result -> result.entrant().design()).orElse(null);
    if (auto != null) {
      auto.choices().forEach(choice -> notes.add("auto: " + choice));
    }
    if (!comparison.scenario().isModelTrue()) {
      notes.add("The truth differs from the model, so the filters' upper bounds do not apply.");
    }
    if (model().hasFields()) {
      notes.addAll(FieldComparison.notes(comparison));
    }
    List<Block> blocks =
        model().hasFields() ? List.of() : BlockPartition.of(comparison.scenario().truth());
    if (!blocks.stream().allMatch(Block::hasWhiteNoise)) {
      notes.add("The sensor noise is correlated from sample to sample, so neither bound holds.");
    } else if (!blocks.stream().allMatch(Block::hasGaussianNoise)) {
      notes.add("The sensor noise is not Gaussian, so the lower bound does not hold.");
    }
    if (!model().hasFields()
        && MonteCarlo.isNoiseless(comparison.scenario().truth(), comparison.plant())) {
      notes.add(
          "The model has no noise, so the errors are only those of the arithmetic. --report and"
              + " --trace show how it follows its inputs.");
    }
    notes.addAll(ofInputs(comparison.scenario().truth()));
    double strayed = comparison.results().get(0).score().strayed();
    if (strayed > 0) {
      notes.add(
          "On "
              + NumberText.rounded(100 * strayed, 2, RoundingMode.CEILING)
              + "% of the paths a true state left its range, where the bounds do not hold"
              + (strayed > Comparison.MAX_STRAYED ? ", so the upper bounds are left out" : "")
              + ". Widen the range, or shorten --duration.");
    }
    return notes;
  }

  /** Says what the paths had to make up, and what they could not. */
  private static List<String> ofInputs(Model truth) {
    List<String> notes = new ArrayList<>();
    List<Steering> steerings = Steering.of(truth);
    Interval[] spans = InputSpans.of(truth);
    List<String> wandering = new ArrayList<>();
    for (int i = 0; i < spans.length; i++) {
      Input input = truth.inputs().get(i);
      int place = i;
      if (input.signal() == null
          && steerings.stream().noneMatch(each -> each.input() == place && each.belief() != null)) {
        wandering.add(
            input.name()
                + " from "
                + NumberText.brief(spans[i].low())
                + " to "
                + NumberText.brief(spans[i].high()));
      }
    }
    if (!wandering.isEmpty()) {
      notes.add(
          "For want of a signal, inputs wander at random: " + String.join(", ", wandering) + ".");
    }
    for (Sensor belief : truth.beliefs()) {
      if (steerings.stream().noneMatch(each -> belief.name().equals(each.belief()))) {
        notes.add(
            "No measured input can keep the belief "
                + belief.name()
                + " true, so the paths pay it no heed. Where they stray from it, the errors are"
                + " larger than the filter's sd.");
      }
    }
    return notes;
  }

  String text() {
    List<String> lines = new ArrayList<>(List.of(setting()));
    for (Ranking ranking : rankings()) {
      TextTable table = new TextTable(ranking.headings().toArray(String[]::new));
      ranking.rows().forEach(row -> table.row(row.toArray(String[]::new)));
      lines.add("\n" + ranking.caption() + "\n\n" + table.text());
    }
    lines.add("\n" + TextTable.folded("", legend()));
    notes().forEach(note -> lines.add(TextTable.folded("", note)));
    return String.join("\n", lines).replace("±", "+-");
  }

  Map<String, Object> json() {
    Map<String, Object> filters = new LinkedHashMap<>();
    for (Comparison.FilterResult result : comparison.results()) {
      Map<String, Object> entry = new LinkedHashMap<>();
      Score score = result.score();
      entry.put("mse", ofStates(score.mse()));
      entry.put("mse_se", ofStates(score.standardError()));
      entry.put("lower", ofStates(secondHalves(comparison.lower())));
      entry.put("upper", ofStates(secondHalves(result.upper())));
      entry.put("distance_to_optimal", ofStates(score.gap()));
      entry.put("within_2sd", ofStates(score.covered()));
      entry.put("output_mse", ofOutputs(score.mse()));
      entry.put("output_mse_se", ofOutputs(score.standardError()));
      entry.put("output_within_2sd", ofOutputs(score.covered()));
      entry.put("operations", result.entrant().cost());
      filters.put(result.entrant().name(), entry);
      if (result.entrant().is(FilterKind.AUTO)) {
        filters.putIfAbsent(result.entrant().kind(), new LinkedHashMap<>(entry));
        entry.put("chosen", result.entrant().kind());
      }
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("states", model().hasFields() ? model().fieldNames() : model().stateNames());
    json.put("outputs", model().outputs().stream().map(Output::name).toList());
    json.put("paths", comparison.paths());
    json.put("duration", (double) comparison.horizon().ticks() / model().rate());
    json.put("filters", filters);
    json.put("notes", notes());
    return json;
  }

  private static double[] secondHalves(List<BinnedMean> curves) {
    return curves.stream().mapToDouble(BinnedMean::secondHalf).toArray();
  }

  private double[] ofStates(double[] figures) {
    return Arrays.copyOf(figures, comparison.firstOutput());
  }

  private double[] ofOutputs(double[] figures) {
    return Arrays.copyOfRange(figures, comparison.firstOutput(), figures.length);
  }
}
