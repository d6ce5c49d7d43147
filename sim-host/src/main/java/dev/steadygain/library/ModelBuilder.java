package dev.steadygain.library;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.tomlj.Toml;

/**
 * Builds a model with the tables and keys of a model file. Open a table with {@link #state}, {@link
 * #sensor}, {@link #input}, {@link #output} or {@link #table}, then fill it with {@code set}.
 */
public final class ModelBuilder {
  private final StringBuilder toml = new StringBuilder();

  ModelBuilder(double rate) {
    toml.append("rate = ").append(NumberText.exact(rate)).append('\n');
  }

  /**
   * Opens the table of a quantity to estimate.
   *
   * @param name its name in expressions
   * @return this builder
   */
  public ModelBuilder state(String name) {
    return line("[state." + quoted(name) + "]");
  }

  /**
   * Opens the table of a noisy reading.
   *
   * @param name the sensor's name
   * @return this builder
   */
  public ModelBuilder sensor(String name) {
    return line("[sensor." + quoted(name) + "]");
  }

  /**
   * Opens the table of a known signal.
   *
   * @param name its name in expressions
   * @return this builder
   */
  public ModelBuilder input(String name) {
    return line("[input." + quoted(name) + "]");
  }

  /**
   * Opens the table of a function of the states that is reported beside them.
   *
   * @param name the output's name
   * @return this builder
   */
  public ModelBuilder output(String name) {
    return line("[output." + quoted(name) + "]");
  }

  /**
   * Opens one of the other tables.
   *
   * @param name as in a model file, such as {@code parameters}, {@code filter} or {@code table.ocv}
   * @return this builder
   */
  public ModelBuilder table(String name) {
    return line("[" + path(name) + "]");
  }

  /**
   * Sets a key of the open table to a number.
   *
   * @param key as in a model file; {@code noise.wind} names a shared noise source
   * @param value the number
   * @return this builder
   */
  public ModelBuilder set(String key, double value) {
    return entry(key, NumberText.exact(value));
  }

  /**
   * Sets a key of the open table to an expression or a word.
   *
   * @param key as in a model file
   * @param value the text
   * @return this builder
   */
  public ModelBuilder set(String key, String value) {
    return entry(key, quoted(value));
  }

  /**
   * Sets a key of the open table to a range.
   *
   * @param key as in a model file
   * @param low the range's low end
   * @param high its high end
   * @return this builder
   */
  public ModelBuilder set(String key, double low, double high) {
    return set(key, new double[] {low, high});
  }

  /**
   * Sets a key of the open table to a list of numbers.
   *
   * @param key as in a model file, such as {@code missing} or a table's {@code x}
   * @param values the numbers
   * @return this builder
   */
  public ModelBuilder set(String key, double[] values) {
    return entry(
        key,
        Arrays.stream(values)
            .mapToObj(NumberText::exact)
            .collect(Collectors.joining(", ", "[", "]")));
  }

  /**
   * Checks the model.
   *
   * @return the model
   * @throws InputException if a key is unknown, missing or wrong
   */
  public SignalModel build() {
    try {
      return SignalModel.parse(toml.toString());
    } catch (InputException e) {
      // The line numbers are those of a text that the caller has never seen.
      throw new InputException(
          String.valueOf(e.getMessage()).replaceFirst("^model:\\d*:? ", ""), e);
    }
  }

  private ModelBuilder entry(String key, String value) {
    return line(path(key) + " = " + value);
  }

  private static String path(String dotted) {
    return Arrays.stream(dotted.split("\\.", 2))
        .map(ModelBuilder::quoted)
        .collect(Collectors.joining("."));
  }

  private ModelBuilder line(String text) {
    toml.append(text).append('\n');
    return this;
  }

  private static String quoted(String text) {
    return "\"" + Toml.tomlEscape(text) + "\"";
  }
}
