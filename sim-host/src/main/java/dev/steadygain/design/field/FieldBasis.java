package dev.steadygain.design.field;

import dev.steadygain.field.AxisModes;
import dev.steadygain.field.GridModes;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The slowest modes of each field, up to so many along each axis, as the coordinates of a state.
 * The fields' modes of one order lie side by side. A value is a place in an array over nodes.
 */
final class FieldBasis {
  /** The p-th mode along x and q-th along y of one field. */
  record Mode(int field, int p, int q) {
    int order() {
      return Math.max(p, q);
    }
  }

  /** A weighted sum of one field's nodes, with the weights of its modes along x and along y. */
  record Weights(int field, double[] alongX, double[] alongY) {
    double of(Mode mode) {
      return mode.field == field ? alongX[mode.p] * alongY[mode.q] : 0;
    }
  }

  private final List<GridModes> grids;
  private final FieldGrid grid;
  private final List<Mode> kept = new ArrayList<>();
  private final List<Mode> omitted = new ArrayList<>();

  /** For each field, the place in the state of each kept mode, by q and p. */
  private final int[][][] places;

  FieldBasis(List<GridModes> grids, int perAxis) {
    this.grids = grids;
    grid = grids.get(0).field().grid();
    places = new int[grids.size()][][];
    Arrays.setAll(
        places,
        f -> new int[Math.min(perAxis, axis(f, 1).count())][Math.min(perAxis, axis(f, 0).count())]);
    for (int node = 0; node < grid.nodes(); node++) {
      for (int f = 0; f < places.length; f++) {
        Mode mode = new Mode(f, grid.place(node, 0), grid.place(node, 1));
        if (mode.p >= axis(f, 0).count() || mode.q >= axis(f, 1).count()) {
          continue;
        }
        if (mode.order() < perAxis) {
          places[f][mode.q][mode.p] = kept.size();
        }
        (mode.order() < perAxis ? kept : omitted).add(mode);
      }
    }
  }

  private AxisModes axis(int field, int axis) {
    return grids.get(field).axis(axis);
  }

  Field field(int field) {
    return grids.get(field).field();
  }

  int size() {
    return kept.size();
  }

  int values() {
    return grids.size() * grid.nodes();
  }

  List<Mode> modes() {
    return kept;
  }

  List<Mode> omitted() {
    return omitted;
  }

  /** Returns the rate at which diffusion changes a mode. */
  double rate(Mode mode) {
    return grids.get(mode.field).rate(mode.p, mode.q);
  }

  /** Returns the covariance a second of the noises of two modes. */
  double intensity(Mode a, Mode b) {
    double noise = field(a.field).noise();
    return a.field == b.field
        ? noise * noise * axis(a.field, 0).noise()[a.p][b.p] * axis(a.field, 1).noise()[a.q][b.q]
        : 0;
  }

  /** Returns the weights of a field at a point or, with no point, of the mean of its nodes. */
  Weights weights(int field, List<Double> at) {
    double[][] alongAxes = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      double[] shares = new double[grid.count(axis)];
      if (at.isEmpty()) {
        Arrays.fill(shares, 1.0 / shares.length);
      } else {
        FieldGrid.Interpolation round = grid.interpolation(at);
        for (int k = 0; k < round.nodes().length; k++) {
          shares[grid.place(round.nodes()[k], axis)] += round.weights()[k];
        }
      }
      double[] free = Arrays.copyOfRange(shares, field(field).firstFree(axis), shares.length);
      alongAxes[axis] =
          Arrays.stream(axis(field, axis).shapes())
              .mapToDouble(shape -> RowMatrices.dot(shape, free))
              .toArray();
    }
    return new Weights(field, alongAxes[0], alongAxes[1]);
  }

  /** Returns V⁻¹ times an array over nodes, of which the fixed ones do not count. */
  double[] fromNodes(double[] overNodes) {
    double[] state = new double[size()];
    for (int f = 0; f < places.length; f++) {
      double[][] free = grids.get(f).newArray();
      for (int j = 0; j < free.length; j++) {
        System.arraycopy(overNodes, value(f, 0, j), free[j], 0, free[j].length);
      }
      grids.get(f).toModes(free);
      for (int q = 0; q < places[f].length; q++) {
        for (int p = 0; p < places[f][q].length; p++) {
          state[places[f][q][p]] = free[q][p];
        }
      }
    }
    return state;
  }

  /** Returns the value of a field's i-th free node along x and j-th along y. */
  private int value(int field, int i, int j) {
    return field * grid.nodes()
        + (field(field).firstFree(1) + j) * grid.columns()
        + field(field).firstFree(0)
        + i;
  }

  /** Returns a mode's value at each node of its field. */
  double[] shape(Mode mode) {
    double[] alongX = axis(mode.field, 0).shapes()[mode.p];
    double[] alongY = axis(mode.field, 1).shapes()[mode.q];
    double[] shape = new double[grid.nodes()];
    for (int j = 0; j < alongY.length; j++) {
      for (int i = 0; i < alongX.length; i++) {
        shape[value(mode.field, i, j) % shape.length] = alongX[i] * alongY[j];
      }
    }
    return shape;
  }

  /** Turns rows of states into rows over nodes. */
  double[][] toNodes(double[][] states) {
    double[][] overNodes = new double[states.length][values()];
    eachFreeRow(
        RowMatrices.transposed(states),
        (row, value) -> {
          for (int k = 0; k < row.length; k++) {
            overNodes[k][value] = row[k];
          }
        });
    return overNodes;
  }

  /** Gives each free value's row of V·X, in an array that is then used again. */
  void eachFreeRow(double[][] matrix, ObjIntConsumer<double[]> action) {
    int length = matrix[0].length;
    double[] row = new double[length];
    for (int f = 0; f < places.length; f++) {
      double[][] shapesX = RowMatrices.transposed(axis(f, 0).shapes());
      double[][] shapesY = RowMatrices.transposed(axis(f, 1).shapes());
      double[][][] byOrder = new double[places[f].length][][];
      for (int q = 0; q < byOrder.length; q++) {
        byOrder[q] =
            Arrays.stream(places[f][q]).mapToObj(place -> matrix[place]).toArray(double[][]::new);
      }
      double[][] half = new double[byOrder.length][length];
      for (int i = 0; i < shapesX.length; i++) {
        for (int q = 0; q < half.length; q++) {
          Arrays.fill(half[q], 0);
          RowMatrices.addRows(shapesX[i], byOrder[q].length, byOrder[q], 0, half[q], length);
        }
        for (int j = 0; j < shapesY.length; j++) {
          Arrays.fill(row, 0);
          RowMatrices.addRows(shapesY[j], half.length, half, 0, row, length);
          action.accept(row, value(f, i, j));
        }
      }
    }
  }

  /** Returns the diagonal of V·P·Vᵀ, over nodes. */
  double[] variances(double[][] covariance) {
    double[] variances = new double[values()];
    eachFreeRow(
        covariance,
        (row, value) -> {
          int f = value / grid.nodes();
          int i = grid.place(value % grid.nodes(), 0) - field(f).firstFree(0);
          int j = grid.place(value % grid.nodes(), 1) - field(f).firstFree(1);
          double[][] shapesX = axis(f, 0).shapes();
          for (int q = 0; q < places[f].length; q++) {
            double sum = 0;
            for (int p = 0; p < places[f][q].length; p++) {
              sum += row[places[f][q][p]] * shapesX[p][i];
            }
            variances[value] += sum * axis(f, 1).shapes()[q][j];
          }
          variances[value] = Math.max(0, variances[value]);
        });
    return variances;
  }

  /** Returns the variances over nodes that the omitted modes add, were they independent. */
  double[] variancesOfOmitted(double[] ofModes) {
    double[] variances = new double[values()];
    for (int f = 0; f < places.length && !omitted.isEmpty(); f++) {
      double[][] byOrder = grids.get(f).newArray();
      for (int k = 0; k < ofModes.length; k++) {
        Mode mode = omitted.get(k);
        if (mode.field == f) {
          byOrder[mode.q][mode.p] = ofModes[k];
        }
      }
      double[][] atNodes =
          LargeMatrices.product(
              RowMatrices.transposed(squares(f, 1)), LargeMatrices.product(byOrder, squares(f, 0)));
      for (int j = 0; j < atNodes.length; j++) {
        System.arraycopy(atNodes[j], 0, variances, value(f, 0, j), atNodes[j].length);
      }
    }
    return variances;
  }

  private double[][] squares(int field, int axis) {
    return Arrays.stream(axis(field, axis).shapes())
        .map(shape -> Arrays.stream(shape).map(entry -> entry * entry).toArray())
        .toArray(double[][]::new);
  }

  /** Returns, for each field, the mean of an array over its free nodes. */
  double[] means(double[] overNodes) {
    double[] means = new double[places.length];
    for (int value = 0; value < overNodes.length; value++) {
      means[value / grid.nodes()] += overNodes[value] / field(value / grid.nodes()).freeNodes();
    }
    return means;
  }
}
