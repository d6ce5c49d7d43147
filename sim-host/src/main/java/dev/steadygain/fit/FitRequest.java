package dev.steadygain.fit;

import dev.steadygain.cli.options.Assignments;
import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.log.LogOptions;
import dev.steadygain.log.LogReader;
import dev.steadygain.log.LogRequest;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.Quantity;
import dev.steadygain.replay.ReferenceOptions;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what to fit, as a picocli mixin. */
final class FitRequest {
  private static final int MAX_FREE = 24;

  @Option(
      names = "--shape",
      paramLabel = "SHAPE",
      description =
          "A ready-made model: level, trend, decay, oscillator, steps or hum. Default: the best of"
              + " them.")
  private @Nullable String shape;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "A model file of your own, whose values are the first guesses.")
  private @Nullable Path modelPath;

  @Option(
      names = "--free",
      paramLabel = "NAME",
      split = ",",
      description = "The parameters of that model to fit, with commas between.")
  private List<String> free = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a parameter of that model, or its first guess.")
  private List<String> settings = List.of();

  @Option(
      names = "--rate",
      paramLabel = "RATE",
      description = "Samples a second, for a log that does not show them.")
  private @Nullable Double rate;

  @Mixin private ReferenceOptions references;

  private final Map<String, Double> overrides = new LinkedHashMap<>();
  private @Nullable ModelFile file;

  @Nullable Path modelPath() {
    return modelPath;
  }

  /** Checks the flags and the model, and returns what to ask of the log. */
  LogRequest prepare(LogOptions options) {
    if (rate != null) {
      Assignments.checkRate("--rate", rate);
    }
    overrides.putAll(Assignments.parse("--set", settings));
    if (modelPath == null) {
      if (!free.isEmpty() || !overrides.isEmpty()) {
        throw new InputException(
            "--free and --set name parameters of a model file. Give that with --model, or leave"
                + " them out to fit a ready-made shape.");
      }
      checkReferencesOf(namedShape());
      return new LogRequest(
              List.of(),
              rate == null ? OptionalDouble.empty() : OptionalDouble.of(rate),
              options,
              true)
          .withReferences(references.columns());
    }
    if (shape != null) {
      throw new InputException("--shape and --model each say what to fit. Give one of them.");
    }
    file = ModelFile.read(modelPath);
    Map<String, Double> flagged = rate == null ? Map.of() : Map.of("rate", rate);
    overrides.keySet().removeAll(flagged.keySet());
    Model model = Assignments.apply("--set", overrides, file, flagged);
    if (model.hasFields()) {
      throw new InputException(
          "fit is for models of states, and this one has a [field]. Try values with steadygain"
              + " replay --set, which checks them against the log.");
    }
    overrides.putAll(flagged);
    checkFree(file);
    checkReferences(
        model.quantities().stream().map(Quantity::name).toList(),
        modelPath + " has no state or output ");
    if (model.sensors().isEmpty() && references.names().isEmpty()) {
      throw new InputException(
          modelPath
              + " has no sensor whose samples it could predict, so no values are likelier than"
              + " others. Give the truth to tune it to, as in --reference "
              + model.quantities().get(model.quantities().size() - 1).name()
              + "=COLUMN.");
    }
    LogRequest request =
        new LogRequest(
                model.channels().stream().map(Channel::name).toList(),
                OptionalDouble.of(model.rate()),
                options,
                rate != null)
            .withReferences(references.columns());
    return model.discrete()
        ? request.onGridOnly("a model given by next moves only in whole ticks")
        : request;
  }

  private void checkReferencesOf(@Nullable ModelShape named) {
    checkReferences(
        named == null || named.hasSpeed() ? List.of("level", "speed") : List.of("level"),
        (named == null ? "A shape" : "The shape " + named.word()) + " has no state ");
  }

  private void checkReferences(List<String> known, String lack) {
    for (String name : references.names()) {
      if (!known.contains(name)) {
        throw new InputException(
            "--reference: " + lack + Spelling.shown(name) + ". " + Spelling.advice(name, known));
      }
    }
  }

  /** Returns the number of reference columns. */
  int references() {
    return references.names().size();
  }

  /** Returns the user's model with its first guesses, or null if a shape is to be fitted. */
  @Nullable Model firstGuess() {
    return file == null ? null : file.model(overrides);
  }

  private @Nullable ModelShape namedShape() {
    if (shape == null) {
      return null;
    }
    List<String> words = Arrays.stream(ModelShape.values()).map(ModelShape::word).toList();
    int index = words.indexOf(shape.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InputException(
          "There is no shape called "
              + Spelling.shown(shape)
              + ". "
              + Spelling.advice(shape, words));
    }
    return ModelShape.values()[index];
  }

  private void checkFree(ModelFile model) {
    Map<String, Double> parameters = model.parameters(overrides);
    free = free.stream().map(String::strip).filter(name -> !name.isEmpty()).distinct().toList();
    if (parameters.isEmpty()) {
      throw new InputException(
          modelPath
              + " has no [parameters] to fit. Name each unknown number there, as in wander = 0.1,"
              + " use it as in noise = \"wander\", and give --free wander.");
    }
    if (free.isEmpty()) {
      throw new InputException(
          "Say which parameters to fit, as in --free " + String.join(",", parameters.keySet()));
    }
    if (free.size() > MAX_FREE) {
      throw new InputException(
          "--free takes at most " + MAX_FREE + " parameters. Fit them in groups.");
    }
    for (String name : free) {
      Double value = parameters.get(name);
      if (value == null) {
        throw new InputException(
            modelPath
                + " has no parameter "
                + Spelling.shown(name)
                + ". "
                + Spelling.advice(name, parameters.keySet()));
      }
      if (setsRate(model, name, value)) {
        throw new InputException(
            name
                + " sets the model's rate, which must be the log's and cannot be fitted. Take it"
                + " out of --free.");
      }
    }
  }

  private boolean setsRate(ModelFile model, String name, double value) {
    Map<String, Double> nudged = new LinkedHashMap<>(overrides);
    nudged.put(name, value + 1e-9 * (value == 0 ? 1 : value));
    try {
      return model.model(nudged).rate() != model.model(overrides).rate();
    } catch (InputException atItsLimit) {
      return false;
    }
  }

  /** Fits the rows of a log that has been read to its end. */
  FitResult fit(
      LogReader log,
      Samples samples,
      SensorSurveys surveys,
      String logName,
      SearchProgress progress) {
    if (file != null) {
      return new ModelFitting(file, overrides, free, samples, surveys.all())
          .run(references.names(), surveys.isOnChange(), logName, progress);
    }
    double taken = rate != null ? rate : log.isStamped() ? log.rate() : tidy(log.measuredRate());
    if (!(taken >= 1e-9 && taken <= 1e10)) {
      throw new InputException(
          "The log's rate, "
              + NumberText.brief(taken)
              + " samples a second, is outside 1e-9 to 1e10. Check its unit, and give that with"
              + " --time-unit.");
    }
    ModelShape named = namedShape();
    int unknowns = named == ModelShape.LEVEL || named == ModelShape.TREND ? 4 : 7;
    Signal signal =
        Signal.of(
            samples,
            surveys.all().get(0),
            surveys.isOnChange(),
            log.columns().get(0),
            taken,
            unknowns);
    return new ShapeFitting(samples, signal).run(named, references.names(), logName, progress);
  }

  /** A logger whose clock is within 0.1% of a round rate, or a round period, was set to that. */
  private static double tidy(double measured) {
    for (double round : new double[] {digits(measured, 2), 1 / digits(1 / measured, 2)}) {
      if (Math.abs(round / measured - 1) < 1e-3) {
        return round;
      }
    }
    return digits(measured, 6);
  }

  private static double digits(double value, int digits) {
    return Double.parseDouble(NumberText.rounded(value, digits, RoundingMode.HALF_EVEN));
  }
}
