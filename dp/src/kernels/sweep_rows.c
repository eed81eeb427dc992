/* The passes of sweeps.h, on as many cells at a time as the instruction set allows. */
#include "kernels/fast_math.h"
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
/* For the same reason, weights below exp(-RAREST) are 0. */
#define RAREST 300

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

static inline lanes load(const double *from) {
  lanes value;
  memcpy(&value, from, sizeof value);
  return value;
}

static inline void store(double *to, lanes value) {
  memcpy(to, &value, sizeof value);
}

static void weigh(double *restrict out, double *restrict keep, double *restrict take,
                  const double *skipped, const double *ends, size_t count, double base,
                  double slope) {
  for (int32_t i = 0; i < (int32_t)count; i++) {
    double taken = ends[i] + (base + slope * i);
    double lead = skipped[i] - taken;
    double distance = lead < 0 ? -lead : lead;
    double odds = pm_wct_decay(distance < RAREST ? distance : RAREST);
    double likelier = 1 / (1 + odds);
    double rarer = distance < RAREST ? odds * likelier : 0;
    out[i] = (lead < 0 ? skipped[i] : taken) - pm_wct_log1p(odds);
    keep[i] = lead < 0 ? likelier : rarer;
    take[i] = lead < 0 ? rarer : likelier;
  }
}

static void backward(const pm_wct_sweep *sweep, double *onward) {
  for (size_t j = sweep->n; j-- > 0;) {
    const pm_wct_row row = sweep->row[j];
    const double *keep = sweep->keep + row.offset;
    const double *take = sweep->take + row.offset;
    const double factor = sweep->factor[row.job];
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

static void forward(const pm_wct_sweep *sweep, const double *onward, double *traffic, double *use) {
  double *moved = sweep->scratch;
  for (size_t j = 0; j < sweep->n; j++) {
    const pm_wct_row row = sweep->row[j];
    const double *keep = sweep->keep + row.offset;
    const double *take = sweep->take + row.offset;
    double *line = sweep->line + row.first;
    lanes used = {0};
    for (size_t i = 0; i < row.count; i += LANES) {
      lanes flow = load(line + i);
      lanes through = flow * load(onward + row.offset + i);
      store(traffic + row.offset + i, through);
      used += through;
      store(moved + i, flow * load(take + i));
      store(line + i, flow * load(keep + i) + TINY);
    }
    land(line + row.shift, moved, row.count, sweep->factor[row.job] * (1 - row.fraction));
    if (row.fraction > 0) {
      land(line + row.shift + 1, moved, row.count, sweep->factor[row.job] * row.fraction);
    }
    double total = 0;
    for (int lane = 0; lane < LANES; lane++) {
      total += used[lane];
    }
    use[row.job] = total;
  }
}

const pm_wct_sweeps PM_WCT_FOR_ISA(pm_wct_sweeps_) = {
    .weigh = weigh, .backward = backward, .forward = forward};
