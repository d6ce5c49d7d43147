package dev.steadygain.replay;

import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.output.ClampedEstimates;
import dev.steadygain.reference.ColouredNoise;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Numerals;
import dev.steadygain.report.Page;
import dev.steadygain.report.text.TextTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Judges a model by the innovations of its extended Kalman filter. Those of a cheaper filter would
 * not do: they need not be white even when the model is true.
 */
public final class ModelCheck {
  private final Model model;
  private final KalmanPass filter;
  private final @Nullable Clipping clipping;
  private final ClampedEstimates rangeEnds;
  private final Innovations[] innovations;
  private final double[] latest;
  private final Map<Integer, String> excuses = new HashMap<>();

  /** The filter must be that of {@link ColouredNoise#asStates}; {@link #note} each of its steps. */
  public ModelCheck(Model model, KalmanPass filter, @Nullable Clipping clipping) {
    this.model = model;
    this.filter = filter;
    this.clipping = clipping;
    rangeEnds = new ClampedEstimates(model);
    innovations = new Innovations[model.sensors().size()];
    Arrays.setAll(innovations, j -> new Innovations());
    latest = new double[innovations.length];
    for (int j = 0; j < latest.length; j++) {
      if (!ColouredNoise.canModel(model, model.sensors().get(j))) {
        excuses.put(j, "a negative noise_correlation is allowed for only in a discrete-time model");
      }
    }
  }

  /** Leaves a sensor unjudged, for this reason. */
  void excuse(int sensor, String why) {
    excuses.put(sensor, why);
  }

  /** Takes in the innovations of the filter's last step. */
  public void note() {
    for (int j = 0; j < latest.length; j++) {
      latest[j] = filter.innovation(j) / Math.sqrt(filter.innovationVariance(j));
      if (Double.isFinite(latest[j])) {
        innovations[j].add(latest[j]);
      }
    }
  }

  /** Returns the tally that is to be given each estimate that the user sees. */
  public ClampedEstimates rangeEnds() {
    return rangeEnds;
  }

  /** Returns a sensor's last innovation over its predicted size, or NaN. */
  double latest(int sensor) {
    return latest[sensor];
  }

  Innovations innovations(int sensor) {
    return innovations[sensor];
  }

  /** Returns a verdict for each sensor. */
  public List<SensorVerdict> verdicts() {
    List<SensorVerdict> verdicts = new ArrayList<>();
    for (int j = 0; j < innovations.length; j++) {
      Sensor sensor = model.sensors().get(j);
      String excuse = excuses.get(j);
      if (excuse != null) {
        verdicts.add(SensorVerdict.unchecked(sensor, excuse));
      } else if (filter.restarts() > 0) {
        verdicts.add(
            new SensorVerdict(
                sensor.name(),
                SensorVerdict.Grade.MISFITS,
                List.of(
                    "on these samples the model's arithmetic overflows or leaves a function's"
                        + " domain")));
      } else {
        verdicts.add(SensorVerdict.of(sensor, innovations[j]));
      }
    }
    return verdicts;
  }

  /** Returns the certificate's conditions that the log breaks, however well it is predicted. */
  private List<String> breaches() {
    List<String> breaches = new ArrayList<>(clipping == null ? List.of() : clipping.lines(model));
    breaches.addAll(rangeEnds.lines());
    return breaches;
  }

  /** Returns the worst of the sensors' grades, or the worst there is after a breach. */
  public SensorVerdict.Grade grade() {
    if (!breaches().isEmpty()) {
      return SensorVerdict.Grade.MISFITS;
    }
    return verdicts().stream()
        .map(SensorVerdict::grade)
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  /** Returns the verdict in a few lines, which end with the advice if the model is at fault. */
  public List<String> lines(String advice) {
    List<String> lines = new ArrayList<>(List.of(grade().headline()));
    findings().forEach(finding -> lines.add(TextTable.folded("  ", finding)));
    if (isAtFault()) {
      lines.add(TextTable.folded("  ", advice));
    }
    return lines;
  }

  /** Adds the same words to a page. */
  public void addVerdict(Page page, String advice) {
    page.notice(
        grade().tone(),
        grade().headline(),
        String.join(". ", findings()) + "." + (isAtFault() ? " " + advice : ""));
  }

  /** A breach has its own cure, which no tuning replaces. */
  private boolean isAtFault() {
    return breaches().isEmpty() && grade().compareTo(SensorVerdict.Grade.CAUTIOUS) >= 0;
  }

  private List<String> findings() {
    List<String> findings = breaches();
    boolean breached = !findings.isEmpty();
    for (SensorVerdict verdict : verdicts()) {
      if (!breached || verdict.grade() != SensorVerdict.Grade.FITS) {
        verdict.findings().forEach(text -> findings.add(verdict.sensor() + ": " + text));
      }
    }
    return findings;
  }

  HtmlTable table() {
    HtmlTable table =
        new HtmlTable(
            "Sensor",
            "Samples",
            "Size (1 is right)",
            "Mean (0 is right)",
            "Strongest correlation",
            "Beyond ±5");
    for (int j = 0; j < innovations.length; j++) {
      Innovations seen = innovations[j];
      table.row(
          model.sensors().get(j).name(),
          String.format(Locale.ROOT, "%,d", seen.count()),
          fixed(seen.size()),
          fixed(seen.mean()),
          fixed(seen.correlation(seen.strongestLag())),
          seen.outliers());
    }
    return table;
  }

  private static String fixed(double value) {
    return Math.abs(value) < 1000
        ? String.format(Locale.ROOT, "%.2f", Math.round(value * 100) / 100.0).replace('-', '−')
        : Numerals.format(value);
  }
}
