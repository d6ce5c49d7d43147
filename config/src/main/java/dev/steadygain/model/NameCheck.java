package dev.steadygain.model;

import dev.steadygain.document.Section;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks that names can stand in expressions, columns and topics, and that none is used twice. */
final class NameCheck {
  private static final int MAX_LENGTH = 64;

  private NameCheck() {}

  static void check(Section root) {
    Map<String, String> variables =
        new HashMap<>(Map.of(Model.TIME, "the time", "pi", "the constant"));
    Map<String, String> columns =
        new HashMap<>(Map.of("time", "a column of the output", "status", "a column of the output"));
    Section states = root.section("state");
    for (String kind : List.of("parameters", "state", "input", "sensor")) {
      Section table = root.section(kind);
      for (String name : table.keys()) {
        boolean sensor = kind.equals("sensor");
        checkSpelling(table, name, sensor);
        if (!sensor) {
          claim(variables, table, name, name, kind + "." + name);
        }
        if (kind.equals("state")) {
          claim(columns, table, name, name + "_sd", "the column for the error of " + name);
        }
        if (!kind.equals("parameters")) {
          claim(
              columns,
              table,
              name,
              sensor && states.has(name) ? name + "_raw" : name,
              kind + "." + name);
        }
      }
    }
    if (root.section("parameters").has(Channel.VOLTS)) {
      throw root.section("parameters")
          .error(Channel.VOLTS, "has the name of the ADC's reading. Choose another.");
    }
  }

  /** A name that never stands in an expression may hold hyphens too. */
  static void checkSpelling(Section table, String name, boolean hyphens) {
    boolean valid =
        !name.isEmpty()
            && name.length() <= MAX_LENGTH
            && (Character.isLetter(name.charAt(0)) || name.charAt(0) == '_');
    for (int i = 0; valid && i < name.length(); i++) {
      char c = name.charAt(i);
      valid = Character.isLetterOrDigit(c) || c == '_' || (hyphens && c == '-');
    }
    if (!valid) {
      throw table.error(
          name,
          "is not a valid name. Use up to "
              + MAX_LENGTH
              + " letters, digits and _, starting with a letter.");
    }
  }

  private static void claim(
      Map<String, String> taken, Section table, String key, String name, String owner) {
    String earlier = taken.putIfAbsent(name, owner);
    if (earlier != null) {
      throw table.error(
          key,
          "needs the name " + name + ", which is already " + earlier + ". Choose another name.");
    }
  }
}
