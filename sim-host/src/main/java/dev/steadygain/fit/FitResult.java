package dev.steadygain.fit;

import dev.steadygain.model.Model;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a fit came to.
 *
 * @param shape null for a user's own model
 * @param rivals the shapes that were compared, the chosen one among them; else empty
 * @param modelText the model file to write
 */
record FitResult(Fit fit, @Nullable ModelShape shape, List<ShapeFit> rivals, String modelText) {
  static FitResult ofModel(Fit fit, String logName) {
    Map<String, Double> values = new LinkedHashMap<>(fit.likelihood().fixed());
    values.putAll(fit.values());
    StringBuilder note = new StringBuilder(origin(fit, logName));
    fit.estimates()
        .forEach(
            estimate ->
                note.append(
                    "\n  "
                        + estimate.name()
                        + " = "
                        + estimate.valueText()
                        + " "
                        + (estimate.doubt() == null ? "" : "is ")
                        + estimate.accuracy()));
    return new FitResult(
        fit, null, List.of(), ModelEdit.text(fit.likelihood().file(), values, note.toString()));
  }

  static FitResult ofShapes(List<ShapeFit> fits, String logName) {
    ShapeFit best = ShapeFit.best(fits);
    String heading =
        "Shape "
            + best.shape().word()
            + ": "
            + best.shape().description
            + ".\n"
            + origin(best.fit(), logName);
    return new FitResult(
        best.fit(),
        best.shape(),
        fits.size() > 1 ? fits : List.of(),
        best.file().text(best.fit().estimates(), heading));
  }

  private static String origin(Fit fit, String logName) {
    return String.format(
        Locale.ROOT,
        "%s%s: %,d rows, log-likelihood %.2f; +/- is one standard error.",
        ModelEdit.NOTE_START,
        logName,
        fit.likelihood().samples().rows(),
        fit.logLikelihood());
  }

  Model model() {
    return fit.likelihood().model(fit.values());
  }

  /** Returns what was fitted, in a phrase. */
  String subject() {
    return shape == null
        ? "Model " + fit.likelihood().file().root().file()
        : "Shape " + shape.word() + ": " + shape.description;
  }

  /** Returns what to do about a model that still does not fit. */
  String advice() {
    if (shape == null) {
      return "Free more parameters, or add to the model what it lacks.";
    }
    return rivals.isEmpty()
        ? "Leave out --shape to compare all the shapes, or write a model of your own for --model."
        : "No ready-made shape describes this signal fully. This one may still smooth it well; for"
            + " bounds that hold, write a model of your own for --model.";
  }
}
