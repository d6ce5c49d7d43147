package dev.steadygain.field;

import dev.steadygain.expression.Elementary;
import dev.steadygain.model.Field;
import java.util.Arrays;
import java.util.Comparator;

/**
 * The eigenvectors of the second difference L along one axis of a field, over its free nodes and
 * slowest first. With W = ½ at a free end and 1 elsewhere, W^½·L·W^−½ is symmetric; from its
 * orthonormal eigenvectors U come V = W^−½·U and V⁻¹ = Uᵀ·W^½.
 *
 * @param eigenvalues of L, per unit of size squared
 * @param shapes a row of Vᵀ for each mode
 * @param inverse a row of V⁻¹ for each mode
 * @param noise V⁻¹·G·V⁻ᵀ, where G is the noise's correlation along the axis
 */
public record AxisModes(
    double[] eigenvalues, double[][] shapes, double[][] inverse, double[][] noise) {
  private static final int MAX_SWEEPS = 100;

  public static AxisModes of(Field field, int axis) {
    int n = field.freeCount(axis);
    double h = field.grid().spacing(axis);
    if (h == 0) {
      double[][] one = {{1}};
      return new AxisModes(new double[1], one, one, one);
    }
    double[] weights = new double[n];
    double[] diagonal = new double[n];
    Arrays.fill(weights, 1);
    Arrays.fill(diagonal, -2);
    for (int end = 0; end < 2; end++) {
      if (!field.edge(axis, end).isFixed()) {
        weights[end * (n - 1)] = 0.5;
        diagonal[end * (n - 1)] -= 2 * h / field.edge(axis, end).length();
      }
    }
    double[] beside = new double[n];
    Arrays.setAll(beside, i -> i + 1 < n ? 1 / Math.sqrt(weights[i] * weights[i + 1]) : 0);
    double[][] vectors = diagonalise(diagonal, beside);
    Integer[] order = new Integer[n];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, Comparator.comparingDouble(i -> -diagonal[i]));
    double[] eigenvalues = new double[n];
    double[][] shapes = new double[n][n];
    double[][] inverse = new double[n][n];
    for (int p = 0; p < n; p++) {
      eigenvalues[p] = diagonal[order[p]] / (h * h);
      for (int i = 0; i < n; i++) {
        shapes[p][i] = vectors[order[p]][i] / Math.sqrt(weights[i]);
        inverse[p][i] = vectors[order[p]][i] * Math.sqrt(weights[i]);
      }
    }
    if (field.edge(axis, 0).isInsulated() && field.edge(axis, 1).isInsulated()) {
      // Rounding must not decide whether the mean decays.
      eigenvalues[0] = 0;
    }
    return new AxisModes(
        eigenvalues, shapes, inverse, noise(inverse, field.correlationLength() / h));
  }

  public int count() {
    return eigenvalues.length;
  }

  private static double[][] noise(double[][] inverse, double spacings) {
    int n = inverse.length;
    double[][] correlation = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double apart = i == j ? 0 : (i - j) / spacings;
        // Beyond this the value is lost in rounding, and soon after it would be subnormal and slow.
        correlation[i][j] = Math.abs(apart) < 10 ? Elementary.exp(-apart * apart / 2) : 0;
      }
    }
    double[][] half = new double[n][n];
    RowMatrices.multiply(inverse, correlation, half);
    RowMatrices.multiply(inverse, RowMatrices.transposed(half), correlation);
    return correlation;
  }

  /**
   * The QL method with implicit shifts. It leaves the eigenvalues on the diagonal and returns the
   * eigenvectors as rows. A board has no matrix library, and must find the same bits as the host.
   */
  private static double[][] diagonalise(double[] diagonal, double[] beside) {
    int n = diagonal.length;
    double[][] vectors = new double[n][n];
    for (int i = 0; i < n; i++) {
      vectors[i][i] = 1;
    }
    for (int low = 0; low < n; low++) {
      for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
        int high = low;
        while (high + 1 < n
            && Math.abs(beside[high])
                > 0x1p-53 * (Math.abs(diagonal[high]) + Math.abs(diagonal[high + 1]))) {
          high++;
        }
        if (high == low) {
          break;
        }
        sweep(diagonal, beside, vectors, low, high);
      }
    }
    return vectors;
  }

  /** Chases one shift's bulge up an unreduced block. */
  private static void sweep(
      double[] diagonal, double[] beside, double[][] vectors, int low, int high) {
    double half = (diagonal[low + 1] - diagonal[low]) / (2 * beside[low]);
    double shift =
        diagonal[low] - beside[low] / (half + Math.copySign(Math.sqrt(half * half + 1), half));
    double lead = diagonal[high] - shift;
    double sine = 1;
    double cosine = 1;
    double moved = 0;
    for (int i = high - 1; i >= low; i--) {
      double bulge = sine * beside[i];
      double rest = cosine * beside[i];
      double radius = Math.sqrt(bulge * bulge + lead * lead);
      beside[i + 1] = radius;
      sine = bulge / radius;
      cosine = lead / radius;
      double below = diagonal[i + 1] - moved;
      double turned = (diagonal[i] - below) * sine + 2 * cosine * rest;
      moved = sine * turned;
      diagonal[i + 1] = below + moved;
      lead = cosine * turned - rest;
      double[] first = vectors[i];
      double[] second = vectors[i + 1];
      for (int k = 0; k < first.length; k++) {
        double held = second[k];
        second[k] = sine * first[k] + cosine * held;
        first[k] = cosine * first[k] - sine * held;
      }
    }
    diagonal[low] -= moved;
    beside[low] = lead;
    beside[high] = 0;
  }
}
