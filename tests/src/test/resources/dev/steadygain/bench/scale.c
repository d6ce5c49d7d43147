/* The filter of scale.toml by hand, with no guards: three interacting filters, for rest, a glitch
 * and a burst. Reads the period and then the samples. */
#include <math.h>

#include "race.h"

enum { REST, GLITCH, BURST, REGIMES };

static const double CREEP = 0.01, SCATTER = 0.04, SHARE = 0.05, SIZE = 5;
static const double BURST_NOISE = 10, INTERVAL = 60, LASTS = 2;

static double period, samples[TICKS], chance[REGIMES][REGIMES], q[REGIMES], r[REGIMES];
static double weight[REGIMES], x[REGIMES], p[REGIMES], estimate;

static __attribute__((noipa)) void step(double z) {
  double mean[REGIMES], variance[REGIMES], prior[REGIMES], exponent[REGIMES];
  for (int j = 0; j < REGIMES; j++) {
    double total = 0, first = 0, second = 0;
    for (int i = 0; i < REGIMES; i++) {
      total += chance[i][j] * weight[i];
      first += chance[i][j] * weight[i] * x[i];
    }
    mean[j] = first / total;
    for (int i = 0; i < REGIMES; i++) {
      second += chance[i][j] * weight[i] * (p[i] + (x[i] - mean[j]) * (x[i] - mean[j]));
    }
    variance[j] = second / total + q[j];
    prior[j] = total;
  }
  double largest = -INFINITY, total = 0, sum = 0;
  for (int j = 0; j < REGIMES; j++) {
    double precision = 1 / (variance[j] + r[j]), innovation = z - mean[j];
    x[j] = mean[j] + variance[j] * precision * innovation;
    p[j] = variance[j] * precision * r[j];
    prior[j] *= sqrt(precision);
    exponent[j] = -0.5 * innovation * innovation * precision;
    largest = exponent[j] > largest ? exponent[j] : largest;
  }
  for (int j = 0; j < REGIMES; j++) {
    weight[j] = prior[j] * exp(exponent[j] - largest);
    total += weight[j];
  }
  for (int j = 0; j < REGIMES; j++) {
    weight[j] /= total;
    sum += weight[j] * x[j];
  }
  estimate = sum;
}

static double pass(void) {
  double bursting = LASTS / (INTERVAL + LASTS);
  weight[REST] = (1 - bursting) * (1 - SHARE);
  weight[GLITCH] = (1 - bursting) * SHARE;
  weight[BURST] = bursting;
  for (int j = 0; j < REGIMES; j++) {
    x[j] = samples[0];
    p[j] = r[j];
  }
  double squares = samples[0] * samples[0];
  for (int tick = 1; tick < TICKS; tick++) {
    step(samples[tick]);
    squares += estimate * estimate;
  }
  return squares;
}

static int load(void) {
  if (!read_row(&period, 1) || !read_row(samples, TICKS)) return 0;
  for (int i = 0; i < REGIMES; i++) {
    double bursts = i == BURST ? 1 - period / LASTS : period / INTERVAL;
    chance[i][REST] = (1 - bursts) * (1 - SHARE);
    chance[i][GLITCH] = (1 - bursts) * SHARE;
    chance[i][BURST] = bursts;
    q[i] = (i == BURST ? BURST_NOISE * BURST_NOISE : CREEP * CREEP) * period;
    r[i] = SCATTER * SCATTER * (i == GLITCH ? SIZE * SIZE : 1);
  }
  return 1;
}
