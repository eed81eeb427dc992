/* The row kernels, as loops that the compiler vectorises. */
#include "kernels/fast_math.h"
#include "kernels/kernels.h"

static void relax(int64_t *restrict out, const int64_t *skip, const int64_t *take, size_t count,
                  int64_t base, int64_t slope) {
  int64_t arc = base;
  for (size_t i = 0; i < count; i++) {
    int64_t taken = take[i] + arc;
    out[i] = taken < skip[i] ? taken : skip[i];
    arc += slope;
  }
}

static int64_t least_sum(const int64_t *a, const int64_t *b, size_t count, int64_t slope) {
  int64_t least = INT64_MAX;
  int64_t arc = 0;
  for (size_t i = 0; i < count; i++) {
    int64_t sum = a[i] + b[i] + arc;
    least = sum < least ? sum : least;
    arc += slope;
  }
  return least;
}

static void decay(double *restrict out, const double *x, size_t count) {
  for (size_t i = 0; i < count; i++) {
    out[i] = pm_wct_decay(x[i]);
  }
}

static size_t distance(const uint64_t *a, const uint64_t *b, size_t count) {
  size_t bits = 0;
  for (size_t i = 0; i < count; i++) {
    bits += (size_t)__builtin_popcountll(a[i] ^ b[i]);
  }
  return bits;
}

extern const pm_wct_sweeps PM_WCT_FOR_ISA(pm_wct_sweeps_);

const pm_wct_kernels PM_WCT_FOR_ISA(pm_wct_kernels_) = {
    .relax = relax,
    .least_sum = least_sum,
    .decay = decay,
    .distance = distance,
    .sweeps = &PM_WCT_FOR_ISA(pm_wct_sweeps_),
};
