/* Questions about a timeline's start domains, and the fixed point that its bounds are summed in. */
#ifndef PM_WCT_TIMELINE_DOMAINS_H
#define PM_WCT_TIMELINE_DOMAINS_H

#include "support/arithmetic.h"

#include <pm_wct/timeline.h>

/* Costs and prices are held in multiples of 1 / PM_WCT_TICKS. Both stay within 2^43 ticks and a
 * path has at most PM_WCT_LONGEST_PATH jobs, so a path's value stays within 2^59. */
#define PM_WCT_TICKS 4096
#define PM_WCT_MAX_PRICE ((double)INT32_MAX)
#define PM_WCT_LONGEST_PATH 32768

#define PM_WCT_NO_START INT64_MAX

pm_wct_status pm_wct_timeline_validate(const pm_wct_timeline *timeline);

/* Returns the job's first allowed start at or after `time`, or PM_WCT_NO_START. */
int64_t pm_wct_next_start(const pm_wct_timeline *timeline, size_t job, int64_t time);

/* Returns a time after which the job cannot start, by its domain or by its own cost. */
int64_t pm_wct_latest_start(const pm_wct_timeline *timeline, size_t job);

/* Returns a time after which no job starts in a schedule where none can be moved earlier. */
int64_t pm_wct_last_useful_start(const pm_wct_timeline *timeline);

/* Returns the cost if every job took its first start, capped at max_cost + 1. */
int64_t pm_wct_earliest_cost(const pm_wct_timeline *timeline);

/* Returns the whole cost that `ticks` proves, between 0 and max_cost + 1. */
int64_t pm_wct_ticks_to_bound(const pm_wct_timeline *timeline, pm_wct_wide ticks);

static inline int64_t pm_wct_earliest_start(const pm_wct_timeline *timeline, size_t job) {
  return timeline->range[timeline->first_range[job]].min;
}

static inline int64_t pm_wct_job_cost(const pm_wct_timeline *timeline, size_t job, int64_t start) {
  return timeline->instance.w[job] * (start + timeline->instance.p[job]);
}

/* Accepts any value, even one that is not a number. */
static inline int64_t pm_wct_price_to_ticks(double price) {
  double capped = price < PM_WCT_MAX_PRICE ? price : PM_WCT_MAX_PRICE;
  return (int64_t)((capped > -PM_WCT_MAX_PRICE ? capped : -PM_WCT_MAX_PRICE) * PM_WCT_TICKS);
}

#endif
