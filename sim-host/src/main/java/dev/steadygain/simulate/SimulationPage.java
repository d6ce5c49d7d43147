package dev.steadygain.simulate;

import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Model;
import dev.steadygain.report.Axis;
import dev.steadygain.report.Chart;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Page;
import dev.steadygain.report.Series;
import dev.steadygain.report.Tone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A comparison as one HTML page. */
record SimulationPage(Comparison comparison, Sweep sweep, String title, String modelText) {
  private static final int MAX_DRAWN = 8;
  private static final int MAX_FILTERS_DRAWN = 5;
  private static final int MAX_VALUES_DRAWN = 8;
  private static final String TIME = "time (s)";

  private Model model() {
    return comparison.model();
  }

  Page page() {
    ComparisonSummary summary = new ComparisonSummary(comparison);
    Page page = new Page("Simulation of " + title, summary.setting());
    for (String note : summary.notes()) {
      if (note.startsWith(FieldComparison.OVERALL)) {
        page.paragraph(note);
        continue;
      }
      boolean choice = note.startsWith("auto: ");
      page.notice(
          choice ? Tone.GOOD : Tone.WARNING,
          choice ? "auto chooses " + comparison.featured().entrant().kind() + "." : "Take care.",
          choice ? note.substring("auto: ".length()) : note);
    }
    boolean several = comparison.ranked(0).size() > 1;
    page.heading(several ? "Which filter?" : "How good is it?");
    summary.rankings().forEach(ranking -> page.paragraph(ranking.caption()).table(html(ranking)));
    page.paragraph(summary.legend());
    String featured = comparison.featured().entrant().kind();
    FieldComparison fields = comparison.fields();
    if (fields != null) {
      fields.draw(page, comparison);
    }
    page.heading("Error against time")
        .paragraph(
            "The mean square error over all "
                + comparison.paths()
                + " paths. It wavers by its sampling error, and so may cross a tight bound.");
    List<Comparison.FilterResult> alone = List.of(comparison.featured());
    List<Chart> charts = new ArrayList<>();
    for (int i : drawn().toArray()) {
      boolean bounded =
          !Double.isNaN(comparison.featured().upper().get(i).secondHalf())
              || !Double.isNaN(comparison.lower().get(i).secondHalf());
      String caption =
          name(i) + ": " + featured + (bounded ? " and its bounds" : ", with no proven bound");
      charts.add(betweenBounds(comparison, alone, i, caption));
      if (several) {
        charts.add(allFilters(i));
      }
    }
    page.charts(charts);
    page.heading("One path, through " + featured);
    drawPath(page, featured);
    if (sweep.values().length > 1) {
      page.heading("Error against " + sweep.label().replaceFirst(",.*", ""))
          .paragraph(
              "The filters are designed afresh at each value. Dashed lines are proven bounds.")
          .charts(drawn().mapToObj(this::sweepChart).toList());
    }
    if (sweep.wasAskedFor() && sweep.values().length <= MAX_VALUES_DRAWN) {
      page.heading("Error against time, at each " + sweep.label())
          .charts(IntStream.range(0, sweep.values().length).mapToObj(this::atSweptValue).toList());
    }
    return page.heading("The model").preformatted(modelText);
  }

  /** Outputs come before states, since they are what the model's author asked to see. */
  private IntStream drawn() {
    int states = comparison.firstOutput();
    IntStream outputs = IntStream.range(states, comparison.scored().size());
    return (model().hasFields()
            ? IntStream.concat(IntStream.range(0, states), outputs)
            : IntStream.concat(outputs, IntStream.range(0, states)))
        .filter(i -> !Double.isNaN(comparison.featured().score().mse()[i]))
        .limit(MAX_DRAWN);
  }

  private static HtmlTable html(ComparisonSummary.Ranking ranking) {
    HtmlTable table = new HtmlTable(ranking.headings().toArray(String[]::new));
    for (List<String> row : ranking.rows()) {
      Object[] cells = row.stream().map(cell -> cell.replace("<=", "≤")).toArray();
      if (row.get(0).endsWith(ComparisonSummary.CHOSEN)) {
        table.highlightedRow(cells);
      } else {
        table.row(cells);
      }
    }
    return table;
  }

  private String name(int quantity) {
    return comparison.scored().get(quantity).name();
  }

  private String withUnit(String label, int quantity, String power) {
    String unit = comparison.scored().get(quantity).unit();
    boolean compound = !power.isEmpty() && unit.contains("/");
    return unit.isEmpty()
        ? label
        : label + " (" + (compound ? "(" + unit + ")" : unit) + power + ")";
  }

  private static void addIfKnown(Chart chart, double[] values, Series series) {
    if (Arrays.stream(values).anyMatch(Double::isFinite)) {
      chart.add(series);
    }
  }

  private void addLowerBound(Chart chart, double[] x, double[] lower) {
    addIfKnown(chart, lower, Series.line("lower bound", x, lower).dashed().inked());
  }

  private Chart betweenBounds(
      Comparison run, List<Comparison.FilterResult> results, int quantity, String title) {
    double[] times = run.horizon().times(run.model().rate());
    Chart chart =
        new Chart(
                title,
                Axis.linear(TIME),
                Axis.linear(withUnit("MSE", quantity, "²")).range(0, Double.NaN))
            .ignoreStart(0.05);
    for (Comparison.FilterResult result : results) {
      String filter = result.entrant().kind();
      double[] upper = result.upper().get(quantity).means();
      chart.add(Series.line(filter, times, result.score().curves().get(quantity).means()));
      addIfKnown(
          chart, upper, Series.line(filter + " bound", times, upper).dashed().colouredAs(filter));
    }
    addLowerBound(chart, times, run.lower().get(quantity).means());
    return chart;
  }

  private Chart allFilters(int quantity) {
    double[] times = comparison.horizon().times(model().rate());
    Chart chart =
        new Chart(
                name(quantity) + ": the filters compared",
                Axis.linear(TIME),
                Axis.log(withUnit("MSE", quantity, "²")))
            .ignoreStart(0.05);
    for (Comparison.FilterResult result : comparison.sampler(MAX_FILTERS_DRAWN)) {
      chart.add(
          Series.line(
              result.entrant().kind(), times, result.score().curves().get(quantity).means()));
    }
    addLowerBound(chart, times, comparison.lower().get(quantity).means());
    return chart;
  }

  private Chart atSweptValue(int place) {
    Comparison run = sweep.comparisons().get(place);
    String title =
        name(0) + " at " + sweep.label() + " = " + NumberText.brief(sweep.values()[place]);
    return betweenBounds(run, run.results(), 0, title);
  }

  private void drawPath(Page page, String filter) {
    int fields = model().fields().size();
    int[] drawn = drawn().filter(i -> i >= fields).toArray();
    List<PathDrawing> drawings =
        Arrays.stream(drawn).mapToObj(i -> new PathDrawing(model(), i - fields, filter)).toList();
    for (SamplePath path = new SamplePath(comparison); path.next(); ) {
      for (PathDrawing drawing : drawings) {
        drawing.add(path);
      }
    }
    for (int i = 0; i < drawn.length; i++) {
      String name = name(drawn[i]);
      page.charts(drawings.get(i).signal(name), drawings.get(i).errors(name + ": the error"));
    }
  }

  private Chart sweepChart(int quantity) {
    double[] x = sweep.values();
    Chart chart =
        new Chart(
            name(quantity),
            x[0] > 0 && x[x.length - 1] >= 5 * x[0]
                ? Axis.log(sweep.label())
                : Axis.linear(sweep.label()),
            Axis.log(withUnit("MSE", quantity, "²")));
    for (int f = 0; f < sweep.filters().size(); f++) {
      int place = f;
      String filter = sweep.filters().get(f);
      double[] upper =
          sweep.along(each -> each.results().get(place).upper().get(quantity).secondHalf());
      chart.add(
          Series.line(
                  filter, x, sweep.along(each -> each.results().get(place).score().mse()[quantity]))
              .withMarkers());
      addIfKnown(
          chart, upper, Series.line(filter + " bound", x, upper).dashed().colouredAs(filter));
    }
    addLowerBound(chart, x, sweep.along(each -> each.lower().get(quantity).secondHalf()));
    return chart;
  }
}
