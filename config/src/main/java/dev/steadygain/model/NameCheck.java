package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.expression.Functions;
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
    for (String kind : List.of("parameters", "define", "state", "field", "input")) {
      Section table = root.section(kind);
      for (String name : table.keys()) {
        checkSpelling(table, name, false);
        claim(variables, table, name, name, kind + "." + name);
      }
    }
    Section fields = root.section("field");
    for (String name : fields.keys()) {
      for (String ending : Field.SUMMARIES) {
        String owner = "a summary of field." + name;
        claim(variables, fields, name, name + ending, owner);
        claim(columns, fields, name, name + ending, owner);
        claim(columns, fields, name, name + ending + "_sd", owner);
      }
    }
    for (String kind : List.of("state", "output", "input", "sensor")) {
      Section table = root.section(kind);
      for (String name : table.keys()) {
        boolean sensor = kind.equals("sensor");
        checkSpelling(table, name, sensor);
        if (kind.equals("state") || kind.equals("output")) {
          claim(columns, table, name, name + "_sd", "the column for the error of " + name);
        }
        boolean raw =
            sensor && (root.section("state").has(name) || root.section("output").has(name));
        claim(columns, table, name, raw ? name + "_raw" : name, kind + "." + name);
      }
    }
    for (String kind : List.of("parameters", "define")) {
      if (root.section(kind).has(Channel.VOLTS)) {
        throw root.section(kind)
            .error(Channel.VOLTS, "has the name of the ADC's reading. Choose another.");
      }
    }
    if (root.section("output").has("pi")) {
      throw root.section("output").error("pi", "has the name of the constant. Choose another.");
    }
    for (String name : root.section("source").keys()) {
      checkSpelling(root.section("source"), name, true);
    }
    Section tables = root.section("table");
    for (String name : tables.keys()) {
      checkSpelling(tables, name, false);
      if (Functions.isTaken(name)) {
        throw tables.error(name, "has the name of a function. Choose another.");
      }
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
