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

static inline double total_of(lanes parts) {
  double total = 0;
  for (int lane = 0; lane < LANES; lane++) {
    total += parts[lane];
  }
  return total;
}

/* This and go_on return what the row's traffic adds up to. */
static inline lanes go_back(const pm_wct_sweep *sweep, pm_wct_row row, double *line, bool coarse,
                            bool completes) {
  const double *keep = sweep->keep + row.offset;
  const double *take = sweep->take + row.offset;
  double *traffic = sweep->traffic + row.offset;
  const double near = sweep->factor[row.job] * (1 - row.fraction);
  const double far = sweep->factor[row.job] * row.fraction;
  lanes used = {0};
  for (size_t i = 0; i < row.count; i += LANES) {
    lanes onward = load(line + i + row.shift) * near;
    onward = coarse ? onward + load(line + i + row.shift + 1) * far : onward;
    lanes taken = load(take + i) * onward + TINY;
    lanes through = completes ? load(traffic + i) * taken : taken;
    store(traffic + i, through);
    used += through;
    store(line + i, load(keep + i) * load(line + i) + taken);
  }
  return used;
}

static void backward(const pm_wct_sweep *sweep, double *line, double *use) {
  for (size_t j = sweep->n; j-- > 0;) {
    const pm_wct_row row = sweep->row[j];
    double *first = line + row.first;
    if (use != NULL) {
      use[row.job] = total_of(row.fraction > 0 ? go_back(sweep, row, first, true, true)
                                               : go_back(sweep, row, first, false, true));
    } else if (row.fraction > 0) {
      go_back(sweep, row, first, true, false);
    } else {
      go_back(sweep, row, first, false, false);
    }
  }
}

static inline lanes go_on(const pm_wct_sweep *sweep, pm_wct_row row, double *line, bool completes) {
  const double *keep = sweep->keep + row.offset;
  const double *take = sweep->take + row.offset;
  double *traffic = sweep->traffic + row.offset;
  double *moved = sweep->scratch;
  lanes used = {0};
  for (size_t i = 0; i < row.count; i += LANES) {
    lanes flow = load(line + i);
    lanes through = completes ? flow * load(traffic + i) : flow;
    store(traffic + i, through);
    used += through;
    store(moved + i, flow * load(take + i));
    store(line + i, flow * load(keep + i) + TINY);
  }
  return used;
}

static inline void land(double *line, const double *moved, size_t count, double part) {
  for (size_t i = 0; i < count; i += LANES) {
    store(line + i, load(line + i) + (load(moved + i) * part + TINY));
  }
}

static void forward(const pm_wct_sweep *sweep, double *line, double *use) {
  for (size_t j = 0; j < sweep->n; j++) {
    const pm_wct_row row = sweep->row[j];
    double *first = line + row.first;
    if (use != NULL) {
      use[row.job] = total_of(go_on(sweep, row, first, true));
    } else {
      go_on(sweep, row, first, false);
    }
    double factor = sweep->factor[row.job];
    land(first + row.shift, sweep->scratch, row.count, factor * (1 - row.fraction));
    if (row.fraction > 0) {
      land(first + row.shift + 1, sweep->scratch, row.count, factor * row.fraction);
    }
  }
}

const pm_wct_sweeps PM_WCT_FOR_ISA(pm_wct_sweeps_) = {
    .weigh = weigh, .backward = backward, .forward = forward};
