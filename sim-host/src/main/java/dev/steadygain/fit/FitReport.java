package dev.steadygain.fit;

import dev.steadygain.expression.NumberText;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Page;
import dev.steadygain.report.Tone;
import dev.steadygain.report.text.Json;
import dev.steadygain.report.text.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** A fit and its check, for a terminal, a script or a page. */
record FitReport(FitResult outcome, FitCheck review, List<String> cautions) {
  private static final String SCORE =
      "The score is the log-likelihood, less a penalty for each parameter, counted from the one"
          + " kept.";
  private static final String HELD_BACK =
      "RMS errors against the reference. Its last third was held back from the tuning.";

  String text() {
    List<String> lines = new ArrayList<>();
    if (!outcome.rivals().isEmpty()) {
      TextTable shapes = new TextTable("shape", "parameters", "score");
      outcome
          .rivals()
          .forEach(
              rival ->
                  shapes.row(
                      rival.label(), "" + rival.fit().fit().estimates().size(), score(rival)));
      lines.add("\n" + shapes.text() + "\n  " + SCORE);
    }
    lines.add("\n" + outcome.subject() + "\n");
    List<ParameterEstimate> estimates = outcome.estimates();
    TextTable table = new TextTable("parameter", "value", "standard error");
    estimates.forEach(
        estimate -> table.row(estimate.name(), estimate.valueText(), estimate.errorText()));
    List<String> rows = table.text().lines().toList();
    lines.add(rows.get(0));
    for (int i = 0; i < estimates.size(); i++) {
      lines.add((rows.get(i + 1) + "   " + note(estimates.get(i))).stripTrailing());
    }
    if (!agreements().isEmpty()) {
      TextTable errors =
          new TextTable("reference", "fitted part", "held back", "within 2 sd", "before tuning");
      agreements().forEach(agreement -> errors.row(cells(agreement)));
      lines.add("\n" + errors.text() + "\n  " + HELD_BACK);
    }
    if (!outcome.model().sensors().isEmpty()) {
      lines.add("\nLog-likelihood " + fixed(outcome.logLikelihood()));
    }
    return String.join("\n", lines);
  }

  private List<ReferenceFit.HeldOutScore> agreements() {
    ReferenceFit tuning = outcome.tuning();
    return tuning == null ? List.of() : tuning.agreements();
  }

  private static String[] cells(ReferenceFit.HeldOutScore agreement) {
    return new String[] {
      agreement.name(),
      NumberText.brief(agreement.fitted().rms()),
      NumberText.brief(agreement.heldBack().rms()),
      Math.round(100 * agreement.heldBack().shareWithinTwoSd()) + "%",
      NumberText.brief(agreement.untuned().rms())
    };
  }

  /** Returns what was found, the warnings and the check's verdict. */
  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    outcome.notes().forEach(note -> remarks.add(TextTable.folded("note: ", note)));
    warnings().forEach(warning -> remarks.add(TextTable.folded("warning: ", warning)));
    remarks.addAll(review.check().lines(outcome.advice()));
    return remarks;
  }

  private List<String> warnings() {
    return Stream.concat(cautions.stream(), outcome.warnings().stream()).toList();
  }

  String json() {
    List<ParameterEstimate> estimates = outcome.estimates();
    Map<String, Object> object = new LinkedHashMap<>();
    ShapeChoice shapes = outcome.shapes();
    if (shapes != null) {
      object.put("shape", shapes.best().structure().shape().word());
      object.put("variant", shapes.best().structure().label());
    }
    object.put("rate", outcome.model().rate());
    object.put("rows", outcome.rows());
    object.put("parameters", Fit.values(estimates));
    object.put(
        "standard_errors",
        byKey(estimates, ParameterEstimate::name, ParameterEstimate::standardError));
    object.put(
        "undetermined",
        estimates.stream()
            .filter(estimate -> estimate.doubt() != null)
            .map(ParameterEstimate::name)
            .toList());
    object.put("log_likelihood", outcome.logLikelihood());
    object.put("check", review.check().grade().word());
    if (!outcome.rivals().isEmpty()) {
      object.put("scores", byKey(outcome.rivals(), ShapeChoice.Rival::label, this::lead));
    }
    if (!agreements().isEmpty()) {
      object.put("references", agreements().stream().map(FitReport::json).toList());
    }
    object.put("notes", outcome.notes());
    object.put("warnings", warnings());
    return Json.text(object);
  }

  private static Map<String, Object> json(ReferenceFit.HeldOutScore agreement) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("name", agreement.name());
    object.put("rows", agreement.heldBack().count());
    object.put("rms", agreement.heldBack().rms());
    object.put("within_two_sd", agreement.heldBack().shareWithinTwoSd());
    object.put("untuned_rms", agreement.untuned().rms());
    object.put("fitted_rms", agreement.fitted().rms());
    return object;
  }

  private static <T> Map<String, Object> byKey(
      List<T> items, Function<T, String> key, Function<T, Object> value) {
    Map<String, Object> map = new LinkedHashMap<>();
    items.forEach(item -> map.put(key.apply(item), value.apply(item)));
    return map;
  }

  Page page(String logName, String account) {
    Page page = new Page("Fit to " + logName, outcome.subject());
    review.check().addVerdict(page, outcome.advice());
    warnings().forEach(warning -> page.notice(Tone.WARNING, "", warning));
    outcome.notes().forEach(page::paragraph);
    HtmlTable parameters = new HtmlTable("Parameter", "Value", "Standard error", "");
    outcome
        .estimates()
        .forEach(
            estimate ->
                parameters.row(
                    estimate.name(), estimate.valueText(), estimate.errorText(), note(estimate)));
    page.heading("Parameters").table(parameters);
    page.paragraph(
        "Log-likelihood "
            + fixed(outcome.logLikelihood())
            + ", at a rate of "
            + NumberText.brief(outcome.model().rate())
            + " a second.");
    if (!agreements().isEmpty()) {
      HtmlTable errors =
          new HtmlTable("Reference", "Fitted part", "Held back", "Within 2 sd", "Before tuning");
      agreements().forEach(agreement -> errors.row((Object[]) cells(agreement)));
      page.heading("Against the reference").paragraph(HELD_BACK).table(errors);
    }
    review.addCharts(page);
    if (!outcome.rivals().isEmpty()) {
      page.heading("Shapes compared").paragraph(SCORE).table(rivals());
    }
    return page.heading("Model file")
        .preformatted(outcome.file().text())
        .heading("The log")
        .preformatted(account);
  }

  private HtmlTable rivals() {
    HtmlTable table = new HtmlTable("Shape", "Parameters", "Score", "");
    for (ShapeChoice.Rival rival : outcome.rivals()) {
      Object[] cells = {
        rival.label(),
        rival.fit().fit().estimates().size(),
        score(rival),
        rival.fit().structure().description()
      };
      if (shapes().isKept(rival)) {
        table.highlightedRow(cells);
      } else {
        table.row(cells);
      }
    }
    return table;
  }

  private String note(ParameterEstimate estimate) {
    String meaning =
        outcome.shapes() == null
            ? ""
            : shapes().best().file().parameters().meaning(estimate.name());
    return estimate.doubt() == null ? meaning : (meaning + " (not determined)").strip();
  }

  private ShapeChoice shapes() {
    return Objects.requireNonNull(outcome.shapes());
  }

  private double lead(ShapeChoice.Rival rival) {
    return shapes().lead(rival);
  }

  private String score(ShapeChoice.Rival rival) {
    return String.format(Locale.ROOT, "%.1f", lead(rival));
  }

  private static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
