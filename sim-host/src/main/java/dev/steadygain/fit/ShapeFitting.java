package dev.steadygain.fit;

import static dev.steadygain.fit.ShapeParameters.NOISE;
import static dev.steadygain.fit.ShapeParameters.NOISE_SD;

import dev.steadygain.expression.NumberText;
import dev.steadygain.model.ModelFile;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Makes a model file from one column of a log, and says what went into it. */
final class ShapeFitting {
  /** The share of the mean square error that a parameter must save to be worth having. */
  private static final double WORTH = 0.03;

  private static final int TUNED_ROWS = 8192;

  private record Tuned(ShapeFit shape, ReferenceFit tuning) {
    double price() {
      return tuning.cost() + WORTH * tuning.estimates().size();
    }
  }

  private final Samples rows;
  private final Signal signal;
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Takes the log's rows, and the signal in them. */
  ShapeFitting(Samples rows, Signal signal) {
    this.rows = rows;
    this.signal = signal;
  }

  /**
   * Fits a shape, or the best of them if none is named.
   *
   * @param references the state that each of the rows' references is for
   */
  FitResult run(
      @Nullable ModelShape named,
      List<String> references,
      String logName,
      SearchProgress progress) {
    ShapeChoice choice = ShapeSearch.of(signal, named, references.contains("speed"), progress);
    List<ParameterEstimate> estimates = choice.estimates(choice.best());
    double logLikelihood = choice.best().likelihood().at(choice.best().fit().values());
    ReferenceFit tuning = null;
    if (references.isEmpty()) {
      explain(choice, named);
    } else {
      progress.stage(
          "Tuning to the reference",
          choice.rivals().stream()
              .mapToInt(rival -> SearchProgress.toExplore(rival.fit().fit().dials().size()))
              .sum());
      Tuned best = tune(choice, references);
      tuning = best.tuning();
      choice = new ShapeChoice(best.shape(), choice.rivals(), choice.untried(), choice.stride());
      estimates = tuning.estimates();
      logLikelihood = ofRows(best.shape(), estimates).at(Map.of());
      warnings.addAll(tuning.warnings());
    }
    ShapeFile file = fileOf(choice.best());
    notes.addAll(0, file.keys().stream().map(key -> key.note(file.sensor())).toList());
    String subject = "Shape " + file.structure().label() + ": " + file.structure().description();
    Samples fitted = choice.best().fit().likelihood().samples();
    int used = fitted.rows() < choice.best().file().signal().count() ? fitted.rows() : rows.rows();
    String text =
        file.text(estimates, subject + ".\n" + FitResult.origin(logName, used, logLikelihood));
    return new FitResult(
        subject,
        choice,
        ModelFile.parse("the fitted model", text),
        estimates,
        logLikelihood,
        used,
        1,
        notes,
        warnings,
        tuning);
  }

  /** A shape may have been fitted to a thinned signal, but its file is for the whole. */
  private ShapeFile fileOf(ShapeFit shape) {
    return new ShapeFile(shape.structure(), signal);
  }

  private Likelihood ofRows(ShapeFit shape, List<ParameterEstimate> estimates) {
    return new Likelihood(
        ModelFile.parse(shape.structure().label(), fileOf(shape).text(estimates, "")),
        Map.of(),
        rows,
        1,
        shape.fit().likelihood().progress());
  }

  private Tuned tune(ShapeChoice choice, List<String> references) {
    List<Tuned> all =
        choice.rivals().parallelStream()
            .map(ShapeChoice.Rival::fit)
            .map(
                shape -> {
                  List<ParameterEstimate> start = choice.estimates(shape);
                  return new Tuned(
                      shape,
                      ReferenceFit.of(
                          ofRows(shape, start),
                          references,
                          fileOf(shape).parameters().dials(),
                          List.of(Fit.values(start)),
                          TUNED_ROWS));
                })
            .sorted(Comparator.comparingDouble(Tuned::price))
            .toList();
    if (all.size() > 1) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Chose %s, because it comes nearest to the reference for its number of parameters."
                  + " The next is %s, with %.2f times its error.",
              all.get(0).shape().structure().label(),
              all.get(1).shape().structure().label(),
              Math.exp((all.get(1).tuning().cost() - all.get(0).tuning().cost()) / 2)));
    }
    return all.get(0);
  }

  private void explain(ShapeChoice choice, @Nullable ModelShape named) {
    ShapeFit best = choice.best();
    Set<String> explained = new HashSet<>();
    if (named == null) {
      notes.add(choice.reason());
    }
    if (explainSensorNoise(choice, named != null)) {
      explained.addAll(List.of(NOISE_SD, ShapeParameters.WHITE_SHARE));
    }
    if (best.structure().bursts()) {
      explainSteps(best);
      explained.addAll(ShapeParameters.OF_REGIMES);
      explained.add(NOISE);
    }
    MainsHum hum = best.structure().hum();
    if (hum != null) {
      explainHum(best, hum);
      hum.harmonics().forEach(harmonic -> explained.add(ShapeParameters.hum(harmonic)));
    }
    ParameterEstimate noise = best.fit().estimate(NOISE);
    if (noise.isNothing() && explained.add(NOISE)) {
      warnings.add(
          noise.warning()
              + " The signal kept too steady to show how it wanders, so the filter will be slow to"
              + " follow a change. Record the signal moving, or raise noise by hand.");
    }
    warnings.addAll(best.fit().warnings(explained));
    if (named != null
        && !best.structure().bursts()
        && !explained.contains(NOISE_SD)
        && best.hasOutliers()) {
      warnings.add(
          "Some samples lie far further from their predictions than the rest, as steps and glitches"
              + " do, and this shape takes them for noise. Leave out --shape to allow for them.");
    }
  }

  /** Returns whether there was anything to say. */
  private boolean explainSensorNoise(ShapeChoice choice, boolean named) {
    ShapeFit best = choice.best();
    ParameterEstimate noiseSd = best.fit().estimate(NOISE_SD);
    if (choice.stride() > 1) {
      notes.add(
          "The signal creeps: a reading lasts for about "
              + signal.survey().dwell()
              + " samples, and so does its rounding error. So the fit took one sample in "
              + choice.stride()
              + ", and noise_sd is raised to let that many count as one.");
    } else if (best.structure().hum() != null) {
      return false;
    } else if (best.noiseShare() < ShapeFit.NO_NOISE
        || (noiseSd.isNothing() && noiseSd.value() > signal.resolution())) {
      warnings.add(
          VanishedNoise.warning(
              NOISE_SD,
              signal.unwrapped(),
              signal.survey().resolution(),
              named,
              best.structure().bursts()));
    } else if (noiseSd.isNothing()) {
      notes.add(
          "noise_sd fits to nothing, because rounding explains all the scatter"
              + (signal.survey().repeats() > VanishedNoise.MANY_REPEATS
                  ? ": a value is repeated until the signal has moved a step"
                  : "")
              + ". With resolution, a sample's noise is held at "
              + NumberText.brief(signal.resolution() / Math.sqrt(12))
              + " or more. A finer sensor would show more.");
    } else if (best.structure().smoothed()) {
      notes.add(
          "Taken as white, the sensor's noise fits to nothing, most likely because the sensor"
              + " already smooths. The state lingering is the error that it carries from sample to"
              + " sample. If changes that last about "
              + NumberText.brief(best.fit().value(ShapeParameters.SMOOTHING))
              + " s are the signal itself, name a --shape.");
    } else {
      return false;
    }
    return true;
  }

  private void explainSteps(ShapeFit best) {
    Fit fit = best.fit();
    double span = signal.scales().span();
    notes.add(
        (fit.value(ShapeParameters.BURST_INTERVAL) > 1.5 * span
                ? "Steps are too rare in this log to be measured; the model has bursts so that the"
                    + " filter follows one when it comes."
                : "The level rests between steps or spells of fast movement, so the model has"
                    + " bursts.")
            + (best.structure().glitches()
                ? " About one sample in "
                    + NumberText.rounded(
                        1 / fit.value(ShapeParameters.GLITCH_SHARE), 2, RoundingMode.HALF_EVEN)
                    + " strays by itself, so it has glitches."
                : " No glitches show, so it has none."));
  }

  private void explainHum(ShapeFit best, MainsHum hum) {
    double frequency = best.fit().value(ShapeParameters.FREQUENCY);
    Spectrum spectrum = new Spectrum(signal);
    StringJoiner lines =
        new StringJoiner(", ", "The filter takes out mains hum with an amplitude of ", ".");
    for (MainsHum.Harmonic harmonic : hum.harmonics()) {
      double line = harmonic.order() * frequency;
      lines.add(
          NumberText.rounded(harmonic.amplitude(), 2, RoundingMode.HALF_EVEN)
              + " at "
              + NumberText.brief(line)
              + " Hz"
              + (line > spectrum.rate() / 2
                  ? " (folded to " + NumberText.brief(spectrum.folded(line)) + ")"
                  : ""));
    }
    notes.add(lines.toString());
    if (hum.harmonics().stream()
        .noneMatch(harmonic -> spectrum.hasLine(harmonic.order() * frequency))) {
      warnings.add(
          "No hum stands out of the noise in this log. Check its rate, or leave out --shape.");
    }
  }
}
