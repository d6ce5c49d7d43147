package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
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
public final class ModelFile {
  public static final int MAX_BYTES = 1 << 20;
  private static final String RATE = "rate";
  private static final List<String> KEYS =
      List.of(
          RATE,
          "parameters",
          "define",
          "table",
          "state",
          "field",
          "sensor",
          "input",
          "output",
          "filter",
          "source",
          "adc",
          "dac");

  private final String text;
  private final Section root;
  private final Map<String, TableReader.Breakpoints> tableFiles;

  private ModelFile(String text, Section root) {
    this.text = text;
    this.root = root;
    tableFiles = TableFile.readAll(root);
  }

  public String text() {
    return text;
  }

  public Section root() {
    return root;
  }

  public static ModelFile read(Path file) {
    return parse(file.toString(), TextFile.read(file, MAX_BYTES));
  }

  /** Parses text; the name stands in messages, and a table's file is sought beside it. */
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
    root.allowOnly(KEYS);
    return new ModelFile(normal, root);
  }

  /** Returns the parameters' values in the file's order, some of them overridden. */
  public Map<String, Double> parameters(Map<String, Double> overrides) {
    return parameters(scope(overrides));
  }

  private Map<String, Double> parameters(Scope scope) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name : root.section("parameters").keys()) {
      values.put(name, scope.valueOf(name).evaluate(unused -> Double.NaN));
    }
    return values;
  }

  private Scope scope(Map<String, Double> overrides) {
    List<String> names = root.section("parameters").keys();
    Map<String, Expression> given = new LinkedHashMap<>();
    overrides.forEach(
        (name, value) -> {
          if (names.contains(name)) {
            given.put(name, Expression.of(value));
          } else if (!name.equals(RATE)) {
            String advice =
                names.isEmpty()
                    ? "Give it a [parameters] table first."
                    : Spelling.advice(name, names);
            throw new InputException(
                root.file()
                    + " has no parameter "
                    + Spelling.shown(name)
                    + ". "
                    + (root.section("define").has(name)
                        ? "Move it from [define] to [parameters]."
                        : advice));
          }
        });
    return new Scope(root, given, ExpressionParser.Syntax.TYPED, tableFiles);
  }

  public Model model() {
    return model(Map.of());
  }

  /** Returns the model with some parameters, or the rate, overridden. */
  public Model model(Map<String, Double> overrides) {
    Scope scope = scope(overrides);
    SectionReader fields = new SectionReader(root, scope);
    Double rate = parameters(scope).containsKey(RATE) ? null : overrides.get(RATE);
    if (rate == null && !root.has(RATE)) {
      throw root.error(
          RATE, "is missing. Start the file with the samples a second, as in rate = 100.");
    }
    double chosen = rate == null ? fields.number(RATE) : rate;
    // A gyro's state may well be called rate, and then the name is its own.
    if (!ModelReader.namedTables(root, "state").has(RATE)
        && !ModelReader.namedTables(root, "field").has(RATE)
        && !ModelReader.namedTables(root, "input").has(RATE)) {
      scope.offer(RATE, chosen);
    }
    return ModelReader.read(fields, chosen);
  }
}
