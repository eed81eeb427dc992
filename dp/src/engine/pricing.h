/* Finds prices: L-BFGS climbs the soft bound, in rounds at falling temperatures. */
#ifndef PM_WCT_ENGINE_PRICING_H
#define PM_WCT_ENGINE_PRICING_H

#include "engine/relaxation.h"
#include "jobs/types.h"

/* Each round is this much colder than the last. */
#define PM_WCT_COOLING 0.35

typedef struct {
  int steps;
  double tolerance; /* enough, as the root mean square of what the rows miss */
  /* Null, or runs of equal jobs that keep equal prices. */
  const pm_wct_type *type;
  size_t types;
} pm_wct_climb;

/* Moves the prices uphill at the present temperature, but no further than to a soft bound of
 * `upper`. Sets the soft value, and leaves a soft pass at the new prices, unless it must break off.
 * Returns false without memory. */
bool pm_wct_improve_prices(pm_wct_relaxation *relaxation, const pm_wct_climb *climb);

typedef struct {
  pm_wct_climb climb; /* its tolerance halves with each round */
  int rounds;         /* at most, in this call */
  double doubt;       /* the headroom to put up with, as a part of the gap */
  double coldest;
  bool for_splitting; /* each round leaves the pivots at the mean starts */
  bool refreshes;     /* soft passes are exact only where they were warmed, so do that again */
  uint64_t deadline;  /* on the budget's count of work; 0: none */
  /* May be null. Runs after each round, and may look for schedules, lower `upper` and raise the
   * bound. Returns whether to go on. */
  bool (*after_round)(void *context);
  void *context;
} pm_wct_cooling;

/* Improves the prices and tightens, ever colder, until the relaxation is closed or settled, or a
 * limit is reached. A later call goes on from there. Returns false without memory. */
bool pm_wct_cool(pm_wct_relaxation *relaxation, const pm_wct_cooling *cooling);

/* Returns how far the value has to rise. It is positive, and modest while `upper` is far off. */
double pm_wct_gap(const pm_wct_relaxation *relaxation);

/* Returns the temperature of `heat` gaps per job. */
static inline double pm_wct_temperature_of(const pm_wct_relaxation *relaxation, double heat) {
  return heat * pm_wct_gap(relaxation) / (double)relaxation->of.n;
}

/* Raises the temperature to `heat` gaps per job, if it is lower. The prices of a branch have to
 * move by a part of the gap, and hardly can where it is much colder. */
void pm_wct_keep_warm(pm_wct_relaxation *relaxation, double heat);

#endif
