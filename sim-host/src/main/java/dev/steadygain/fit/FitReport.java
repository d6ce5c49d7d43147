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
import java.util.function.Function;
import java.util.stream.Stream;

/** A fit and its check, for a terminal, a script or a page. */
record FitReport(FitResult outcome, FitCheck review, List<String> cautions) {
  private static final String SCORE =
      "The score is the log-likelihood, less a penalty for each parameter, counted from the best.";

  String text() {
    List<String> lines = new ArrayList<>();
    if (!outcome.rivals().isEmpty()) {
      TextTable shapes = new TextTable("shape", "parameters", "score");
      outcome
          .rivals()
          .forEach(
              rival ->
                  shapes.row(
                      rival.shape().word(), "" + rival.fit().estimates().size(), score(rival)));
      lines.add("\n" + shapes.text() + "\n  " + SCORE);
    }
    lines.add("\n" + outcome.subject() + "\n");
    List<ParameterEstimate> estimates = outcome.fit().estimates();
    TextTable table = new TextTable("parameter", "value", "standard error");
    estimates.forEach(
        estimate -> table.row(estimate.name(), estimate.valueText(), estimate.errorText()));
    List<String> rows = table.text().lines().toList();
    lines.add(rows.get(0));
    for (int i = 0; i < estimates.size(); i++) {
      lines.add((rows.get(i + 1) + "   " + note(estimates.get(i))).stripTrailing());
    }
    lines.add("\nLog-likelihood " + fixed(outcome.fit().logLikelihood()));
    return String.join("\n", lines);
  }

  /** Returns the warnings and the check's verdict. */
  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    warnings().forEach(warning -> remarks.add(TextTable.folded("warning: ", warning)));
    remarks.addAll(review.check().lines(outcome.advice()));
    return remarks;
  }

  private List<String> warnings() {
    return Stream.concat(cautions.stream(), outcome.fit().warnings().stream()).toList();
  }

  String json() {
    Fit fit = outcome.fit();
    Map<String, Object> object = new LinkedHashMap<>();
    if (outcome.shape() != null) {
      object.put("shape", outcome.shape().word());
    }
    object.put("rate", outcome.model().rate());
    object.put("rows", fit.likelihood().samples().rows());
    object.put("parameters", fit.values());
    object.put(
        "standard_errors",
        byKey(fit.estimates(), ParameterEstimate::name, ParameterEstimate::standardError));
    object.put(
        "undetermined",
        fit.estimates().stream()
            .filter(estimate -> estimate.doubt() != null)
            .map(ParameterEstimate::name)
            .toList());
    object.put("log_likelihood", fit.logLikelihood());
    object.put("check", review.check().grade().word());
    if (!outcome.rivals().isEmpty()) {
      object.put("scores", byKey(outcome.rivals(), rival -> rival.shape().word(), this::lead));
    }
    return Json.text(object);
  }

  private static <T> Map<String, Object> byKey(
      List<T> items, Function<T, String> key, Function<T, Object> value) {
    Map<String, Object> map = new LinkedHashMap<>();
    items.forEach(item -> map.put(key.apply(item), value.apply(item)));
    return map;
  }

  Page page(String logName, String account) {
    Fit fit = outcome.fit();
    Page page = new Page("Fit to " + logName, outcome.subject());
    review.check().addVerdict(page, outcome.advice());
    warnings().forEach(warning -> page.notice(Tone.WARNING, "", warning));
    HtmlTable parameters = new HtmlTable("Parameter", "Value", "Standard error", "");
    fit.estimates()
        .forEach(
            estimate ->
                parameters.row(
                    estimate.name(), estimate.valueText(), estimate.errorText(), note(estimate)));
    page.heading("Parameters").table(parameters);
    page.paragraph(
        "Log-likelihood "
            + fixed(fit.logLikelihood())
            + ", at a rate of "
            + NumberText.brief(outcome.model().rate())
            + " a second.");
    review.addCharts(page);
    if (!outcome.rivals().isEmpty()) {
      page.heading("Shapes compared").paragraph(SCORE).table(rivals());
    }
    return page.heading("Model file")
        .preformatted(outcome.modelText())
        .heading("The log")
        .preformatted(account);
  }

  private HtmlTable rivals() {
    HtmlTable table = new HtmlTable("Shape", "Parameters", "Score", "");
    for (ShapeFit rival : outcome.rivals()) {
      Object[] cells = {
        rival.shape().word(),
        rival.fit().estimates().size(),
        score(rival),
        rival.shape().description
      };
      if (rival.shape() == outcome.shape()) {
        table.highlightedRow(cells);
      } else {
        table.row(cells);
      }
    }
    return table;
  }

  private String note(ParameterEstimate estimate) {
    String meaning = outcome.shape() == null ? "" : outcome.shape().meaning(estimate.name());
    return estimate.doubt() == null ? meaning : (meaning + " (not determined)").strip();
  }

  private double lead(ShapeFit rival) {
    return rival.score() - ShapeFit.best(outcome.rivals()).score();
  }

  private String score(ShapeFit rival) {
    return String.format(Locale.ROOT, "%.1f", lead(rival));
  }

  private static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
