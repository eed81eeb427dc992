/* Questions about a timeline's start domains. */
#ifndef PM_WCT_TIME_NETWORK_DOMAINS_H
#define PM_WCT_TIME_NETWORK_DOMAINS_H

#include "engine/relaxation.h"

#include <pm_wct/timeline.h>

/* The most jobs on a path of a grid. */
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

/* Returns `bound`, but between 0 and max_cost + 1. */
int64_t pm_wct_capped_bound(const pm_wct_timeline *timeline, pm_wct_wide bound);

/* Returns what all relaxations of the timeline have in common, with no network yet. */
pm_wct_formulation pm_wct_timeline_formulation(const pm_wct_timeline *timeline);

static inline int64_t pm_wct_earliest_start(const pm_wct_timeline *timeline, size_t job) {
  return timeline->range[timeline->first_range[job]].min;
}

static inline pm_wct_range pm_wct_last_range(const pm_wct_timeline *timeline, size_t job) {
  return timeline->range[timeline->first_range[job + 1] - 1];
}

static inline int64_t pm_wct_job_cost(const pm_wct_timeline *timeline, size_t job, int64_t start) {
  return timeline->instance.w[job] * (start + timeline->instance.p[job]);
}

#endif
