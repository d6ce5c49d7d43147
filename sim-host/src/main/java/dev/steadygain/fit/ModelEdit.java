package dev.steadygain.fit;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.document.Section;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.ModelFile;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts new values into a user's model file, and leaves its layout and comments as they are. */
final class ModelEdit {
  static final String NOTE_START = "Fitted by steadygain fit to ";

  private static final String VALUE =
      "(?s:\"\"\".*?\"\"\"|'''.*?''')|\"[^\"\n]*\"|'[^'\n]*'|[^\\s,}#]+";

  /** The note of an earlier fit, whose further lines are indented. */
  private static final Pattern NOTE =
      Pattern.compile("(?m)^# " + NOTE_START + ".*+(?:\n#   .*+)*+\n?");

  /** What a shape's file says of the old value, at the end of its line. */
  private static final Pattern ACCURACY =
      Pattern.compile(
          "\\A(#[^;\\n"
              + "]*+); (?:\\+/- [-.e\\d]+|not determined by the log|tuned to the reference)(?=\\n"
              + ")");

  private ModelEdit() {}

  /** Returns the text with these parameters, or the rate, replaced, and a note at its end. */
  static String text(ModelFile file, Map<String, Double> values, String note) {
    ModelFile edited = file;
    for (Map.Entry<String, Double> value : values.entrySet()) {
      edited = replace(edited, value.getKey(), value.getValue());
    }
    return NOTE.matcher(edited.text()).replaceAll("").stripTrailing()
        + "\n\n"
        + new DocumentWriter().comment(note).text();
  }

  private static ModelFile replace(ModelFile file, String name, double value) {
    Section table = owner(file, name);
    String text = file.text();
    String number = NumberText.rounded(value, 15, RoundingMode.HALF_EVEN);
    number = Double.parseDouble(number) == value ? number : NumberText.exact(value);
    if (!table.has(name)) {
      return ModelFile.parse(table.file(), name + " = " + number + "\n" + text);
    }
    int lineStart = 0;
    for (int line = 1; line < table.lineOf(name); line++) {
      lineStart = text.indexOf('\n', lineStart) + 1;
    }
    Matcher entry =
        Pattern.compile(
                "(?<![^\\s{,.])([\"']?)"
                    + Pattern.quote(name)
                    + "\\1[ \t]*=[ \t]*("
                    + VALUE
                    + ")( *)(#?)")
            .matcher(text);
    if (entry.find(lineStart)) {
      // A comment after the value keeps its column where there is room.
      int room = entry.end(3) - entry.start(2) - number.length();
      String gap =
          entry.group(4).isEmpty()
              ? entry.group(3)
              : " "
                  .repeat(
                      entry.group(3).length() > 2 ? Math.max(1, room) : entry.group(3).length());
      ModelFile edited =
          ModelFile.parse(
              table.file(),
              text.substring(0, entry.start(2))
                  + number
                  + gap
                  + ACCURACY.matcher(text.substring(entry.end(3))).replaceFirst("$1"));
      if (owner(edited, name).value(name) instanceof Double written && written == value) {
        return edited;
      }
    }
    throw table.error(
        name,
        "cannot be given its new value. Write it on a line of its own, as in " + name + " = 1.0.");
  }

  /** Returns the file with a line under a sensor's heading, or null if it has no such heading. */
  static @Nullable ModelFile withKey(ModelFile file, String sensor, String line) {
    Matcher heading =
        Pattern.compile(
                "(?m)^[ \t]*\\[[ \t]*sensor[ \t]*\\.[ \t]*([\"']?)"
                    + Pattern.quote(sensor)
                    + "\\1[ \t]*].*\n")
            .matcher(file.text());
    if (!heading.find()) {
      return null;
    }
    StringBuilder text = new StringBuilder(file.text()).insert(heading.end(), line);
    return ModelFile.parse(file.root().file(), text.toString());
  }

  /** Returns the text with its tables' files named as they are seen from another folder. */
  static String movedTo(Path folder, ModelFile file) {
    String text = file.text();
    Section tables = file.root().section("table");
    for (String name : tables.keys()) {
      String given = tables.section(name).optionalText("file");
      if (given != null && !Path.of(given).isAbsolute()) {
        Path points =
            Path.of(file.root().file()).resolveSibling(given).toAbsolutePath().normalize();
        String moved = folder.toAbsolutePath().normalize().relativize(points).toString();
        String entry = new DocumentWriter().put("file", moved).text().strip();
        text =
            moved.equals(given)
                ? text
                : text.replaceAll(
                    "\\bfile[ \t]*=[ \t]*([\"'])" + Pattern.quote(given) + "\\1",
                    Matcher.quoteReplacement(entry));
      }
    }
    return text;
  }

  private static Section owner(ModelFile file, String name) {
    Section parameters = file.root().section("parameters");
    return parameters.has(name) ? parameters : file.root();
  }
}
