/* The filter of tilt.toml as a small embedded library would have it: dense matrices of fixed size,
 * plain loops, a Jacobian by hand, and no guards. Reads the period and then the samples. */
#include <string.h>

#include "race.h"

enum { UP = 0, V = 3, BIAS = 6, SCALE = 9, N = 12, M = 3, CHANNELS = 6 };

static const double NOISE[4] = {0.01, 0.01, 1e-5, 0}, START_SD[4] = {1, 1, 0.01, 0.003};
static const double ROAMING = 0.1;

static double period, samples[TICKS][CHANNELS], x[N], p[N * N];

static void multiply(const double *a, const double *b, double *c, int rows, int inner, int columns) {
  for (int i = 0; i < rows; i++) {
    for (int j = 0; j < columns; j++) {
      double sum = 0;
      for (int k = 0; k < inner; k++) sum += a[i * inner + k] * b[k * columns + j];
      c[i * columns + j] = sum;
    }
  }
}

static void transpose(const double *a, double *t, int rows, int columns) {
  for (int i = 0; i < rows; i++) {
    for (int j = 0; j < columns; j++) t[j * rows + i] = a[i * columns + j];
  }
}

/* By cofactors, which for three rows is quicker than a factorisation. */
static void invert(const double *s, double *inverse) {
  for (int i = 0; i < M; i++) {
    for (int j = 0; j < M; j++) {
      int a = (i + 1) % M, b = (i + 2) % M, c = (j + 1) % M, d = (j + 2) % M;
      inverse[j * M + i] = s[a * M + c] * s[b * M + d] - s[a * M + d] * s[b * M + c];
    }
  }
  double scale = 1 / (s[0] * inverse[0] + s[1] * inverse[M] + s[2] * inverse[2 * M]);
  for (int i = 0; i < M * M; i++) inverse[i] *= scale;
}

/* Of the six states that move. */
static void drift(const double *s, const double *w, const double *accel, double *rate) {
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    rate[UP + i] = s[UP + j] * w[k] - s[UP + k] * w[j];
    rate[V + i] = s[V + j] * w[k] - s[V + k] * w[j] + accel[i] - s[UP + i];
  }
}

static void runge_kutta(const double *w, const double *accel) {
  static const double REACH[4] = {0.5, 0.5, 1, 0}, WEIGHT[4] = {1, 2, 2, 1};
  double stage[6], rate[6], sum[6] = {0};
  memcpy(stage, x, sizeof stage);
  for (int n = 0; n < 4; n++) {
    drift(stage, w, accel, rate);
    for (int i = 0; i < 6; i++) {
      sum[i] += WEIGHT[n] * rate[i];
      stage[i] = x[i] + REACH[n] * period * rate[i];
    }
  }
  for (int i = 0; i < 6; i++) x[i] += period / 6 * sum[i];
}

/* F = I + J*period. */
static void transition(const double *gyro, const double *w, double *f) {
  memset(f, 0, N * N * sizeof *f);
  for (int i = 0; i < N; i++) f[i * N + i] = 1;
  for (int first = UP; first <= V; first += 3) {
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3, k = (i + 2) % 3;
      double *row = &f[(first + i) * N];
      double by_k = period * x[first + j], by_j = -period * x[first + k];
      row[first + j] = period * w[k];
      row[first + k] = -period * w[j];
      row[BIAS + j] = -by_j * (1 + x[SCALE + j]);
      row[BIAS + k] = -by_k * (1 + x[SCALE + k]);
      row[SCALE + j] = by_j * (gyro[j] - x[BIAS + j]);
      row[SCALE + k] = by_k * (gyro[k] - x[BIAS + k]);
      if (first == V) row[UP + i] = -period;
    }
  }
}

static __attribute__((noipa)) void predict(const double *z) {
  double w[3], f[N * N], ft[N * N], fp[N * N];
  for (int i = 0; i < 3; i++) w[i] = (z[i] - x[BIAS + i]) * (1 + x[SCALE + i]);
  transition(z, w, f);
  runge_kutta(w, z + 3);
  multiply(f, p, fp, N, N, N);
  transpose(f, ft, N, N);
  multiply(fp, ft, p, N, N, N);
  for (int i = 0; i < N; i++) p[i * N + i] += NOISE[i / 3] * NOISE[i / 3] * period;
}

static __attribute__((noipa)) void correct(void) {
  double h[M * N] = {0}, ht[N * M], pht[N * M], s[M * M], inverse[M * M], gain[N * M];
  double innovation[M], change[N], kept[N * N], next[N * N];
  for (int i = 0; i < M; i++) {
    h[i * N + V + i] = 1;
    innovation[i] = -x[V + i];
  }
  transpose(h, ht, M, N);
  multiply(p, ht, pht, N, N, M);
  multiply(h, pht, s, M, N, M);
  for (int i = 0; i < M; i++) s[i * M + i] += ROAMING * ROAMING / period;
  invert(s, inverse);
  multiply(pht, inverse, gain, N, M, M);
  multiply(gain, innovation, change, N, M, 1);
  for (int i = 0; i < N; i++) x[i] += change[i];
  multiply(gain, h, kept, N, M, N);
  for (int i = 0; i < N * N; i++) kept[i] = -kept[i];
  for (int i = 0; i < N; i++) kept[i * N + i] += 1;
  multiply(kept, p, next, N, N, N);
  memcpy(p, next, sizeof p);
}

static double pass(void) {
  memset(x, 0, sizeof x);
  memset(p, 0, sizeof p);
  memcpy(x, &samples[0][3], 3 * sizeof *x);
  for (int i = 0; i < N; i++) p[i * N + i] = START_SD[i / 3] * START_SD[i / 3];
  double squares = 0;
  for (int tick = 0; tick < TICKS; tick++) {
    if (tick > 0) predict(samples[tick]);
    correct();
    squares += x[0] * x[0];
  }
  return squares;
}

static int load(void) {
  return read_row(&period, 1) && read_row(samples[0], TICKS * CHANNELS);
}
