package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.TextFile;
import dev.steadygain.document.TomlDocument;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A parsed model file, which gives a model for any values of its parameters. */
public record ModelFile(String text, Section root) {
  public static final int MAX_BYTES = 1 << 20;
  private static final String RATE = "rate";

  public static ModelFile read(Path file) {
    return parse(file.toString(), TextFile.read(file, MAX_BYTES));
  }

  /** Parses text; the name stands in messages. */
  public static ModelFile parse(String name, String text) {
    if (text.length() > MAX_BYTES) {
      throw new InputException(
          name
              + " is larger than a model file's limit of 1 MB. Check that it is the file you"
              + " meant.");
    }
    String normal = TextFile.normalise(text);
    Section root = TomlDocument.parse(name, normal);
    if (root.has("steadygain_gains")) {
      throw new InputException(
          name + " is a gains file. Give the model file that it was designed from.");
    }
    root.allowOnly(List.of(RATE, "parameters", "state", "sensor", "input", "filter", "adc", "dac"));
    return new ModelFile(normal, root);
  }

  /** Returns the parameters' values, some of them overridden. */
  public Map<String, Double> parameters(Map<String, Double> overrides) {
    Map<String, Double> own = new LinkedHashMap<>(overrides);
    if (!root.section("parameters").has(RATE)) {
      own.remove(RATE);
    }
    return Parameters.resolve(root, own);
  }

  public Model model() {
    return model(Map.of());
  }

  /** Returns the model with some parameters, or the rate, overridden. */
  public Model model(Map<String, Double> overrides) {
    Map<String, Expression> values = new LinkedHashMap<>();
    parameters(overrides).forEach((name, value) -> values.put(name, Expression.of(value)));
    SectionReader fields = new SectionReader(root, values, ExpressionParser.Syntax.TYPED);
    Double rate = values.containsKey(RATE) ? null : overrides.get(RATE);
    if (rate == null && !root.has(RATE)) {
      throw root.error(
          RATE, "is missing. Start the file with the samples a second, as in rate = 100.");
    }
    double chosen = rate == null ? fields.number(RATE) : rate;
    // A gyro's state may well be called rate, and then the name is its own.
    if (!ModelReader.namedTables(root, "state").has(RATE)
        && !ModelReader.namedTables(root, "input").has(RATE)) {
      values.putIfAbsent(RATE, Expression.of(chosen));
    }
    return ModelReader.read(new SectionReader(root, values, ExpressionParser.Syntax.TYPED), chosen);
  }
}
