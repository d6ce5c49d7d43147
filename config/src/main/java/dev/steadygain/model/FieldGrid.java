package dev.steadygain.model;

import java.util.List;

/**
 * Evenly spaced nodes on a line or a rectangle, edges included. Axis 0 is x and axis 1 is y. Nodes
 * are numbered along x first. A rod has one row, and no height.
 */
public record FieldGrid(int columns, int rows, double width, double height) {
  public static final List<String> COORDINATES = List.of("x", "y");

  /** The nodes round a point, and the share that each has in the value there. */
  public record Interpolation(int[] nodes, double[] weights) {}

  public boolean isRod() {
    return rows == 1;
  }

  public int dimensions() {
    return isRod() ? 1 : 2;
  }

  /** Returns the names of the coordinates that expressions may use. */
  public List<String> coordinates() {
    return COORDINATES.subList(0, dimensions());
  }

  public int nodes() {
    return columns * rows;
  }

  public int count(int axis) {
    return axis == 0 ? columns : rows;
  }

  public double size(int axis) {
    return axis == 0 ? width : height;
  }

  public double spacing(int axis) {
    return size(axis) / Math.max(1, count(axis) - 1);
  }

  /** Returns a node's place along an axis, from 0. */
  public int place(int node, int axis) {
    return axis == 0 ? node % columns : node / columns;
  }

  public double coordinate(int node, int axis) {
    return place(node, axis) * spacing(axis);
  }

  /** Returns the linear or bilinear interpolation at a point of the grid. */
  public Interpolation interpolation(List<Double> at) {
    int[] nodes = new int[1 << dimensions()];
    double[] weights = new double[nodes.length];
    weights[0] = 1;
    for (int axis = 0; axis < dimensions(); axis++) {
      double steps = at.get(axis) / spacing(axis);
      // A point that is meant to lie on a node should not leak into the next by rounding.
      steps = Math.abs(steps - Math.rint(steps)) < 1e-9 ? Math.rint(steps) : steps;
      int before = Math.max(0, Math.min((int) steps, count(axis) - 2));
      int stride = axis == 0 ? 1 : columns;
      for (int corner = 0, known = 1 << axis; corner < known; corner++) {
        nodes[corner] += before * stride;
        nodes[known + corner] = nodes[corner] + stride;
        weights[known + corner] = weights[corner] * (steps - before);
        weights[corner] *= 1 - (steps - before);
      }
    }
    return new Interpolation(nodes, weights);
  }

  /** Returns the nodes along each axis, as in "21 x 21". */
  public String text() {
    return isRod() ? Integer.toString(columns) : columns + " x " + rows;
  }
}
