package dev.steadygain.fit;

import dev.steadygain.document.Section;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.Sensor;
import dev.steadygain.readings.ReadingSurvey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Fits a user's own model to a log, with the keys that its readings call for. */
final class ModelFitting {
  private final Map<String, Double> overrides;
  private final List<String> free;
  private final Samples samples;
  private final List<ReadingSurvey> surveys;
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private ModelFile file;

  /** Takes a survey of each sensor's readings. */
  ModelFitting(
      ModelFile file,
      Map<String, Double> overrides,
      List<String> free,
      Samples samples,
      List<ReadingSurvey> surveys) {
    this.file = file;
    this.overrides = overrides;
    this.free = free;
    this.samples = samples;
    this.surveys = surveys;
  }

  /**
   * Fits the free parameters.
   *
   * @param references the state or output that each of the samples' references is for
   */
  FitResult run(
      List<String> references, boolean onChange, String logName, SearchProgress progress) {
    addKeys(onChange);
    ModelFit search =
        new ModelFit(
            file,
            overrides,
            free,
            samples,
            surveys.stream().mapToDouble(ReadingSurvey::resolution).toArray(),
            progress);
    Fit fit = surveys.isEmpty() ? null : search.likeliest();
    Likelihood likelihood = fit == null ? search.likelihood() : fit.likelihood();
    ReferenceFit tuning = null;
    List<ParameterEstimate> estimates;
    if (fit != null && references.isEmpty()) {
      estimates = fit.estimates().subList(0, free.size());
      explain(fit, search);
    } else {
      progress.stage("Tuning to the reference", 3 * SearchProgress.toExplore(free.size()));
      List<Map<String, Double>> starts =
          fit == null
              ? List.of(search.guesses())
              : List.of(Fit.values(fit.estimates().subList(0, free.size())), search.guesses());
      tuning = ReferenceFit.of(likelihood, references, search.dials(), starts, Samples.MAX_ROWS);
      estimates = tuning.estimates();
      warnings.addAll(tuning.warnings());
    }
    Map<String, Double> values = new LinkedHashMap<>(overrides);
    values.putAll(Fit.values(estimates));
    double logLikelihood = likelihood.at(values);
    StringBuilder note =
        new StringBuilder(FitResult.origin(logName, samples.rows(), logLikelihood));
    for (ParameterEstimate estimate : estimates) {
      note.append(
          "\n  "
              + estimate.name()
              + " = "
              + estimate.valueText()
              + " "
              + (estimate.accuracy().startsWith("+") ? "" : "is ")
              + estimate.accuracy());
    }
    String name = file.root().file();
    return new FitResult(
        "Model " + name,
        null,
        ModelFile.parse(name, ModelEdit.text(file, values, note.toString())),
        estimates,
        logLikelihood,
        samples.rows(),
        likelihood.substeps(),
        notes,
        warnings,
        tuning);
  }

  /** A key that the user wrote stands, and a sensor with a rule of its own is left to that. */
  private void addKeys(boolean onChange) {
    List<Sensor> sensors = file.model(overrides).sensors();
    for (int j = 0; j < sensors.size(); j++) {
      String sensor = sensors.get(j).name();
      Section table = file.root().section("sensor").section(sensor);
      for (SensorKeys.Key key : SensorKeys.screening(surveys.get(j), onChange)) {
        if (table.has(key.name()) || table.has("valid")) {
          continue;
        }
        ModelFile edited = ModelEdit.withKey(file, sensor, key.line());
        if (edited == null) {
          warnings.add(
              sensor
                  + ": "
                  + key.finding()
                  + ". Give it "
                  + key.name()
                  + " = "
                  + key.value()
                  + ", and fit again.");
        } else {
          file = edited;
          notes.add(key.note(sensor));
        }
      }
      SensorKeys.Key period = SensorKeys.period(surveys.get(j).period());
      if (surveys.get(j).period() > 0 && sensors.get(j).period() == 0) {
        warnings.add(
            sensor
                + ": "
                + period.finding()
                + ". Give the state that it reads period = "
                + period.value()
                + ", and fit again.");
      }
    }
  }

  private void explain(Fit fit, ModelFit search) {
    Set<String> explained = new HashSet<>();
    List<ParameterEstimate> factors = fit.estimates().subList(free.size(), fit.estimates().size());
    if (!factors.isEmpty()) {
      notes.add(NoiseFactors.note(factors));
      factors.forEach(factor -> explained.add(factor.name()));
    }
    int firstSensor = samples.channels() - surveys.size();
    for (int j = 0; j < surveys.size(); j++) {
      int channel = firstSensor + j;
      for (String name : free) {
        if (search.isNoiseOf(j, name) && fit.estimate(name).isNothing() && explained.add(name)) {
          double[] readings =
              IntStream.range(0, samples.rows())
                  .mapToDouble(row -> samples.value(row, channel))
                  .filter(Double::isFinite)
                  .toArray();
          warnings.add(
              VanishedNoise.warning(
                  name,
                  readings,
                  surveys.get(j).resolution(),
                  false,
                  fit.likelihood().hasRegimes()));
        }
      }
    }
    warnings.addAll(fit.warnings(explained));
  }
}
