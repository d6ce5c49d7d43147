/* The least that a constant-gain filter can do: x <- Fx + Kz, with no guards.
 * Compile with -DSTATES, -DSENSORS and -DTICKS. Reads F, K and the samples from standard input. */
#include "race.h"

/* A loop that reads a converter between steps calls the step, and keeps the state in memory.
 * With -DINLINED the compiler may keep it in registers throughout. */
#ifdef INLINED
#define STEP static inline __attribute__((always_inline))
#else
#define STEP static __attribute__((noipa))
#endif

static double f[STATES][STATES], k[STATES][SENSORS], samples[TICKS][SENSORS], x[STATES];

STEP void step(const double *z) {
  double next[STATES];
#pragma GCC unroll 8
  for (int i = 0; i < STATES; i++) {
    next[i] = k[i][0] * z[0];
#pragma GCC unroll 8
    for (int j = 1; j < SENSORS; j++) next[i] += k[i][j] * z[j];
#pragma GCC unroll 8
    for (int j = 0; j < STATES; j++) next[i] += f[i][j] * x[j];
  }
#pragma GCC unroll 8
  for (int i = 0; i < STATES; i++) x[i] = next[i];
}

static double pass(void) {
  double squares = 0;
  for (int tick = 0; tick < TICKS; tick++) {
    step(samples[tick]);
    squares += x[0] * x[0];
  }
  return squares;
}

static int load(void) {
  return read_row(f[0], STATES * STATES) && read_row(k[0], STATES * SENSORS) &&
         read_row(samples[0], TICKS * SENSORS);
}
