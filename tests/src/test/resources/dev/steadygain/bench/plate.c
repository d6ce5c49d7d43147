/* The filter of plate.toml by hand, with no guards: nine sub-steps of the stencil, the correction,
 * and the outputs. Reads the gain, a row for each probe, and then the samples. */
#include <math.h>

#include "race.h"

enum { N = 21, PROBES = 4, SUBSTEPS = 9 };

static const double SPACING = 0.01, DIFFUSION = 1e-4, ROOM = 20, LOSS = 1.0 / 300;
static const int PROBE_X[PROBES] = {5, 5, 15, 15}, PROBE_Y[PROBES] = {5, 15, 5, 15};

static double gain[PROBES][N][N], samples[TICKS][1 + PROBES], shape[N][N], source[N][N];
/* With a frame of mirrored cells for the insulated edges. */
static double cells[2][N + 2][N + 2];
static int current;
double mean, least, greatest;

static void substep(double (*restrict from)[N + 2], double (*restrict to)[N + 2]) {
  const double beside = DIFFUSION / SUBSTEPS / (SPACING * SPACING);
  const double own = 1 - LOSS / SUBSTEPS - 4 * beside;
  for (int k = 1; k <= N; k++) {
    from[0][k] = from[2][k];
    from[N + 1][k] = from[N - 1][k];
    from[k][0] = from[k][2];
    from[k][N + 1] = from[k][N - 1];
  }
  for (int j = 1; j <= N; j++) {
    for (int i = 1; i <= N; i++) {
      double around = (from[j][i - 1] + from[j][i + 1]) + (from[j - 1][i] + from[j + 1][i]);
      to[j][i] = own * from[j][i] + source[j - 1][i - 1] + beside * around;
    }
  }
}

static void predict(double heater) {
  for (int j = 0; j < N; j++) {
    for (int i = 0; i < N; i++) source[j][i] = (ROOM * LOSS + heater * shape[j][i]) * (1.0 / SUBSTEPS);
  }
  for (int k = 0; k < SUBSTEPS; k++, current = !current) substep(cells[current], cells[!current]);
}

static __attribute__((noipa)) double correct(const double *z) {
  double(*field)[N + 2] = cells[current], innovation[PROBES], sum = 0, low = INFINITY, high = -INFINITY;
  for (int p = 0; p < PROBES; p++) innovation[p] = z[p] - field[PROBE_Y[p] + 1][PROBE_X[p] + 1];
  for (int j = 0; j < N; j++) {
    for (int i = 0; i < N; i++) {
      double value = field[j + 1][i + 1];
      for (int p = 0; p < PROBES; p++) value += gain[p][j][i] * innovation[p];
      field[j + 1][i + 1] = value;
      sum += value;
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
  }
  mean = sum / (N * N);
  least = low;
  greatest = high;
  return field[N / 2 + 1][N / 2 + 1];
}

static double pass(void) {
  for (int j = 1; j <= N; j++) {
    for (int i = 1; i <= N; i++) cells[current][j][i] = ROOM;
  }
  double squares = 0;
  for (int tick = 0; tick < TICKS; tick++) {
    if (tick > 0) predict(samples[tick - 1][0]);
    double centre = correct(&samples[tick][1]);
    squares += centre * centre;
  }
  return squares;
}

static int load(void) {
  for (int j = 0; j < N; j++) {
    for (int i = 0; i < N; i++) {
      double x = i * SPACING - 0.06, y = j * SPACING - 0.12;
      shape[j][i] = 2 * exp(-(x * x + y * y) / 0.0008);
    }
  }
  return read_row(&gain[0][0][0], PROBES * N * N) && read_row(&samples[0][0], TICKS * (1 + PROBES));
}
