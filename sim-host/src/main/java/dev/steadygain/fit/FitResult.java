package dev.steadygain.fit;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a fit came to.
 *
 * @param subject what was fitted, in a phrase
 * @param shapes null for a user's own model
 * @param file the model file to write
 * @param substeps Runge-Kutta steps a tick that its likelihood needs
 * @param notes what was found and what was done about it, as sentences
 * @param tuning null unless there was a reference
 */
record FitResult(
    String subject,
    @Nullable ShapeChoice shapes,
    ModelFile file,
    List<ParameterEstimate> estimates,
    double logLikelihood,
    int rows,
    int substeps,
    List<String> notes,
    List<String> warnings,
    @Nullable ReferenceFit tuning) {
  /** Returns the first line of a file's comment. */
  static String origin(String logName, int rows, double logLikelihood) {
    return String.format(
        Locale.ROOT,
        "%s%s: %,d rows, log-likelihood %.2f; +/- is one standard error.",
        ModelEdit.NOTE_START,
        logName,
        rows,
        logLikelihood);
  }

  Model model() {
    return file.model();
  }

  /** Returns the shapes that were compared, the chosen one among them; else none. */
  List<ShapeChoice.Rival> rivals() {
    return shapes == null || shapes.rivals().size() < 2 ? List.of() : shapes.rivals();
  }

  /** Returns what to do about a model that still does not fit. */
  String advice() {
    if (tuning != null) {
      return "The values were tuned to the reference, not to predict the samples: judge them by the"
          + " error on the part held back.";
    }
    if (shapes == null) {
      return "Free more parameters, or add to the model what it lacks.";
    }
    return rivals().isEmpty()
        ? "Leave out --shape to compare all the shapes, or write a model of your own for --model."
        : "No ready-made shape describes this signal fully. This one may still smooth it well; for"
            + " bounds that hold, write a model of your own for --model.";
  }
}
