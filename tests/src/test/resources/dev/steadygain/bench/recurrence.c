/* The least that a constant-gain filter can do: x <- Fx + Kz, with no guards.
 * Compile with -DSTATES, -DSENSORS and -DTICKS. Reads F, K and the samples from standard input.
 * Prints a checksum, and a step's nanoseconds in the fastest round. */
#include <stdio.h>
#include <time.h>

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

static __attribute__((noipa)) double pass(void) {
  double squares = 0;
  for (int tick = 0; tick < TICKS; tick++) {
    step(samples[tick]);
    squares += x[0] * x[0];
  }
  return squares;
}

static double nanos(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

static int read_row(double *row, int count) {
  for (int i = 0; i < count; i++) {
    if (scanf("%lf", &row[i]) != 1) return 0;
  }
  return 1;
}

int main(void) {
  int whole = 1;
  for (int i = 0; i < STATES; i++) whole &= read_row(f[i], STATES);
  for (int i = 0; i < STATES; i++) whole &= read_row(k[i], SENSORS);
  for (int i = 0; i < TICKS; i++) whole &= read_row(samples[i], SENSORS);
  if (!whole) return 1;
  pass();
  printf("checksum: %.17g\n", pass());
  double least = 1e300;
  for (int round = 0; round < 200; round++) {
    double start = nanos();
    int passes = 0;
    for (; nanos() - start < 2e6; passes++) pass();
    double each = (nanos() - start) / passes / TICKS;
    least = each < least ? each : least;
  }
  printf("nanos: %f\n", least);
  return 0;
}
