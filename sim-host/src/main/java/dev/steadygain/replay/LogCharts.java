package dev.steadygain.replay;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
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
  private final VectorFunction reads;
  private final double[] point;
  private final double[] readings;

  /** The samples; three values a state; each sensor's reading; each sensor's innovation. */
  private final double[] values;

  private final int firstState;
  private final int firstReading;
  private final int firstInnovation;
  private final Trace whole;
  private @Nullable Trace closeUp;
  private @Nullable Trace nextCloseUp;
  private double lastTime;

  public LogCharts(Model model, ModelCheck check) {
    this.model = model;
    this.check = check;
    reads =
        new VectorFunction(model.sensors().stream().map(Sensor::reads).toList(), model.variables());
    point = new double[model.variables().size()];
    readings = new double[model.sensors().size()];
    firstState = model.channels().size();
    firstReading = firstState + 3 * model.states().size();
    firstInnovation = firstReading + readings.length;
    values = new double[firstInnovation + readings.length];
    whole = new Trace(values.length);
  }

  /** Adds a tick, once the check has noted it. */
  public void add(
      double time, double[] samples, IntToDoubleFunction estimate, IntToDoubleFunction sd) {
    if (whole.rows() > 0 && (time - lastTime) * model.rate() > CLOSE_UP_ROWS) {
      // No line is drawn across a gap.
      Arrays.fill(values, Double.NaN);
      whole.add(lastTime + model.period(), values);
    }
    lastTime = time;
    int states = model.states().size();
    System.arraycopy(samples, 0, values, 0, firstState);
    System.arraycopy(samples, 0, point, states, model.inputs().size());
    point[point.length - 1] = time;
    for (int i = 0; i < states; i++) {
      point[i] = estimate.applyAsDouble(i);
      values[firstState + 3 * i] = point[i];
      values[firstState + 3 * i + 1] = point[i] - 2 * sd.applyAsDouble(i);
      values[firstState + 3 * i + 2] = point[i] + 2 * sd.applyAsDouble(i);
    }
    reads.evaluate(point, readings);
    for (int j = 0; j < readings.length; j++) {
      values[firstReading + j] = readings[j];
      values[firstInnovation + j] = check.latest(j);
    }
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
    measured(whole, "").forEach(page::chart);
    List<Chart> lesser =
        new ArrayList<>(closeUp == null ? List.of() : measured(closeUp, ", close up"));
    for (int i = 0; i < model.states().size(); i++) {
      if (readers(i).isEmpty()) {
        // A state that starts unknown has a wild band at first, which would flatten the rest.
        lesser.add(state(whole, i, "").ignoreStart(0.02));
      }
    }
    for (int i = 0; i < model.inputs().size(); i++) {
      Channel input = model.inputs().get(i);
      lesser.add(
          new Chart("Input " + input.name(), TIME, label(input.name(), input.unit()))
              .add(Series.line("", whole.column(i)).inked()));
    }
    if (!lesser.isEmpty()) {
      page.charts(lesser);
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
                  Series.points("", whole.column(firstInnovation + j)).colouredAs("estimate"),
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
        charts.add(
            new Chart("Sensor " + sensor.name() + suffix, TIME, label(sensor.name(), sensor.unit()))
                .add(
                    samples(trace, j),
                    Series.line("reading at the estimate", trace.column(firstReading + j))
                        .colouredAs("estimate")));
      }
    }
    return charts;
  }

  private List<Integer> readers(int state) {
    Expression plain = Expression.named(model.stateNames().get(state));
    return IntStream.range(0, readings.length)
        .filter(j -> model.sensors().get(j).reads().equals(plain))
        .boxed()
        .toList();
  }

  private Chart state(Trace trace, int index, String suffix) {
    State state = model.states().get(index);
    int at = firstState + 3 * index;
    Chart chart = new Chart(state.name() + suffix, TIME, label(state.name(), state.unit()));
    readers(index).forEach(sensor -> chart.add(samples(trace, sensor)));
    return chart.add(
        Series.band("±2 sd", trace.column(at + 1), trace.column(at + 2)).colouredAs("estimate"),
        Series.line("estimate", trace.column(at)));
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
