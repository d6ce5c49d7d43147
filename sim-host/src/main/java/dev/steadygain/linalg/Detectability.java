package dev.steadygain.linalg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Finds the states in a mode that no sensor sees and that does not die away. An entry counts as
 * zero when it is tiny beside the terms that were summed to make it, so units play no part.
 */
public final class Detectability {
  private static final double CANCELLED = 1e-12;

  private final int n;

  /** The observable directions in reduced echelon form, each under its pivot's column. */
  private final double[][] seen;

  private final List<Integer> pivots = new ArrayList<>();

  private Detectability(int n) {
    this.n = n;
    seen = new double[n][n];
  }

  /**
   * Returns the hidden states' places, none for a detectable model.
   *
   * @param generator the drift's matrix, or the transition itself
   */
  public static List<Integer> hiddenStates(
      SimpleMatrix generator, SimpleMatrix transition, SimpleMatrix sensors) {
    Detectability search = new Detectability(generator.getNumRows());
    Deque<double[]> waiting = new ArrayDeque<>(Arrays.asList(sensors.toArray2()));
    while (!waiting.isEmpty()) {
      double[] row = waiting.remove();
      if (search.add(row)) {
        waiting.add(search.times(row, generator));
      }
    }
    return search.lasting(transition);
  }

  /** Reduces a row in place by the rows so far, and keeps it if anything is left. */
  private boolean add(double[] row) {
    pivots.forEach(pivot -> eliminate(row, pivot));
    int pivot = 0;
    for (int j = 1; j < n; j++) {
      pivot = Math.abs(row[j]) > Math.abs(row[pivot]) ? j : pivot;
    }
    double lead = row[pivot];
    if (lead == 0) {
      return false;
    }
    Arrays.setAll(row, j -> row[j] / lead);
    seen[pivot] = row.clone();
    for (int earlier : pivots) {
      eliminate(seen[earlier], pivot);
    }
    return pivots.add(pivot);
  }

  private void eliminate(double[] row, int pivot) {
    double factor = row[pivot];
    for (int j = 0; j < n; j++) {
      double left = row[j] - factor * seen[pivot][j];
      row[j] = Math.abs(left) <= CANCELLED * Math.abs(row[j]) ? 0 : left;
    }
  }

  private double[] times(double[] row, SimpleMatrix matrix) {
    double[] product = new double[n];
    for (int j = 0; j < n; j++) {
      double size = 0;
      for (int i = 0; i < n; i++) {
        product[j] += row[i] * matrix.get(i, j);
        size += Math.abs(row[i] * matrix.get(i, j));
      }
      product[j] = Math.abs(product[j]) <= CANCELLED * size ? 0 : product[j];
    }
    return product;
  }

  private List<Integer> lasting(SimpleMatrix transition) {
    int[] free = IntStream.range(0, n).filter(j -> !pivots.contains(j)).toArray();
    if (free.length == 0) {
      return List.of();
    }
    SimpleMatrix unseen = new SimpleMatrix(n, free.length);
    SimpleMatrix coordinates = new SimpleMatrix(free.length, n);
    for (int k = 0; k < free.length; k++) {
      unseen.set(free[k], k, 1);
      coordinates.set(k, free[k], 1);
      for (int pivot : pivots) {
        unseen.set(pivot, k, -seen[pivot][free[k]]);
      }
    }
    SimpleMatrix power = coordinates.mult(transition).mult(unseen);
    if (Matrices.isStable(power)) {
      return List.of();
    }
    for (int i = 0; i < 30; i++) {
      power = power.divide(power.elementMaxAbs());
      power = power.mult(power);
    }
    SimpleMatrix remaining = unseen.mult(power);
    return IntStream.range(0, n)
        .filter(i -> !(remaining.getRow(i).elementMaxAbs() <= 1e-30))
        .boxed()
        .toList();
  }
}
