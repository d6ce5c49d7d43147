package dev.steadygain.simulate;

import dev.steadygain.design.Design;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.report.text.TextTable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A comparison in words, as a table and as JSON. */
record ComparisonSummary(Comparison comparison) {
  static final String[] HEADINGS = {
    "filter", "RMS error", "MSE", "±", "upper bound", "above optimum", "operations"
  };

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

  String caption(int state) {
    State named = model().states().get(state);
    double lower = comparison.lower().get(state).secondHalf();
    return named.name()
        + (named.unit().isEmpty() ? "" : " (" + named.unit() + ")")
        + (Double.isNaN(lower)
            ? ": there is no lower bound."
            : ": no filter can have a mean square error (MSE) below "
                + NumberText.rounded(lower, 4, RoundingMode.FLOOR)
                + ".");
  }

  String[] cells(Comparison.FilterResult result, int state) {
    double mse = result.score().mse()[state];
    double upper = result.upper().get(state).secondHalf();
    return new String[] {
      result.entrant().kind() + (comparison.isChosen(result) ? " (auto)" : ""),
      NumberText.brief(Math.sqrt(mse)),
      NumberText.brief(mse),
      NumberText.rounded(result.score().standardError()[state], 2, RoundingMode.HALF_EVEN),
      Double.isNaN(upper) ? "none" : NumberText.rounded(upper, 4, RoundingMode.CEILING),
      aboveOptimum(mse, state),
      Integer.toString(result.entrant().cost())
    };
  }

  private Optional<Comparison.FilterResult> optimum() {
    return comparison
        .result(FilterKind.OPTIMAL)
        .filter(unused -> comparison.scenario().isModelTrue());
  }

  private String aboveOptimum(double mse, int state) {
    double least =
        optimum()
            .map(optimal -> optimal.score().mse()[state])
            .orElse(comparison.lower().get(state).secondHalf());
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
        + ". Operations are the additions and multiplications in a step.";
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
    List<Block> blocks = BlockPartition.of(comparison.scenario().truth());
    if (!blocks.stream().allMatch(Block::hasWhiteNoise)) {
      notes.add("The sensor noise is correlated from sample to sample, so neither bound holds.");
    } else if (!blocks.stream().allMatch(Block::hasGaussianNoise)) {
      notes.add("The sensor noise is not Gaussian, so the lower bound does not hold.");
    }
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

  String text() {
    List<String> lines = new ArrayList<>(List.of(setting()));
    for (int i = 0; i < model().states().size(); i++) {
      TextTable table = new TextTable(HEADINGS);
      for (Comparison.FilterResult result : comparison.ranked(i)) {
        table.row(cells(result, i));
      }
      lines.add("\n" + caption(i) + "\n\n" + table.text());
    }
    lines.add("\n" + TextTable.folded("", legend()));
    notes().forEach(note -> lines.add(TextTable.folded("", note)));
    return String.join("\n", lines).replace("±", "+-");
  }

  Map<String, Object> json() {
    Map<String, Object> filters = new LinkedHashMap<>();
    for (Comparison.FilterResult result : comparison.results()) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("mse", result.score().mse());
      entry.put("mse_se", result.score().standardError());
      entry.put("lower", secondHalves(comparison.lower()));
      entry.put("upper", secondHalves(result.upper()));
      entry.put("distance_to_optimal", result.score().gap());
      entry.put("operations", result.entrant().cost());
      filters.put(result.entrant().name(), entry);
      if (result.entrant().is(FilterKind.AUTO)) {
        filters.putIfAbsent(result.entrant().kind(), new LinkedHashMap<>(entry));
        entry.put("chosen", result.entrant().kind());
      }
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("states", model().stateNames());
    json.put("paths", comparison.paths());
    json.put("duration", (double) comparison.horizon().ticks() / model().rate());
    json.put("filters", filters);
    json.put("notes", notes());
    return json;
  }

  private static double[] secondHalves(List<BinnedMean> curves) {
    return curves.stream().mapToDouble(BinnedMean::secondHalf).toArray();
  }
}
