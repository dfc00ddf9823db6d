/* M4RI's side of examples/gf2_kernels.rs, with the same arguments and output. */

#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static mzd_t *product(const mzd_t *a, const mzd_t *b) { return mzd_mul(NULL, a, b, 0); }

static mzd_t *by_four_russians(const mzd_t *a, const mzd_t *unused) {
  mzd_t *copy = mzd_copy(NULL, a);
  mzd_echelonize_m4ri(copy, 1, 0);
  return copy;
}

static mzd_t *by_pluq(const mzd_t *a, const mzd_t *unused) {
  mzd_t *copy = mzd_copy(NULL, a);
  mzd_echelonize_pluq(copy, 1);
  return copy;
}

static double least_seconds(mzd_t *(*work)(const mzd_t *, const mzd_t *), const mzd_t *a, const mzd_t *b) {
  double least = 1e9;
  for (double start = now(); now() - start < 0.3;) {
    double before = now();
    mzd_free(work(a, b));
    double seconds = now() - before;
    if (seconds < least) least = seconds;
  }
  return least;
}

int main(int count, char **arguments) {
  for (int i = 1; i < count; i++) {
    int size = atoi(arguments[i]);
    mzd_t *a = mzd_init(size, size), *b = mzd_init(size, size);
    mzd_randomize(a);
    mzd_randomize(b);
    double first = least_seconds(by_four_russians, a, b), second = least_seconds(by_pluq, a, b);
    printf("%d %.9f %.9f\n", size, least_seconds(product, a, b), first < second ? first : second);
    mzd_free(a);
    mzd_free(b);
  }
  return 0;
}
