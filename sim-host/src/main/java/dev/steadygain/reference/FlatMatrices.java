package dev.steadygain.reference;

/** Products of flat n by n matrices that allocate nothing. */
final class FlatMatrices {
  private FlatMatrices() {}

  /** Sets out = AB. */
  static void multiply(int n, double[] a, double[] b, double[] out) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
          sum += a[i * n + k] * b[k * n + j];
        }
        out[i * n + j] = sum;
      }
    }
  }

  /** Sets P = FPFᵀ + weight·Q, exactly symmetric. */
  static void sandwich(int n, double[] f, double[] p, double weight, double[] q, double[] scratch) {
    multiply(n, f, p, scratch);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = weight * q[i * n + j];
        for (int k = 0; k < n; k++) {
          sum += scratch[i * n + k] * f[j * n + k];
        }
        p[i * n + j] = sum;
        p[j * n + i] = sum;
      }
    }
  }
}
