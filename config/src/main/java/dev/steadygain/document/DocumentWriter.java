package dev.steadygain.document;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.LookupTable;
import dev.steadygain.expression.NumberText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes TOML, one value a line, with exact numbers. */
public final class DocumentWriter {
  private final StringBuilder out = new StringBuilder();
  private final Map<String, LookupTable> called = new LinkedHashMap<>();

  public DocumentWriter comment(String text) {
    text.lines()
        .forEach(
            line ->
                out.append(("# " + line.replaceAll("\\p{Cc}", " ")).stripTrailing()).append('\n'));
    return this;
  }

  /** Starts the table with this dotted path. */
  public DocumentWriter table(String... path) {
    StringJoiner heading = new StringJoiner(".", "\n[", "]\n");
    for (String part : path) {
      heading.add(key(part));
    }
    out.append(heading);
    return this;
  }

  /** Writes a number, text, boolean, expression, double[] or list of those. Null writes nothing. */
  public DocumentWriter put(String key, @Nullable Object value) {
    if (value != null) {
      out.append(key(key)).append(" = ").append(literal(value)).append('\n');
    }
    return this;
  }

  /**
   * Returns the tables that the expressions written so far call, without which they cannot be read.
   */
  public List<LookupTable> tablesCalled() {
    return List.copyOf(called.values());
  }

  public String text() {
    return out.toString();
  }

  private String key(String key) {
    boolean bare =
        !key.isEmpty()
            && key.chars()
                .allMatch(c -> c < 128 && (Character.isLetterOrDigit(c) || c == '_' || c == '-'));
    return bare ? key : literal(key);
  }

  private String literal(Object value) {
    if (value instanceof Expression expression) {
      for (Expression part : expression.parts()) {
        if (part instanceof Expression.Call call && call.function() instanceof LookupTable table) {
          called.putIfAbsent(table.name(), table);
        }
      }
      return literal(
          expression instanceof Expression.Constant constant
              ? (Object) constant.value()
              : expression.text());
    }
    if (value instanceof String text) {
      return '"'
          + text.replace("\\", "\\\\").replace("\"", "\\\"").replaceAll("\\p{Cc}", " ")
          + '"';
    }
    StringJoiner items = new StringJoiner(", ", "[", "]");
    if (value instanceof double[] numbers) {
      for (double number : numbers) {
        items.add(NumberText.exact(number));
      }
      return items.toString();
    }
    if (value instanceof List<?> list) {
      list.forEach(item -> items.add(literal(item)));
      return items.toString();
    }
    return value instanceof Number number
        ? NumberText.exact(number.doubleValue())
        : value.toString();
  }
}
