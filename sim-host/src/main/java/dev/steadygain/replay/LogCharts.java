package dev.steadygain.replay;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Quantity;
import dev.steadygain.model.Sensor;
import dev.steadygain.report.Axis;
import dev.steadygain.report.Chart;
import dev.steadygain.report.Page;
import dev.steadygain.report.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the charts of a filter's run over a log of any length, in constant memory. */
public final class LogCharts {
  private static final int CLOSE_UP_ROWS = 150;
  private static final String TIME = "time (s)";

  private final Model model;
  private final ModelCheck check;

  /** Null for a field, whose probes read no state. */
  private final @Nullable VectorFunction reads;

  private final List<Quantity> quantities;
  private final List<String> scored;
  private final double[] point;
  private final double[] readings;

  /** The samples; three values a quantity; each sensor's reading; each reference. */
  private final double[] values;

  private final int firstState;
  private final int firstReading;
  private final int firstReference;
  private final double[] latest;
  private final Trace whole;
  private final Trace innovations;
  private @Nullable Trace closeUp;
  private @Nullable Trace nextCloseUp;

  public LogCharts(Model model, ModelCheck check) {
    this(model, check, List.of());
  }

  /** The scored are the names of the quantities that have references, in their order. */
  LogCharts(Model model, ModelCheck check, List<String> scored) {
    this.model = model;
    this.check = check;
    this.scored = scored;
    quantities = model.quantities();
    reads =
        model.hasFields()
            ? null
            : new VectorFunction(
                model.sensors().stream().map(Sensor::reads).toList(), model.variables());
    point = new double[model.variables().size()];
    readings = new double[model.sensors().size()];
    latest = new double[readings.length];
    firstState = model.channels().size();
    firstReading = firstState + 3 * quantities.size();
    firstReference = firstReading + readings.length;
    values = new double[firstReference + scored.size()];
    whole = new Trace(values.length);
    innovations = new Trace(latest.length);
  }

  /** Adds a step, once the check has noted it. The estimates are by quantity. */
  public void add(
      double time, double[] samples, IntToDoubleFunction estimate, IntToDoubleFunction sd) {
    addEstimates(time, samples, estimate, sd, readings);
    addInnovations(time);
  }

  void addInnovations(double time) {
    for (int j = 0; j < latest.length; j++) {
      latest[j] = check.latest(j);
    }
    innovations.add(innovations.runningOn(time, model.period()), latest);
  }

  void addEstimates(
      double seconds,
      double[] samples,
      IntToDoubleFunction estimate,
      IntToDoubleFunction sd,
      double[] references) {
    double time = whole.runningOn(seconds, model.period());
    if (whole.rows() > 0
        && (time - whole.lastTime()) * model.rate() > CLOSE_UP_ROWS
        && (time - whole.lastTime()) > 20 * whole.lastStep()) {
      // No line is drawn across a gap.
      Arrays.fill(values, Double.NaN);
      whole.add(whole.lastTime() + model.period(), values);
    }
    System.arraycopy(samples, 0, values, 0, firstState);
    for (int i = 0; i < quantities.size(); i++) {
      double value = estimate.applyAsDouble(i);
      values[firstState + 3 * i] = value;
      values[firstState + 3 * i + 1] = value - 2 * sd.applyAsDouble(i);
      values[firstState + 3 * i + 2] = value + 2 * sd.applyAsDouble(i);
    }
    if (reads != null) {
      int states = model.states().size();
      for (int i = 0; i < states + model.inputs().size(); i++) {
        double value = i < states ? values[firstState + 3 * i] : samples[i - states];
        point[i] = i >= states && Double.isNaN(value) ? point[i] : value;
      }
      point[point.length - 1] = seconds;
      reads.evaluate(point, readings);
      System.arraycopy(readings, 0, values, firstReading, readings.length);
    }
    System.arraycopy(references, 0, values, firstReference, scored.size());
    whole.add(time, values);
    addToCloseUp(time);
  }

  /** A close-up starts at each power of two, so the last one lies late in a log of any length. */
  private void addToCloseUp(double time) {
    if (whole.rows() > 2 * CLOSE_UP_ROWS && Integer.bitCount(whole.rows()) == 1) {
      nextCloseUp = new Trace(values.length);
    }
    if (nextCloseUp != null) {
      nextCloseUp.add(time, values);
      if (nextCloseUp.rows() == CLOSE_UP_ROWS) {
        closeUp = nextCloseUp;
        nextCloseUp = null;
      }
    }
  }

  /** Adds the sections on the estimates and on the innovations. */
  public void addTo(Page page) {
    page.heading("Signal and estimate");
    List<Chart> lesser = new ArrayList<>();
    List<Chart> main = new ArrayList<>();
    for (int i = 0; i < quantities.size(); i++) {
      if (readers(i).isEmpty()) {
        // A state that starts unknown has a wild band at first, which would flatten the rest.
        boolean wanted =
            quantities.get(i) instanceof Output || scored.contains(quantities.get(i).name());
        (wanted ? main : lesser).add(state(whole, i, "").ignoreStart(0.02));
      }
    }
    (model.hasFields() ? lesser : main).addAll(measured(whole, ""));
    main.forEach(page::chart);
    lesser.addAll(
        0, closeUp == null || model.hasFields() ? List.of() : measured(closeUp, ", close up"));
    for (int i = 0; i < model.inputs().size(); i++) {
      Channel input = model.inputs().get(i);
      lesser.add(
          new Chart("Input " + input.name(), TIME, label(input.name(), input.unit()))
              .add(Series.line("", whole.column(i)).inked()));
    }
    if (!lesser.isEmpty()) {
      page.charts(lesser);
    }
    if (readings.length == 0) {
      return;
    }
    page.heading("Innovations")
        .paragraph(
            "An innovation is a sample less its prediction, shown here in units of the size that"
                + " the model expects. If the model is right, 95% of them lie within ±2, and none"
                + " says anything about the next.")
        .table(check.table());
    for (int j = 0; j < readings.length; j++) {
      String name = model.sensors().get(j).name();
      page.charts(
          new Chart("Innovations of " + name, TIME, "standard deviations")
              .add(
                  Series.points("", innovations.column(j)).colouredAs("estimate"),
                  Series.levels("95% if the model is right", -2, 2).inked().dashed()),
          autocorrelation(name, check.innovations(j)));
    }
  }

  /**
   * Returns the charts that show samples. A sensor that reads a state as it is shares its chart.
   */
  private List<Chart> measured(Trace trace, String suffix) {
    List<Chart> charts = new ArrayList<>();
    List<Integer> shown = new ArrayList<>();
    for (int i = 0; i < model.states().size(); i++) {
      if (!readers(i).isEmpty()) {
        charts.add(state(trace, i, suffix));
        shown.addAll(readers(i));
      }
    }
    for (int j = 0; j < readings.length; j++) {
      Sensor sensor = model.sensors().get(j);
      if (!shown.contains(j)) {
        Chart chart =
            new Chart("Sensor " + sensor.name() + suffix, TIME, label(sensor.name(), sensor.unit()))
                .add(samples(trace, j));
        charts.add(
            reads == null
                ? chart
                : chart.add(
                    Series.line("reading at the estimate", trace.column(firstReading + j))
                        .colouredAs("estimate")));
      }
    }
    return charts;
  }

  private List<Integer> readers(int state) {
    Expression plain = Expression.named(quantities.get(state).name());
    return IntStream.range(0, readings.length)
        .filter(j -> model.sensors().get(j).reads().equals(plain))
        .boxed()
        .toList();
  }

  private Chart state(Trace trace, int index, String suffix) {
    Quantity state = quantities.get(index);
    int at = firstState + 3 * index;
    Chart chart = new Chart(state.name() + suffix, TIME, label(state.name(), state.unit()));
    readers(index).forEach(sensor -> chart.add(samples(trace, sensor)));
    chart.add(
        Series.band("±2 sd", trace.column(at + 1), trace.column(at + 2)).colouredAs("estimate"),
        Series.line("estimate", trace.column(at)));
    int reference = scored.indexOf(state.name());
    return reference < 0
        ? chart
        : chart.add(
            Series.line("reference", trace.column(firstReference + reference)).inked().dashed());
  }

  private Series samples(Trace trace, int sensor) {
    return Series.points(
            "samples of " + model.sensors().get(sensor).name(),
            trace.column(model.inputs().size() + sensor))
        .muted();
  }

  private static Chart autocorrelation(String sensor, Innovations seen) {
    double[] lags = IntStream.rangeClosed(1, seen.lags()).asDoubleStream().toArray();
    double[] correlations = Arrays.stream(lags).map(lag -> seen.correlation((int) lag)).toArray();
    double chance = 1.96 / Math.sqrt((double) Math.max(4, seen.count()));
    double reach =
        1.1 * Math.max(Math.max(0.25, chance), Math.abs(seen.correlation(seen.strongestLag())));
    return new Chart(
            "Autocorrelation of " + sensor + "'s innovations",
            Axis.linear("lag (samples)").range(0, lags.length + 1),
            Axis.linear("correlation").range(-reach, reach))
        .add(
            Series.stems("", lags, correlations).colouredAs("estimate"),
            Series.levels("95% if there is no pattern", -chance, chance).inked().dashed());
  }

  private static String label(String name, String unit) {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }
}
