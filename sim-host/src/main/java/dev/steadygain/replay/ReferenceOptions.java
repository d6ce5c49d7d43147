package dev.steadygain.replay;

import dev.steadygain.error.InputException;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag {@code --reference}, as a picocli mixin. */
public final class ReferenceOptions {
  @Option(
      names = "--reference",
      paramLabel = "NAME=COLUMN",
      description =
          "Score a state or an output against a column of the log that holds its true value.")
  private List<String> choices = new ArrayList<>();

  /** The states and outputs to score. */
  public List<String> names() {
    return choices.stream().map(choice -> choice.substring(0, split(choice)).strip()).toList();
  }

  /** The column for each of them. */
  public List<String> columns() {
    return choices.stream().map(choice -> choice.substring(split(choice) + 1).strip()).toList();
  }

  /** The place of each among the model's quantities. */
  public int[] quantities(Model model) {
    List<String> known = model.quantities().stream().map(Quantity::name).toList();
    for (String name : names()) {
      if (!known.contains(name)) {
        throw new InputException(
            "--reference names "
                + name
                + ", which is no state or output of the model. They are: "
                + String.join(", ", known));
      }
    }
    return names().stream().mapToInt(known::indexOf).toArray();
  }

  private static int split(String choice) {
    int equals = choice.indexOf('=');
    if (equals < 1 || equals == choice.length() - 1) {
      throw new InputException(
          "--reference takes NAME=COLUMN: a state or an output, and the column with its true value;"
              + " not "
              + choice);
    }
    return equals;
  }
}
