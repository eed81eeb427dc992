/* The time axis in cells of `unit` time units. A job covers floor(p / unit) cells from the one that
 * it starts in, at the cost of its first start there, so rounding never makes a sequence dearer.
 * Starts past the last cell, and all starts of a job that covers no cell, are the job's tail: they
 * take no room. */
#ifndef PM_WCT_TIME_NETWORK_AXIS_H
#define PM_WCT_TIME_NETWORK_AXIS_H

#include "time_network/domains.h"

#define PM_WCT_MAX_ARCS (1 << 19)

typedef struct {
  const pm_wct_timeline *timeline;
  int64_t origin;
  int64_t unit;
  int64_t horizon; /* where the last cell ends */
  int32_t cells;
} pm_wct_axis;

/* Returns the finest axis on which the jobs have about `most_starts` starts at most, for a timeline
 * with jobs whose earliest cost is within max_cost. It spans `spread` mean loads. */
pm_wct_axis pm_wct_axis_of(const pm_wct_timeline *timeline, int64_t most_starts, int64_t spread);

/* Returns the first start in the job's tail, or PM_WCT_NO_START. */
int64_t pm_wct_tail_start(const pm_wct_axis *axis, size_t job);

/* Sets the first prices and temperature, from the relaxation in which jobs flow through the
 * machines like a liquid. Returns false without memory. */
bool pm_wct_fluid_prices(const pm_wct_axis *axis, pm_wct_relaxation *relaxation);

#endif
