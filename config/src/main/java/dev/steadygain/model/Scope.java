package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.expression.Functions;
import dev.steadygain.expression.LookupTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A file's parameters, definitions and tables. They may use one another in any order, so each is
 * worked out when it is first wanted.
 */
final class Scope implements Functions.Tables {
  private static final int MAX_NAMES = 500;

  private final Section root;
  private final ExpressionParser.Syntax syntax;
  private final Map<String, TableReader.Breakpoints> tableFiles;
  private final Map<String, Expression> values;
  private final Map<String, LookupTable> tables = new HashMap<>();
  private final List<String> underWay = new ArrayList<>();

  /** Takes values that stand in place of the file's, and the points of its tables' files. */
  Scope(
      Section root,
      Map<String, Expression> given,
      ExpressionParser.Syntax syntax,
      Map<String, TableReader.Breakpoints> tableFiles) {
    for (String kind : List.of("parameters", "define")) {
      if (root.section(kind).keys().size() > MAX_NAMES) {
        throw root.error(kind, "has more than " + MAX_NAMES + " entries. Remove some.");
      }
    }
    this.root = root;
    this.values = new LinkedHashMap<>(given);
    this.syntax = syntax;
    this.tableFiles = tableFiles;
  }

  ExpressionParser.Syntax syntax() {
    return syntax;
  }

  /** Gives a name a value, unless it has one. */
  void offer(String name, double value) {
    if (!has(name)) {
      values.put(name, Expression.of(value));
    }
  }

  boolean has(String name) {
    return values.containsKey(name)
        || root.section("parameters").has(name)
        || root.section("define").has(name);
  }

  Set<String> names() {
    Set<String> names = new LinkedHashSet<>(root.section("parameters").keys());
    names.addAll(root.section("define").keys());
    names.addAll(values.keySet());
    return names;
  }

  /** Returns what a name stands for, with all parameters and definitions replaced in it. */
  Expression valueOf(String name) {
    Expression value = values.get(name);
    if (value == null) {
      boolean parameter = root.section("parameters").has(name);
      SectionReader fields = new SectionReader(root, this).in(parameter ? "parameters" : "define");
      begin(
          fields,
          name,
          name,
          parameter
              ? "Give one of them a number."
              : "Write one of them without the others, or make it a state.");
      value =
          parameter
              ? fields.expression(name, List.of())
              : fields.expanded(name, fields.parse(name, fields.section().value(name)), List.of());
      underWay.remove(name);
      values.put(name, value);
    }
    return value;
  }

  @Override
  public List<String> tableNames() {
    return root.section("table").keys();
  }

  @Override
  public LookupTable table(String name) {
    LookupTable table = tables.get(name);
    if (table == null) {
      SectionReader all = new SectionReader(root, this).in("table");
      begin(all, name, name + "()", "Write its points as numbers.");
      TableReader.Breakpoints points = tableFiles.get(name);
      points = points == null ? TableReader.listed(all.in(name)) : points;
      table = new LookupTable(name, points.x(), points.y());
      underWay.remove(name + "()");
      tables.put(name, table);
    }
    return table;
  }

  private void begin(SectionReader fields, String key, String shown, String cure) {
    int earlier = underWay.indexOf(shown);
    underWay.add(shown);
    if (earlier >= 0) {
      throw fields.error(
          key,
          "depends on itself ("
              + String.join(" -> ", underWay.subList(earlier, underWay.size()))
              + "). "
              + cure);
    }
  }

  /** Returns advice for a name that means something in the file, though not as a value; or "". */
  String misuse(String name) {
    if (root.section("state").has(name) || root.section("input").has(name)) {
      return "";
    }
    if (root.section("table").has(name)) {
      return "It is a table: write " + name + "(x). ";
    }
    if (root.section("sensor").has(name)) {
      return "It is a sensor: for its readings to stand in expressions, make it an [input]. ";
    }
    return root.section("output").has(name)
        ? "It is an output: name its value under [define], and use that name. "
        : "";
  }
}
