/* For networks that fix their arcs' odds at a reference pay. A soft pass then takes
 * one exponential a job, and only products and sums an arc. */
#ifndef PM_WCT_ENGINE_ODDS_H
#define PM_WCT_ENGINE_ODDS_H

#include "kernels/kernels.h"

#include <math.h>
#include <string.h>

/* Stores by what factor `pay` raises each job's odds, and zeroes `use`. Returns false if it is too
 * far from the reference. */
static inline bool pm_wct_boost_odds(const pm_wct_kernels *kernels, double *boost,
                                     const double *reference, const double *pay, double temperature,
                                     size_t n, double *use) {
  bool near = true;
  for (size_t j = 0; j < n; j++) {
    use[j] = (reference[j] - pay[j]) / temperature;
    near &= fabs(use[j]) < 600;
  }
  if (near) {
    kernels->decay(boost, use, n);
  }
  memset(use, 0, n * sizeof *use);
  return near;
}

/* Whether the weight of all paths is far enough from overflow and underflow to be trusted. */
static inline bool pm_wct_is_fair_weight(double weight) {
  return weight > 1e-200 && weight < 1e200;
}

#endif
