package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.field.FieldCertificate;
import dev.steadygain.design.field.FieldDesign;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import dev.steadygain.report.text.Json;
import dev.steadygain.report.text.TextTable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers "how good will it be?" for a design, in words and in the user's units. */
public record Certificate(Design design) {
  private static final int MAX_GAIN_COLUMNS = 6;

  private Gains gains() {
    return design.gains();
  }

  private Model model() {
    return gains().model();
  }

  private FieldCertificate ofFields() {
    return new FieldCertificate(
        new FieldDesign(gains(), design.choices(), design.caveats(), design.cost()));
  }

  public String json() {
    if (model().hasFields()) {
      return ofFields().json();
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("filter", gains().filterName());
    json.put("states", model().stateNames());
    json.put("sensors", model().sensors().stream().map(Sensor::name).toList());
    json.put("gain", gains().steadyGain());
    json.put("lower", gains().lower());
    json.put("upper", gains().upper());
    json.put("notes", Stream.concat(design.choices().stream(), design.caveats().stream()).toList());
    return Json.text(json);
  }

  public String text() {
    if (model().hasFields()) {
      return ofFields().text();
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "Filter: "
            + gains().filterName()
            + ", at "
            + NumberText.brief(model().rate())
            + (model().rate() == 1 ? " sample" : " samples")
            + " a second, with about "
            + design.cost()
            + " operations a step.");
    design.choices().forEach(choice -> lines.add(TextTable.folded("  ", choice)));
    lines.add("\nHow good will it be? The root mean square (RMS) error, once settled:\n");
    lines.add(errors().text());
    lines.add("");
    verdicts().forEach(verdict -> lines.add(TextTable.folded("  ", verdict)));
    design.caveats().forEach(caveat -> lines.add(TextTable.folded("  ", caveat)));
    if (model().sensors().size() <= MAX_GAIN_COLUMNS) {
      lines.add("\nSteady gain:\n");
      lines.add(gainTable().text());
    }
    if (Arrays.stream(gains().upper()).anyMatch(Double::isFinite)
        || Arrays.stream(gains().lower()).anyMatch(Double::isFinite)) {
      lines.add("\nThe bounds are proven as long as:");
      assumptions().forEach(assumption -> lines.add(TextTable.folded("  - ", assumption)));
    }
    return String.join("\n", lines);
  }

  private TextTable errors() {
    TextTable table = new TextTable("state", "at worst", "least possible", "one raw sample");
    double[] upper = gains().upper();
    double[] lower = gains().lower();
    List<Block> blocks = BlockPartition.of(model());
    for (int i = 0; i < upper.length; i++) {
      State state = model().states().get(i);
      double raw = blocks.stream().mapToDouble(block -> block.rawError(state)).min().orElseThrow();
      table.row(
          state.name(),
          Double.isNaN(upper[i]) ? "no bound" : rms(upper[i], RoundingMode.CEILING, state),
          Double.isNaN(lower[i]) ? "unknown" : rms(lower[i], RoundingMode.FLOOR, state),
          Double.isFinite(raw) ? rms(raw * raw, RoundingMode.HALF_EVEN, state) : "not measured");
    }
    return table;
  }

  /** Returns a mean square's root with its unit; a bound is rounded to its safe side. */
  private static String rms(double meanSquare, RoundingMode mode, State state) {
    return (NumberText.rounded(Math.sqrt(meanSquare), 4, mode) + " " + state.unit()).strip();
  }

  private List<String> verdicts() {
    List<String> verdicts = new ArrayList<>();
    for (BlockGains block : gains().blocks()) {
      String label =
          Arrays.stream(block.states())
              .mapToObj(model().stateNames()::get)
              .collect(Collectors.joining(", "));
      double[] upper = block.bounds().upper();
      double[] lower = block.bounds().lower();
      double gap = 0;
      for (int i = 0; i < upper.length; i++) {
        gap = Math.max(gap, upper[i] == 0 ? 1 : Math.sqrt(upper[i] / lower[i]));
      }
      if (Double.isNaN(upper[0])) {
        continue;
      }
      verdicts.add(label + ": " + distanceFromBest(gap, block) + settling(block));
    }
    return verdicts;
  }

  private String distanceFromBest(double gap, BlockGains block) {
    if (Double.isNaN(gap)) {
      boolean gaussian =
          Arrays.stream(block.sensors())
              .allMatch(j -> model().sensors().get(j).noise().isGaussian());
      if (!gaussian) {
        return "the least possible error is proven only for Gaussian sensor noise.";
      }
      return block.states().length > 1
          ? "steadygain simulate finds the least possible error."
          : "the slopes vary too widely to prove a least possible error.";
    }
    if (gap < 1 + 1e-6) {
      return "no filter can do better.";
    }
    if (gap < 1.5) {
      return "at most "
          + NumberText.rounded(100 * (gap - 1), 2, RoundingMode.CEILING)
          + "% above the error of the best possible filter.";
    }
    return "the bounds are "
        + NumberText.rounded(gap, 2, RoundingMode.HALF_EVEN)
        + " times apart, so another filter may do much better. steadygain simulate compares them.";
  }

  /** Says when the bound has come down to within a tenth of its steady value for good. */
  private String settling(BlockGains block) {
    int n = block.states().length;
    long settled = 0;
    List<GainRow> rows = block.schedule();
    for (int r = 0; r + 1 < rows.size(); r++) {
      for (int i = 0; i < n; i++) {
        if (rows.get(r).covariance()[i * n + i]
            > 1.21 * block.steadyRow().covariance()[i * n + i]) {
          settled = rows.get(r + 1).from();
        }
      }
    }
    return settled == 0
        ? ""
        : " It settles in "
            + NumberText.rounded((double) settled / model().rate(), 2, RoundingMode.CEILING)
            + " s.";
  }

  private TextTable gainTable() {
    TextTable table =
        new TextTable(
            Stream.concat(Stream.of(""), model().sensors().stream().map(Sensor::name))
                .toArray(String[]::new));
    double[][] gain = gains().steadyGain();
    for (int i = 0; i < gain.length; i++) {
      table.row(
          Stream.concat(
                  Stream.of(model().stateNames().get(i)),
                  Arrays.stream(gain[i])
                      .mapToObj(k -> NumberText.rounded(k, 7, RoundingMode.HALF_EVEN)))
              .toArray(String[]::new));
    }
    return table;
  }

  private List<String> assumptions() {
    List<String> assumptions = new ArrayList<>();
    assumptions.add("the model is true (steadygain replay checks it against a recording);");
    Function<Interval, String> between =
        range ->
            " stays between "
                + NumberText.brief(range.low())
                + " and "
                + NumberText.brief(range.high());
    for (State state : model().states()) {
      if (state.period() > 0) {
        assumptions.add("the error in " + state.name() + " stays under half a turn;");
      } else if (!state.range().equals(Interval.WHOLE)) {
        assumptions.add(
            (state.name() + between.apply(state.range()) + " " + state.unit()).strip() + ";");
      }
    }
    for (Input input : model().inputs()) {
      assumptions.add(
          input.name()
              + (input.range().equals(Interval.WHOLE) ? "" : between.apply(input.range()) + ",")
              + " is known exactly and holds its value between samples;");
    }
    assumptions.add("sensor noise is independent from sample to sample;");
    assumptions.add("no sample is lost, clipped or rejected (the status column says when one is).");
    return assumptions;
  }
}
