/* The passes of sweeps.h, on as many cells at a time as the instruction set allows. */
#include "kernels/kernels.h"

#include <string.h>

#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif

/* Added to every cell, which keeps the arithmetic away from slow subnormal numbers. */
#define TINY 1e-140

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

static inline lanes load(const double *from) {
  lanes value;
  memcpy(&value, from, sizeof value);
  return value;
}

static inline void store(double *to, lanes value) {
  memcpy(to, &value, sizeof value);
}

static void backward(const pm_wct_sweep *sweep, double *onward) {
  for (size_t j = sweep->n; j-- > 0;) {
    const pm_wct_row row = sweep->row[j];
    const double *keep = sweep->keep + row.offset;
    const double *take = sweep->take + row.offset;
    const double factor = sweep->factor[j];
    double *line = sweep->line + row.first;
    for (size_t i = 0; i < row.count; i += LANES) {
      lanes taken = load(take + i) * factor * load(line + i + row.shift) + TINY;
      store(onward + row.offset + i, taken);
      store(line + i, load(keep + i) * load(line + i) + taken);
    }
  }
}

static inline void land(double *line, const double *moved, size_t count, double part) {
  for (size_t i = 0; i < count; i += LANES) {
    store(line + i, load(line + i) + (load(moved + i) * part + TINY));
  }
}

static void forward(const pm_wct_sweep *sweep, const double *onward, double *use) {
  double *moved = sweep->scratch;
  for (size_t j = 0; j < sweep->n; j++) {
    const pm_wct_row row = sweep->row[j];
    const double *keep = sweep->keep + row.offset;
    const double *take = sweep->take + row.offset;
    double *line = sweep->line + row.first;
    lanes used = {0};
    for (size_t i = 0; i < row.count; i += LANES) {
      lanes flow = load(line + i);
      used += flow * load(onward + row.offset + i);
      store(moved + i, flow * load(take + i));
      store(line + i, flow * load(keep + i) + TINY);
    }
    land(line + row.shift, moved, row.count, sweep->factor[j] * (1 - row.fraction));
    if (row.fraction > 0) {
      land(line + row.shift + 1, moved, row.count, sweep->factor[j] * row.fraction);
    }
    double total = 0;
    for (int lane = 0; lane < LANES; lane++) {
      total += used[lane];
    }
    use[j] = total;
  }
}

const pm_wct_sweeps PM_WCT_FOR_ISA(pm_wct_sweeps_) = {.backward = backward, .forward = forward};
