package dev.steadygain.field;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Boundary;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * The values of a model's fields. Each field is one array of cells: its nodes, row by row, inside a
 * frame of ghost cells that stand for the edges' conditions, so that one loop moves every node.
 */
public final class FieldValues {
  final FieldGrid grid;

  /** From a cell to the one above it; 0 on a rod. */
  final int stride;

  /** The cells from the first node to the last, with ghosts among them. */
  final int first;

  final int end;

  final double[][] cells;
  private final Model model;
  private final Side[][] sides;
  private final VectorFunction conditions;
  private final double[] edgeValues;

  /**
   * The cells along one edge.
   *
   * @param inward from a cell on the edge to its neighbour inside
   * @param leak 2h/length
   */
  private record Side(int first, int step, int count, int inward, boolean fixed, double leak) {}

  public FieldValues(Model model) {
    this.model = model;
    grid = model.grid();
    stride = grid.isRod() ? 0 : grid.columns() + 2;
    first = cell(0);
    end = cell(grid.nodes() - 1) + 1;
    cells = new double[model.fields().size()][end + first];
    sides = new Side[cells.length][2 * grid.dimensions()];
    List<Expression> values = new ArrayList<>();
    for (int f = 0; f < cells.length; f++) {
      for (int s = 0; s < sides[f].length; s++) {
        Boundary edge = model.fields().get(f).edges().get(s);
        sides[f][s] = side(edge, s / 2, s % 2);
        values.add(edge.value());
      }
    }
    conditions = new VectorFunction(values, model.variables());
    edgeValues = new double[values.size()];
  }

  private Side side(Boundary edge, int axis, int far) {
    int across = axis == 0 ? 1 : stride;
    return new Side(
        first + far * (grid.count(axis) - 1) * across,
        axis == 0 ? stride : 1,
        grid.count(1 - axis),
        far == 0 ? across : -across,
        edge.isFixed(),
        2 * grid.spacing(axis) / edge.length());
  }

  /** Returns where a node lies among the cells. */
  public int cell(int node) {
    return cell(grid.place(node, 0), grid.place(node, 1));
  }

  public int cell(int column, int row) {
    return (row + 1) * stride + column + 1;
  }

  /** Returns a field's cells. A step of the stencil puts another array in their place. */
  public double[] cells(int field) {
    return cells[field];
  }

  /** Lays out one field's part of an array over nodes as cells. */
  public double[] asCells(double[] overNodes, int field) {
    double[] laidOut = new double[cells[field].length];
    for (int node = 0; node < grid.nodes(); node++) {
      laidOut[cell(node)] = overNodes[field * grid.nodes() + node];
    }
    return laidOut;
  }

  /** Adds the same amount to each of a field's free nodes. */
  public void raise(int field, double amount) {
    for (int cell = first; cell < end; cell++) {
      cells[field][cell] += amount;
    }
    fixEdges(field);
  }

  /** Adds modes to a field. The array of their weights is used up. */
  public void addModes(int field, GridModes modes, double[][] weights) {
    modes.toNodes(weights, weights[0].length, weights.length);
    double[] own = cells[field];
    for (int j = 0; j < weights.length; j++) {
      for (int i = 0, cell = freeRow(field, j); i < weights[j].length; i++, cell++) {
        own[cell] += weights[j][i];
      }
    }
  }

  /** Returns the cell of a field's first free node in one of its rows of them. */
  int freeRow(int field, int row) {
    Field own = model.fields().get(field);
    return first + (own.firstFree(1) + row) * stride + own.firstFree(0);
  }

  /** Takes the edges' values at a point of inputs and time, and sets the fixed nodes to them. */
  public void holdEdges(double[] point) {
    conditions.evaluate(point, edgeValues);
    for (int f = 0; f < cells.length; f++) {
      fixEdges(f);
    }
  }

  void fixEdges(int field) {
    double[] own = cells[field];
    Side[] edges = sides[field];
    int base = field * edges.length;
    for (int s = 0; s < edges.length; s++) {
      Side side = edges[s];
      for (int i = 0; side.fixed && i < side.count; i++) {
        own[side.first + i * side.step] = edgeValues[base + s];
      }
      // Where two fixed edges meet, the corner lies between them.
      for (int far = 0; side.fixed && s >= 2 && far < 2; far++) {
        if (edges[far].fixed) {
          own[side.first + far * (side.count - 1)] =
              (edgeValues[base + s] + edgeValues[base + far]) / 2;
        }
      }
    }
  }

  /** Beyond an edge that is not fixed, T₋₁ = T₁ + 2h·(ambient − T₀)/length. */
  void fillGhosts(int field) {
    double[] own = cells[field];
    for (int s = 0; s < sides[field].length; s++) {
      Side side = sides[field][s];
      int inward = side.inward;
      if (side.leak == 0 && side.step == 1) {
        System.arraycopy(own, side.first + inward, own, side.first - inward, side.count);
        continue;
      }
      double ambient = edgeValues[field * sides[field].length + s];
      for (int i = 0, cell = side.first; i < side.count; i++, cell += side.step) {
        // The ghost of a fixed node matters to no other, but must stay a number.
        own[cell - inward] =
            side.fixed || side.leak == 0
                ? own[cell + inward]
                : own[cell + inward] + side.leak * (ambient - own[cell]);
      }
    }
  }
}
