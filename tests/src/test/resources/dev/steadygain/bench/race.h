/* What the C peers share. Each defines load(), which reads its numbers from standard input, and
 * pass(), which takes TICKS steps and returns the sum of the first state's squared estimates.
 * Prints that sum, and a step's nanoseconds in the fastest round. */
#include <stdio.h>
#include <time.h>

static int load(void);
static __attribute__((noipa)) double pass(void);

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
  if (!load()) return 1;
  pass();
  printf("checksum: %.17g\n", pass());
  double least = 1e300;
  for (double begun = nanos(); nanos() - begun < 6e8;) {
    double start = nanos();
    int passes = 0;
    for (; nanos() - start < 2e6; passes++) pass();
    double each = (nanos() - start) / passes / TICKS;
    least = each < least ? each : least;
  }
  printf("nanos: %f\n", least);
  return 0;
}
