package dev.steadygain.field;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Hoisting;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * An expression for each field, evaluated at every node. Its parts in the coordinates alone are
 * tabulated once, and those in the inputs and the time alone are worked out once a pass.
 */
public final class NodeFunction {
  private final FieldValues values;
  private final int fields;
  private final boolean usesFields;
  private final double[][] tables;
  private final VectorFunction signals;
  private final double[] signalValues;
  private final Kernel kernel;
  private final int cost;

  /** The parts in the inputs and the time, the tables' entries, and the fields. */
  private final double[] arguments;

  private final double[] results;

  /** The expressions' values, as cells. */
  final double[][] cells;

  private boolean evaluated;

  public NodeFunction(Model model, List<Expression> expressions, FieldValues values) {
    this.values = values;
    fields = expressions.size();
    Hoisting inTime = new Hoisting("$signal", model.variables());
    Hoisting inSpace = new Hoisting("$table", values.grid.coordinates());
    List<Expression> rests = new ArrayList<>();
    boolean anyField = false;
    for (Expression expression : expressions) {
      rests.add(inSpace.from(inTime.from(expression)));
      anyField |= expression.usesAny(model.fieldNames());
    }
    usesFields = anyField;
    signals = new VectorFunction(inTime.parts(), model.variables());
    signalValues = new double[inTime.names().size()];
    tables = tabulate(inSpace.parts());
    List<String> names = inTime.names();
    names.addAll(inSpace.names());
    names.addAll(model.fieldNames());
    Program program = new Program();
    for (int f = 0; f < fields; f++) {
      program.store(f, program.evaluate(rests.get(f), name -> program.input(names.indexOf(name))));
    }
    kernel = program.compile();
    cost = program.cost();
    arguments = new double[names.size()];
    results = new double[fields];
    cells = new double[fields][values.cells[0].length];
  }

  private double[][] tabulate(List<Expression> parts) {
    FieldGrid grid = values.grid;
    VectorFunction function = new VectorFunction(parts, FieldGrid.COORDINATES);
    double[][] entries = new double[parts.size()][values.cells[0].length];
    double[] atNode = new double[parts.size()];
    for (int node = 0; node < grid.nodes(); node++) {
      function.evaluate(new double[] {grid.coordinate(node, 0), grid.coordinate(node, 1)}, atNode);
      for (int k = 0; k < atNode.length; k++) {
        entries[k][values.cell(node)] = atNode[k];
      }
    }
    return entries;
  }

  /** Returns the additions and multiplications at a node. */
  int cost() {
    return cost;
  }

  /** Evaluates at a point of inputs and time, unless the last values still hold. */
  public void evaluate(double[] point) {
    signals.evaluate(point, signalValues);
    boolean same = evaluated && !usesFields;
    for (int k = 0; k < signalValues.length; k++) {
      same &=
          Double.doubleToRawLongBits(arguments[k]) == Double.doubleToRawLongBits(signalValues[k]);
      arguments[k] = signalValues[k];
    }
    evaluated = true;
    for (int row = 0; !same && row < values.grid.rows(); row++) {
      int start = values.first + row * values.stride;
      evaluate(start, start + values.grid.columns());
    }
  }

  private void evaluate(int start, int end) {
    int firstTable = signalValues.length;
    int firstField = firstTable + tables.length;
    if (fields == 1 && tables.length == 1) {
      // A heater's shape, say. The loops below would take most of such a tick.
      double[] table = tables[0];
      double[] own = values.cells[0];
      double[] into = cells[0];
      for (int cell = start; cell < end; cell++) {
        arguments[firstTable] = table[cell];
        arguments[firstField] = own[cell];
        kernel.run(arguments, results);
        into[cell] = results[0];
      }
      return;
    }
    for (int cell = start; cell < end; cell++) {
      for (int k = 0; k < tables.length; k++) {
        arguments[firstTable + k] = tables[k][cell];
      }
      for (int f = 0; f < fields; f++) {
        arguments[firstField + f] = values.cells[f][cell];
      }
      kernel.run(arguments, results);
      for (int f = 0; f < fields; f++) {
        cells[f][cell] = results[f];
      }
    }
  }

  /** Sets a field's nodes to the values last evaluated. */
  public void copyInto(int field) {
    System.arraycopy(cells[field], 0, values.cells[field], 0, cells[field].length);
  }
}
