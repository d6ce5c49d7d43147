package dev.steadygain.simulate;

import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Model;
import dev.steadygain.report.Axis;
import dev.steadygain.report.Chart;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Page;
import dev.steadygain.report.Series;
import dev.steadygain.report.Tone;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A comparison as one HTML page. */
record SimulationPage(Comparison comparison, Sweep sweep, String title, String modelText) {
  private static final int MAX_STATES_DRAWN = 8;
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
      boolean choice = note.startsWith("auto: ");
      page.notice(
          choice ? Tone.GOOD : Tone.WARNING,
          choice ? "auto chooses " + comparison.featured().entrant().kind() + "." : "Take care.",
          choice ? note.substring("auto: ".length()) : note);
    }
    page.heading("Which filter?");
    for (int i = 0; i < model().states().size(); i++) {
      page.paragraph(summary.caption(i)).table(table(summary, i));
    }
    page.paragraph(summary.legend());
    String featured = comparison.featured().entrant().kind();
    page.heading("Error against time")
        .paragraph(
            "The mean square error over all "
                + comparison.paths()
                + " paths. It wavers by its sampling error, and so may cross a tight bound.");
    List<Comparison.FilterResult> alone = List.of(comparison.featured());
    for (int i : drawn().toArray()) {
      String caption = name(i) + ": " + featured + " and its bounds";
      page.charts(betweenBounds(comparison, alone, i, caption), allFilters(i));
    }
    page.heading("One path, through " + featured);
    drawn().forEach(i -> page.charts(pathCharts(i)));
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

  private IntStream drawn() {
    return IntStream.range(0, Math.min(MAX_STATES_DRAWN, model().states().size()));
  }

  private HtmlTable table(ComparisonSummary summary, int state) {
    HtmlTable table = new HtmlTable(ComparisonSummary.HEADINGS);
    for (Comparison.FilterResult result : comparison.ranked(state)) {
      Object[] cells =
          Arrays.stream(summary.cells(result, state))
              .map(cell -> cell.replace("<=", "≤"))
              .toArray();
      if (comparison.isChosen(result)) {
        table.highlightedRow(cells);
      } else {
        table.row(cells);
      }
    }
    return table;
  }

  private String name(int state) {
    return model().states().get(state).name();
  }

  private String withUnit(String label, int state, String power) {
    String unit = model().states().get(state).unit();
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
      Comparison run, List<Comparison.FilterResult> results, int state, String title) {
    double[] times = run.horizon().times(run.model().rate());
    Chart chart =
        new Chart(
                title,
                Axis.linear(TIME),
                Axis.linear(withUnit("MSE", state, "²")).range(0, Double.NaN))
            .ignoreStart(0.05);
    for (Comparison.FilterResult result : results) {
      String filter = result.entrant().kind();
      double[] upper = result.upper().get(state).means();
      chart.add(Series.line(filter, times, result.score().curves().get(state).means()));
      addIfKnown(
          chart, upper, Series.line(filter + " bound", times, upper).dashed().colouredAs(filter));
    }
    addLowerBound(chart, times, run.lower().get(state).means());
    return chart;
  }

  private Chart allFilters(int state) {
    double[] times = comparison.horizon().times(model().rate());
    Chart chart =
        new Chart(
                name(state) + ": the filters compared",
                Axis.linear(TIME),
                Axis.log(withUnit("MSE", state, "²")))
            .ignoreStart(0.05);
    for (Comparison.FilterResult result : comparison.sampler(MAX_FILTERS_DRAWN)) {
      chart.add(
          Series.line(result.entrant().kind(), times, result.score().curves().get(state).means()));
    }
    addLowerBound(chart, times, comparison.lower().get(state).means());
    return chart;
  }

  private Chart atSweptValue(int place) {
    Comparison run = sweep.comparisons().get(place);
    String title =
        name(0) + " at " + sweep.label() + " = " + NumberText.brief(sweep.values()[place]);
    return betweenBounds(run, run.results(), 0, title);
  }

  private List<Chart> pathCharts(int state) {
    PathDrawing drawing = new PathDrawing(model(), state, comparison.featured().entrant().kind());
    for (SamplePath path = new SamplePath(comparison); path.next(); ) {
      drawing.add(
          path.time(), path::sample, path.estimate(state), path.error(state), path.sd(state));
    }
    return List.of(drawing.signal(name(state)), drawing.errors(name(state) + ": the error"));
  }

  private Chart sweepChart(int state) {
    double[] x = sweep.values();
    Chart chart =
        new Chart(
            name(state),
            x[0] > 0 && x[x.length - 1] >= 5 * x[0]
                ? Axis.log(sweep.label())
                : Axis.linear(sweep.label()),
            Axis.log(withUnit("MSE", state, "²")));
    for (int f = 0; f < sweep.filters().size(); f++) {
      int place = f;
      String filter = sweep.filters().get(f);
      double[] upper =
          sweep.along(each -> each.results().get(place).upper().get(state).secondHalf());
      chart.add(
          Series.line(
                  filter, x, sweep.along(each -> each.results().get(place).score().mse()[state]))
              .withMarkers());
      addIfKnown(
          chart, upper, Series.line(filter + " bound", x, upper).dashed().colouredAs(filter));
    }
    addLowerBound(chart, x, sweep.along(each -> each.lower().get(state).secondHalf()));
    return chart;
  }
}
