/* Validates and reads a timeline's start domains. */
#include "time_network/domains.h"

static bool valid_domain(const pm_wct_timeline *timeline, size_t job) {
  int64_t least = 0;
  for (size_t r = timeline->first_range[job]; r < timeline->first_range[job + 1]; r++) {
    pm_wct_range range = timeline->range[r];
    if (range.min < least || range.max < range.min) {
      return false;
    }
    least = (int64_t)range.max + 2;
  }
  return least > 0;
}

pm_wct_status pm_wct_timeline_validate(const pm_wct_timeline *timeline) {
  if (timeline == NULL) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  const int64_t *p = timeline->instance.p;
  const int64_t *w = timeline->instance.w;
  size_t n = timeline->instance.n;
  if (timeline->instance.m < 1) {
    return PM_WCT_ERROR_NO_MACHINES;
  }
  if (n > PM_WCT_MAX_JOBS) {
    return PM_WCT_ERROR_TOO_MANY_JOBS;
  }
  if (n > 0 && (!p || !w || !timeline->range || !timeline->first_range)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  for (size_t j = 0; j < n; j++) {
    if (p[j] < 0 || w[j] < 0) {
      return PM_WCT_ERROR_NEGATIVE;
    }
    if (p[j] > INT32_MAX || w[j] > INT32_MAX) {
      return PM_WCT_ERROR_OVERFLOW;
    }
    bool in_order = j == 0 || w[j - 1] * p[j] >= w[j] * p[j - 1];
    if (p[j] == 0 || !in_order || !valid_domain(timeline, j)) {
      return PM_WCT_ERROR_ARGUMENT;
    }
  }
  return PM_WCT_OK;
}

int64_t pm_wct_next_start(const pm_wct_timeline *timeline, size_t job, int64_t time) {
  size_t low = timeline->first_range[job];
  size_t high = timeline->first_range[job + 1] - 1;
  if (time > timeline->range[high].max) {
    return PM_WCT_NO_START;
  }
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (timeline->range[middle].max < time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return pm_wct_max(time, timeline->range[low].min);
}

int64_t pm_wct_latest_start(const pm_wct_timeline *timeline, size_t job) {
  int64_t latest = pm_wct_last_range(timeline, job).max;
  int64_t w = timeline->instance.w[job];
  return w == 0 ? latest : pm_wct_min(latest, timeline->max_cost / w - timeline->instance.p[job]);
}

/* Once every job's last range has opened, no machine idles before a job, or that job could move
 * earlier. So some machine is done within the mean load after that, and could take a later job. */
int64_t pm_wct_last_useful_start(const pm_wct_timeline *timeline) {
  int64_t all_open = 0;
  int64_t total_p = 0;
  for (size_t j = 0; j < timeline->instance.n; j++) {
    all_open = pm_wct_max(all_open, pm_wct_last_range(timeline, j).min);
    total_p += timeline->instance.p[j];
  }
  return all_open + total_p / timeline->instance.m;
}

int64_t pm_wct_earliest_cost(const pm_wct_timeline *timeline) {
  pm_wct_wide cost = 0;
  for (size_t j = 0; j < timeline->instance.n; j++) {
    cost += pm_wct_job_cost(timeline, j, pm_wct_earliest_start(timeline, j));
  }
  return pm_wct_capped_bound(timeline, cost);
}

int64_t pm_wct_capped_bound(const pm_wct_timeline *timeline, pm_wct_wide bound) {
  if (bound > timeline->max_cost) {
    return pm_wct_max((int64_t)timeline->max_cost + 1, 0);
  }
  return bound < 0 ? 0 : (int64_t)bound;
}

pm_wct_formulation pm_wct_timeline_formulation(const pm_wct_timeline *timeline) {
  return (pm_wct_formulation){.n = timeline->instance.n,
                              .p = timeline->instance.p,
                              .w = timeline->instance.w,
                              .dearest = INT32_MAX,
                              .addends = PM_WCT_LONGEST_PATH};
}
