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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges a model by the innovations of its extended Kalman filter. Those of a cheaper filter would
 * not do: they need not be white even when the model is true.
 */
public final class ModelCheck {
  private final Model model;
  private final Predictions predictions;
  private final @Nullable Clipping clipping;
  private final ClampedEstimates rangeEnds;
  private final Innovations[] innovations;
  private final ReadingFaults[] faults;
  private final int inputs;
  private final double[] latest;
  private final Map<Integer, String> excuses = new HashMap<>();

  /** The filter must be that of {@link ColouredNoise#asStates}; {@link #note} each of its steps. */
  public ModelCheck(Model model, KalmanPass filter, @Nullable Clipping clipping) {
    this(model, new KalmanPredictions(model, filter), clipping);
  }

  ModelCheck(Model model, Predictions predictions, @Nullable Clipping clipping) {
    this.model = model;
    this.predictions = predictions;
    inputs = model.inputs().size();
    faults =
        model.sensors().stream()
            .map(sensor -> new ReadingFaults(model, sensor))
            .toArray(ReadingFaults[]::new);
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

  /** Takes in the filter's last step, and the inputs' and sensors' samples that it had. */
  public void note(double seconds, double[] samples) {
    for (int j = 0; j < latest.length; j++) {
      latest[j] = predictions.score(j);
      if (Double.isFinite(latest[j])) {
        innovations[j].add(latest[j]);
      }
      faults[j].add(seconds, samples[inputs + j], predictions.innovation(j), latest[j]);
    }
  }

  ReadingFaults faultsOf(int sensor) {
    return faults[sensor];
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
    return IntStream.range(0, innovations.length).mapToObj(this::verdict).toList();
  }

  private SensorVerdict verdict(int j) {
    Sensor sensor = model.sensors().get(j);
    String excuse = excuses.get(j);
    if (excuse != null) {
      return SensorVerdict.unchecked(sensor, excuse);
    }
    List<String> causes = causes(j);
    SensorVerdict verdict =
        causes.isEmpty()
            ? byInnovations(j)
            : new SensorVerdict(sensor.name(), SensorVerdict.Grade.MISFITS, causes);
    List<String> findings = new ArrayList<>(verdict.findings());
    findings.addAll(faults[j].remarks(verdict.grade() == SensorVerdict.Grade.FITS));
    return new SensorVerdict(sensor.name(), verdict.grade(), findings);
  }

  private SensorVerdict byInnovations(int j) {
    Sensor sensor = model.sensors().get(j);
    if (predictions.brokeDown()) {
      return new SensorVerdict(
          sensor.name(),
          SensorVerdict.Grade.MISFITS,
          List.of(
              "on these samples the model's arithmetic overflows or leaves a function's domain"));
    }
    if (faults[j].allowsForCreeping()) {
      return SensorVerdict.unchecked(
          sensor,
          "the signal creeps through the steps of the readings, and noise_sd was raised for that,"
              + " so the prediction errors are no test of it");
    }
    SensorVerdict verdict = SensorVerdict.of(sensor, innovations[j], predictions.areWhite());
    return isOnChange() && verdict.grade() != SensorVerdict.Grade.FITS
        ? SensorVerdict.unchecked(
            sensor,
            "with --on-change each reading is fed again at every tick, so the prediction errors are"
                + " no test of the model, and the sd is too small while a reading is held")
        : verdict;
  }

  /** What is wrong with a sensor's readings, as opposed to the model's noises. */
  private List<String> causes(int j) {
    if (excuses.containsKey(j)) {
      return List.of();
    }
    List<String> causes = faults[j].causes(isOnChange());
    if (causes.isEmpty()
        && !predictions.brokeDown()
        && byInnovations(j).grade().compareTo(SensorVerdict.Grade.CAUTIOUS) >= 0) {
      return faults[j].explanations();
    }
    return causes;
  }

  private boolean hasCauses() {
    return IntStream.range(0, faults.length).anyMatch(j -> !causes(j).isEmpty());
  }

  private boolean isOnChange() {
    return clipping != null && clipping.sawRepeats();
  }

  private String headline() {
    return breaches().isEmpty() && hasCauses()
        ? "The model does not allow for some of this log's readings, so do not trust its sd until"
            + " it does."
        : grade().headline();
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
        .orElse(SensorVerdict.Grade.UNCHECKED);
  }

  /** Returns the verdict in a few lines, which end with the advice if the model is at fault. */
  public List<String> lines(String advice) {
    List<String> lines = new ArrayList<>(List.of(headline()));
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
        headline(),
        String.join(". ", findings()) + "." + (isAtFault() ? " " + advice : ""));
  }

  /** A breach or a fault of the readings has its own cure, which no tuning replaces. */
  private boolean isAtFault() {
    return breaches().isEmpty()
        && !hasCauses()
        && grade().compareTo(SensorVerdict.Grade.CAUTIOUS) >= 0;
  }

  private List<String> findings() {
    List<String> findings = breaches();
    boolean breached = !findings.isEmpty();
    if (faults.length == 0) {
      findings.add(
          "it has no sensor whose samples could test it; score it against known values with"
              + " --reference");
    }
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
